"""The menu of quick fixes at one place: short, and about the findings that are shown there."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeVar

from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.fixes.offers import Offer, Role
from ltlf_ls.syntax.model import Fix, Span
from ltlf_ls.syntax.writing.switching import enable

MOST_ENTRIES = 8
T = TypeVar("T")


class Explain(NamedTuple):
    title: str
    kind: str
    number: int


class Repairs(NamedTuple):
    """One entry that lets the user choose among several ways to mend the whole file."""

    title: str
    fixes: tuple[Fix, ...]


def quick_fixes(
    findings: Findings, span: Span, others: Iterable[Fix | T] = ()
) -> list[Fix | Explain | Repairs | T]:
    """`others` are the offers at `span` that are not about findings, best first."""
    explains: list[Explain] = []
    offers: list[Offer] = []
    for outcome in findings.outcomes.values():
        if here := outcome.at(span):
            titled = ((outcome.words(finding).action, finding.number) for finding in here)
            explains += [Explain(title, outcome.kind, number) for title, number in titled if title]
            numbers = {finding.number for finding in here}
            worked_out = outcome.remedies.offers if outcome.remedies else ()
            offers += [offer for offer in worked_out if offer.numbers & numbers]
            offers += outcome.disablings(here, span)

    offers.sort(key=lambda offer: -offer.conforming)
    conforming = {offer.fix: offer.conforming for offer in offers}

    def lateness(entry: object) -> int:
        """A fix that more accepted runs agree with goes first, whatever its kind."""
        fix = entry.fixes[0] if isinstance(entry, Repairs) else entry
        return -conforming.get(fix, 0) if isinstance(fix, Fix) else 0

    def fixes(role: Role) -> list[Fix]:
        return _distinct([offer.fix for offer in offers if offer.role == role])

    def own(fixes: list[Fix]) -> Iterator[Fix]:
        """The first that edits a conjunct at `span`."""
        places = [conjunct.outer for conjunct in findings.document.conjuncts_in(span)]
        return islice((f for f in fixes if any(map(f.edits[-1].span.touches, places))), 1)

    edits, disablings = fixes("edit"), fixes("disable")
    edits = _distinct([*fixes("group"), *own(edits), *edits[:2], *fixes("assume"), *edits])
    disablings = _distinct([*disablings[:1], *own(disablings), *disablings])
    repairs, last_resorts = _as_one(fixes("repair")), fixes("last resort")
    rest = [*_enablings(findings, span), *others]

    agreed = [fix for fix in (*repairs, *last_resorts) if lateness(fix)]
    best = sorted([*edits, *disablings, *agreed, *rest], key=lateness)[:1]
    dismissals = fixes("dismiss")
    needed = [*best, *explains[:1], *dismissals[:2], *repairs]
    needed += [*disablings[:2], *edits[:2], *rest[:2]]
    spare = [*edits[:3], *explains[:2], *disablings, *rest, *edits, *explains]
    chosen = _distinct([*needed, *spare, *last_resorts])[:MOST_ENTRIES]
    shown: list[Fix | Explain | Repairs | T] = [*best, *explains, *rest]
    shown += [*sorted([*edits, *disablings, *repairs, *last_resorts], key=lateness), *dismissals]
    return _distinct([entry for entry in shown if entry in chosen])


def _enablings(findings: Findings, span: Span) -> list[Fix]:
    document = findings.document
    here = [conjunct for conjunct in document.conjuncts_in(span) if conjunct.off]
    return [Fix(f"Enable {findings.names.listed(here)}", enable(document, *here))] if here else []


def _as_one(repairs: list[Fix]) -> Sequence[Fix | Repairs]:
    # Long titles are cut short, and may then be equal.
    repairs = list({fix.title: fix for fix in repairs}.values())
    if len(repairs) < 2:
        return repairs
    return [Repairs(f"Repair the whole file: choose among {len(repairs)} ways…", tuple(repairs))]


def _distinct(entries: Iterable[T]) -> list[T]:
    """Of fixes that make the same edits, the first."""
    kept: dict[object, T] = {}
    for entry in entries:
        kept.setdefault(entry.edits if isinstance(entry, Fix) else id(entry), entry)
    return list(kept.values())
