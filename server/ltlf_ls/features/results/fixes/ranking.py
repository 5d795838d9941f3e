"""The menu of quick fixes at one place: short, and about the conflict that is shown there."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple, TypeVar

from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.fixes.disabling import enabling_fixes, member_fixes, repair_fixes
from ltlf_ls.features.results.fixes.weakening import WeakeningFixes
from ltlf_ls.syntax.model import Fix, Span

MOST_ENTRIES = 8
T = TypeVar("T")


class Explain(NamedTuple):
    title: str
    number: int


class Repairs(NamedTuple):
    """One entry that lets the user choose among several ways to mend the whole file."""

    title: str
    fixes: tuple[Fix, ...]


def quick_fixes(
    findings: Findings, span: Span, mending: WeakeningFixes, others: Iterable[Fix | T] = ()
) -> list[Fix | Explain | Repairs | T]:
    """`others` are the offers at `span` that are not about conflicts, best first."""
    conflicts = findings.conflicts_at(span)
    rest = [*enabling_fixes(findings, span), *others]
    if not conflicts:
        return list(_distinct(rest)[:MOST_ENTRIES])
    # A witness says nothing about broken statements, so a file with one gets no repair.
    known = [findings.repair.removed] if findings.repair else []
    repairs = [*mending.repairs, *known] if findings.document.valid else []
    numbers = {conflict.number for conflict in conflicts}
    offers = [offer for offer in mending.weakenings if not numbers.isdisjoint(offer.conflicts)]
    weakenings = [offer.fix for offer in offers if not offer.last_resort]
    here = [conjunct.outer for conjunct in findings.document.conjuncts_in(span)]
    own = (fix for fix in weakenings if any(fix.edits[-1].span.touches(place) for place in here))
    weakenings = _distinct([*weakenings[:1], *islice(own, 1), *weakenings])
    disablings = member_fixes(findings, conflicts, span, repairs)
    explains = [Explain(f"Explain conflict {c.number}", c.number) for c in conflicts]
    whole_file = _as_one(repair_fixes(findings, repairs))
    last_resorts = [offer.fix for offer in offers if offer.last_resort]

    best = [*weakenings, *disablings][:1]
    needed = [*explains[:1], *whole_file, *disablings[:2], *weakenings[:2], *rest[:2]]
    spare = [*weakenings[:3], *explains[:2], *disablings, *rest, *weakenings, *explains]
    chosen = _distinct([*needed, *spare, *last_resorts])[:MOST_ENTRIES]
    shown: list[Fix | Explain | Repairs | T] = [*best, *explains, *rest, *weakenings]
    shown += [*disablings, *whole_file, *last_resorts]
    return _distinct([entry for entry in shown if entry in chosen])


def _as_one(repairs: list[Fix]) -> Sequence[Fix | Repairs]:
    if len(repairs) < 2:
        return repairs
    return [Repairs(f"Repair the whole file: choose among {len(repairs)} ways…", tuple(repairs))]


def _distinct(entries: Iterable[T]) -> list[T]:
    """Of fixes that make the same edits, the first."""
    kept: dict[object, T] = {}
    for entry in entries:
        kept.setdefault(entry.edits if isinstance(entry, Fix) else id(entry), entry)
    return list(kept.values())
