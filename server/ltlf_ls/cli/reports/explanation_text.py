"""The text of `ltlf explain`. Of conflicts that overlap, one is explained and the rest listed."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator

from ltlf_ls.analysis.facts import Examined, Example, Members, Reason
from ltlf_ls.checker import Check
from ltlf_ls.cli.excerpts import Excerpts
from ltlf_ls.cli.terminal import Painter, harmless
from ltlf_ls.features.prose.conjunct_names import counted, joined
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.features.results.explanations.example import example_report
from ltlf_ls.features.results.explanations.report import Report, Section
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.groups import Group
from ltlf_ls.features.results.topic import ConflictTopic

_MOST_LISTED = 20


class Pages:
    def __init__(self, check: Check) -> None:
        self._check = check
        self._conflicts = conflicts = check.findings.conflicts
        self._paint = Painter(sys.stdout)
        self._excerpts = Excerpts(check.specification, self._paint)
        self._groups = {group.findings[0].number: group for group in conflicts.groups}

    def conflicts_in_full(self) -> list[Finding]:
        listed = {each.number for group in self._groups.values() for each in group.findings[1:]}
        return [conflict for conflict in self._conflicts.findings if conflict.number not in listed]

    def opening(self) -> str:
        """Without the findings that get a report of their own."""
        others = self._check.findings.others
        reported = [o.words(f) for o in others for f in o.findings]
        codes = {words.code for words in reported if words.action}
        own = (d for d in self._check.diagnostics if d.code not in codes)
        return "".join([f"{self._excerpts.diagnostic(diagnostic)}\n" for diagnostic in own])

    def conflicts(self, topic: ConflictTopic, facts: Iterable[object]) -> Iterator[str]:
        """Each part as soon as the topic has the facts for it."""
        explainer = Explainer(topic.analyses)
        unbegun, unfinished = set(topic.cores), list(topic.cores)

        def beginning(core: Members) -> str:
            if core not in unbegun:
                return ""
            unbegun.remove(core)
            number = topic.numbers[core]
            text = self.report(Report(explainer.title(number, core), explainer.reason(core)))
            if group := self._groups.get(number):
                return f"{self._paint('strong', harmless(group.headline))}\n\n{text}"
            return text

        def rest(core: Members) -> str:
            unfinished.remove(core)
            group = self._groups.get(topic.numbers[core])
            others = [self._others(group)] if group else []
            return beginning(core) + self._sections(explainer.details(core) + others)

        for fact in facts:
            if isinstance(fact, Reason):
                yield beginning(fact.core)
            elif isinstance(fact, Examined):
                yield rest(fact.core)
        yield from map(rest, unfinished.copy())
        yield self._sections(explainer.repairs(topic.repair))

    def closing(self, example: Example | None) -> str:
        title = self._paint("strong", f"{self._excerpts.title}:")
        shown = self.report(example_report(self._conflicts.document, example)) if example else ""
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

    def _others(self, group: Group) -> Section:
        first, *others = group.findings
        paragraphs = [f"Each has {self._conflicts.names.listed(group.shared)}, and also:"]
        for conflict in others[:_MOST_LISTED]:
            rest = joined(self._conflicts.names.each(group.rest_of(conflict)[:_MOST_LISTED]))
            more = len(conflict.members) - len(group.shared) - _MOST_LISTED
            paragraphs.append(
                f"- Conflict {conflict.number}: {rest}{f', with {more:,} more' * (more > 0)}"
            )
        if len(others) > _MOST_LISTED:
            paragraphs.append(f"- {counted(len(others) - _MOST_LISTED, 'more conflict')}")
        paragraphs.append("`--format json` explains each of them.")
        return Section(f"Conflicts that overlap conflict {first.number}", paragraphs)
