"""Weakenings and smallest repairs as quick fixes, and innocent parts as faded text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.features.prose.conjunct_names import Names, excerpt, joined, whole
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.explanations.analyses import Analyses, Suggestion
from ltlf_ls.syntax.model import Fix, Span
from ltlf_ls.syntax.writing.switching import disable

_MOST_FADED = 200
_MOST_NUMBERS = 4


class Offer(NamedTuple):
    fix: Fix
    places: list[Span]
    """It is offered on each of these."""


class WeakeningFixes(NamedTuple):
    cures: list[Offer]
    """Those that make the whole file consistent: weakenings, then repairs."""
    others: list[Offer]
    innocent: list[Diagnostic]


def weakening_fixes(analyses: Analyses, numbers: Mapping[Members, int]) -> WeakeningFixes:
    """`numbers` has every conflict on show."""
    document = analyses.document
    names, enabled = Names(document), document.enabled

    def places(cores: Iterable[Members]) -> list[Span]:
        return [enabled[member].outer for member in {m for core in cores for m in core}]

    resolving: defaultdict[Suggestion, list[Members]] = defaultdict(list)
    for core, analysis in analyses.of.items():
        for suggestion in analysis.suggestions:
            resolving[suggestion].append(core)
    mending = WeakeningFixes([], [], list(_innocent(analyses, numbers))[:_MOST_FADED])
    for suggestion, cores in resolving.items():
        effect = f"resolves {_conflicts([numbers[core] for core in cores])}"
        if suggestion.consistent:
            effect = f"makes {whole(document)} consistent"
        elif suggestion.consistent is not None:
            effect += "; the file is still inconsistent"
        name = names.of(enabled[suggestion.weakening.part.member])
        fix = Fix(f"Weaken {name}: {suggestion.summary} ({effect})", suggestion.edits)
        (mending.cures if suggestion.consistent else mending.others).append(
            Offer(fix, places(cores))
        )
    everywhere = places(numbers)
    repairs: dict[str, Fix] = {}
    for repair in analyses.repairs:
        removed = [enabled[member] for member in repair]
        title = f"Disable {names.listed(removed)} (makes {whole(document)} consistent)"
        # Long ones are cut short, and then cannot be told apart.
        repairs.setdefault(title, Fix(title, disable(document, *removed)))
    mending.cures.extend(Offer(fix, everywhere) for fix in repairs.values())
    return mending


def offered_at(offers: Iterable[Offer], span: Span) -> list[Fix]:
    return [fix for fix, places in offers if any(place.touches(span) for place in places)]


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
