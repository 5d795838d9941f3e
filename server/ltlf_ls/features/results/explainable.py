"""Which findings get a report when a whole file is explained, and how much time each gets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.outcome import Outcome

MOST_LINTS = 5
_FAIR_SHARES = 4
"""A report may take a quarter of the time left, since the first ones are the ones that get read."""


def explainable(
    outcomes: Iterable[Outcome], brief: bool
) -> Iterator[tuple[Outcome, Finding, float]]:
    """Each with its share of the time left. `brief` takes a few lints, and one of each group."""
    chosen: list[tuple[Outcome, Finding]] = []
    for outcome in outcomes:
        wanted = [f for f in outcome.findings if f.subject or outcome.words(f).action]
        if brief:
            alike = {each.number for group in outcome.groups for each in group.findings[1:]}
            wanted = [finding for finding in wanted if finding.number not in alike]
            wanted = wanted[: MOST_LINTS if outcome.kind == "lint" else None]
        chosen += [(outcome, finding) for finding in wanted]
    for done, (outcome, finding) in enumerate(chosen):
        yield outcome, finding, 1 / min(len(chosen) - done, _FAIR_SHARES)
