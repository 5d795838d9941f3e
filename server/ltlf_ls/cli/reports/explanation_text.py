"""The text of `ltlf explain`. Of conflicts that overlap, one is explained and the rest listed."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence

from ltlf_ls.analysis.facts import Examined, Members, Reason
from ltlf_ls.checker import Check
from ltlf_ls.cli.excerpts import Excerpts
from ltlf_ls.cli.terminal import Painter, harmless
from ltlf_ls.features.prose.conjunct_names import Names, counted, joined
from ltlf_ls.features.results.conflicts import conflicts_of
from ltlf_ls.features.results.explanations.analyses import Analyses
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.features.results.explanations.example import example_report
from ltlf_ls.features.results.explanations.report import Report, Section
from ltlf_ls.features.results.groups import Group, group_conflicts, headline

_MOST_LISTED = 20
_REPORTED = frozenset(["impossible", "unproved", "dead-end"])


class Pages:
    """`cores` are in the order of their numbers."""

    def __init__(self, check: Check, cores: Sequence[Members]) -> None:
        self._check = check
        self._document = check.specification.document
        self._paint = Painter(sys.stdout)
        self._excerpts = Excerpts(check.specification, self._paint)
        self._names = Names(self._document)
        self._total = len(cores)
        groups = group_conflicts(conflicts_of(self._document, cores))
        self._groups = {group.conflicts[0].number: group for group in groups}
        listed = {conflict.number for group in groups for conflict in group.conflicts[1:]}
        self._numbers = {core: n for n, core in enumerate(cores, 1) if n not in listed}
        self.analyses = Analyses(self._document, self._numbers)
        """Of the conflicts that are explained in full."""
        self._explainer = Explainer(self.analyses)

    def opening(self) -> str:
        """Without the faults that get a report of their own."""
        own = (d for d in self._check.diagnostics if d.code not in _REPORTED)
        return "".join([f"{self._excerpts.diagnostic(diagnostic)}\n" for diagnostic in own])

    def conflicts(self, facts: Iterable[object]) -> Iterator[str]:
        """Each part as soon as `analyses` has the facts for it."""
        unbegun, unfinished = dict(self._numbers), dict(self._numbers)
        for fact in facts:
            if isinstance(fact, Reason):
                yield self._beginning(unbegun.pop(fact.core), fact.core)
            elif isinstance(fact, Examined):
                if fact.core in unbegun:
                    yield self._beginning(unbegun.pop(fact.core), fact.core)
                yield self._rest(unfinished.pop(fact.core), fact.core)
        for core, number in unfinished.items():
            yield (self._beginning(number, core) if core in unbegun else "") + self._rest(
                number, core
            )
        repair = self._check.log.repair
        yield self._sections(self._explainer.repairs(repair.removed if repair else None))

    def closing(self) -> str:
        example, title = self.analyses.example, self._paint("strong", f"{self._excerpts.title}:")
        shown = self.report(example_report(self._document, example)) if example else ""
        return f"{shown}{title} {harmless(self._check.status.message)}\n"

    def report(self, report: Report) -> str:
        headings = {report.title, *[section.heading for section in report.sections]} - {""}
        lines = (
            self._paint("strong", harmless(line)) if line in headings else harmless(line)
            for line in report.lines()
        )
        return "\n".join(lines) + "\n\n"

    def _sections(self, sections: list[Section]) -> str:
        return self.report(Report("", sections)).lstrip("\n")

    def _beginning(self, number: int, core: Members) -> str:
        text = self.report(
            Report(self._explainer.title(number, core), self._explainer.reason(core))
        )
        if group := self._groups.get(number):
            complete = self._check.finished.reason == "complete"
            lead = headline(group, self._names, self._total, complete)
            return f"{self._paint('strong', harmless(lead))}\n\n{text}"
        return text

    def _rest(self, number: int, core: Members) -> str:
        sections = self._explainer.details(core)
        if group := self._groups.get(number):
            sections.append(self._others(group))
        return self._sections(sections)

    def _others(self, group: Group) -> Section:
        first, *others = group.conflicts
        paragraphs = [f"Each has {self._names.listed(group.shared)}, and also:"]
        for conflict in others[:_MOST_LISTED]:
            rest = joined(self._names.each(group.rest_of(conflict)[:_MOST_LISTED]))
            more = len(conflict.members) - len(group.shared) - _MOST_LISTED
            paragraphs.append(
                f"- Conflict {conflict.number}: {rest}{f', with {more:,} more' * (more > 0)}"
            )
        if len(others) > _MOST_LISTED:
            paragraphs.append(f"- {counted(len(others) - _MOST_LISTED, 'more conflict')}")
        paragraphs.append("`--format json` explains each of them.")
        return Section(f"Conflicts that overlap conflict {first.number}", paragraphs)
