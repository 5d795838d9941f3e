"""Weakenings and smallest repairs as quick fixes, and innocent parts as faded text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.features.prose.conjunct_names import Names, excerpt, joined
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.explanations.analyses import Analyses, Suggestion
from ltlf_ls.syntax.model import Edit, Fix, Span

_MOST_FADED = 200
_MOST_NUMBERS = 4


class Offer(NamedTuple):
    fix: Fix
    places: list[Span]
    """It is offered on each of these."""
    last_resort: bool = False


class WeakeningFix(NamedTuple):
    fix: Fix
    conflicts: frozenset[int]
    """The numbers of those that it is proved to resolve."""
    last_resort: bool = False
    """It only exploits the first or the last step."""


class WeakeningFixes(NamedTuple):
    weakenings: Sequence[WeakeningFix] = ()
    """Best first."""
    repairs: Sequence[Members] = ()
    innocent: Sequence[Diagnostic] = ()


def weakening_fixes(analyses: Analyses, numbers: Mapping[Members, int]) -> WeakeningFixes:
    """`numbers` has every conflict on show."""
    names, enabled = Names(analyses.document), analyses.document.enabled
    found: defaultdict[tuple[Edit, ...], dict[int, Suggestion]] = defaultdict(dict)
    for core, analysis in analyses.of.items():
        for suggestion in analysis.suggestions:
            if suggestion.edits:
                found[suggestion.edits][numbers[core]] = suggestion
    ranked = []
    for edits, by_conflict in found.items():
        # One edit may be found for several conflicts, and be proved to mend all for only one.
        best = max(by_conflict.values(), key=lambda s: (bool(s.consistent), s.consistent is False))
        member = best.weakening.part.member
        changed = {member, *[other for other, _ in best.weakening.others]}
        most = sum(not changed.isdisjoint(core) for core in numbers)
        resolved = sorted(numbers.values() if best.consistent else by_conflict)
        effect = _effect(analyses, best.consistent, resolved, most)
        fix = Fix(f"Weaken {names.of(enabled[member])}: {best.summary} ({effect})", edits)
        ranked.append((best.rank, WeakeningFix(fix, frozenset(resolved), best.last_resort)))
    ranked.sort(key=lambda entry: entry[0])
    innocent = list(islice(_innocent(analyses, numbers), _MOST_FADED))
    return WeakeningFixes([fix for _, fix in ranked], tuple(analyses.repairs), innocent)


def _effect(analyses: Analyses, consistent: bool | None, resolved: list[int], most: int) -> str:
    """The edit was tried on the conflicts in `resolved`, and touches `most` conflicts."""
    if consistent:
        return analyses.cure
    effect = f"resolves {'at least ' if len(resolved) < most else ''}{_conflicts(resolved)}"
    if not analyses.document.valid:
        return effect
    if consistent is None:
        return f"{effect}; whether any remains is not known"
    return f"{effect}; the file is still inconsistent"


def _innocent(analyses: Analyses, numbers: Mapping[Members, int]) -> Iterator[Diagnostic]:
    """Only the parts that are innocent in each conflict of their conjunct."""
    members = {member for analysis in analyses.of.values() for member in analysis.innocent}
    for member in sorted(members):
        cores = [core for core in numbers if member in core]
        if not all(core in analyses.of for core in cores):
            continue
        lists = [analyses.of[core].innocent.get(member, [])[:_MOST_FADED] for core in cores]
        conflicts = _conflicts([numbers[core] for core in cores])
        for span in sorted({span for spans in lists for span in spans}):
            if all(any(_inside(span, other) for other in spans) for spans in lists):
                text = excerpt(span.of(analyses.document.text), 40)
                message = f"'{text}' is not to blame for {conflicts}."
                yield Diagnostic("hint", "innocent", span, message, faded=True)


def _inside(inner: Span, outer: Span) -> bool:
    return outer.start <= inner.start and inner.end <= outer.end


def _conflicts(numbers: list[int]) -> str:
    if len(numbers) > _MOST_NUMBERS:
        return f"{len(numbers)} conflicts"
    return f"conflict{'s' * (len(numbers) > 1)} {joined([str(number) for number in numbers])}"
