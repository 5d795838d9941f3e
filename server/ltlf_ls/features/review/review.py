"""What the page is drawn from, and the links between its parts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from htpy import Node, a, span, table, tbody, th, thead, tr

from ltlf_ls.features.results.diagnostics import Diagnostic, Status
from ltlf_ls.features.results.explanations.report import Report
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.outcome import Outcome
from ltlf_ls.syntax.views import Conjunct

_MOST_RULES = 10


class Review(NamedTuple):
    """One specification, or one component of a file."""

    title: str
    findings: Findings
    status: Status
    diagnostics: Sequence[Diagnostic]
    """Those that repeat a finding are not shown."""
    reports: Mapping[tuple[str, int], Report]
    """By the kind and the number of their findings."""
    prefix: str = ""
    """Keeps its anchors apart from those of other components."""

    def anchor(self, *parts: object) -> str:
        """Never holds the user's text."""
        return self.prefix + "-".join(map(str, parts))

    def rule(self, conjunct: Conjunct) -> Node:
        return a(href=f"#{self.anchor('rule', conjunct.span.start)}")[
            self.findings.names.of(conjunct)
        ]

    def rules(self, conjuncts: Sequence[Conjunct]) -> Node:
        links = [[", " * bool(at), self.rule(c)] for at, c in enumerate(conjuncts[:_MOST_RULES])]
        more = len(conjuncts) - len(links)
        return [links, f" and {more:,} more" * bool(more)]

    def finding(self, outcome: Outcome, finding: Finding) -> Node:
        """Its label, which leads to its explanation if it has one."""
        label, key = outcome.words(finding).label, (outcome.kind, finding.number)
        return a(href=f"#{self.anchor(*key)}")[label] if key in self.reports else label


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def badge(tone: str, words: str) -> Node:
    return span(class_=["badge", tone])[words]


def grid(look: str, headings: Sequence[str], rows: Sequence[Node]) -> Node:
    """A table, or nothing if it has no rows."""
    head = thead[tr[[th(scope="col")[heading] for heading in headings]]]
    return table(class_=["grid", look])[head, tbody[rows]] if rows else None
