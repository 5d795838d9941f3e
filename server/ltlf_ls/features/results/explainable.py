"""Which findings get a report when a whole file is explained, and how much time each gets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.outcome import Outcome

_MOST_LINTS = 5
_FAIR_SHARES = 4
"""A report may take a quarter of the time left, since the first ones are the ones that get read."""


Chosen = list[tuple[Outcome, Finding]]


def explainable(outcomes: Iterable[Outcome], most_lints: int | None = _MOST_LINTS) -> Chosen:
    chosen: Chosen = []
    for outcome in outcomes:
        wanted = [(outcome, f) for f in outcome.findings if f.subject or outcome.words(f).action]
        chosen += wanted[: most_lints if outcome.kind == "lint" else None]
    return chosen


def one_of_each_group(findings: Findings) -> Chosen:
    """For a page, which lists the others under their group's headline."""
    outcomes = findings.outcomes.values()
    alike = {(o.kind, f.number) for o in outcomes for g in o.groups for f in g.findings[1:]}
    return [(o, f) for o, f in explainable(outcomes) if (o.kind, f.number) not in alike]


def with_shares(chosen: Chosen) -> Iterator[tuple[Outcome, Finding, float]]:
    """Each with its share of the time left."""
    for done, (outcome, finding) in enumerate(chosen):
        yield outcome, finding, 1 / min(len(chosen) - done, _FAIR_SHARES)
