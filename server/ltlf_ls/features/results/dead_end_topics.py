"""The report on a dead end, and its fixes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ltlf_ls.analysis.dead_ends.facts import Assumption, DeadEnd, Unrealizable
from ltlf_ls.analysis.dead_ends.job import RemedyJob
from ltlf_ls.features.prose.conjunct_names import excerpt
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Goal
from ltlf_ls.features.results.explanations.report import Report, Section, Timeline
from ltlf_ls.features.results.fixes.offers import Offer, assuming, weakening
from ltlf_ls.features.results.topic import Topic
from ltlf_ls.syntax.document import Document
from ltlf_ls.worker.jobs import Job

_LONGEST_FORMULA = 300


class DeadEndTopic(Topic):
    def __init__(
        self,
        document: Document,
        number: int,
        ways: Mapping[int, Sequence[DeadEnd]],
        title: str,
        scenario: Timeline | None,
    ) -> None:
        dead_end = ways[number][0]
        effect = "removes this dead end"
        goal = Goal(dead_end.goal, "", title, effect, scenario, resolves=effect)
        super().__init__(document, number, [dead_end.members], goal)
        self._dead_end = dead_end
        self._assumption: Assumption | None = None

    def job(self, seconds: float, explain: bool = True) -> Job:
        problem, twins = problem_of(self.document), self.analyses.twins()
        return RemedyJob(problem, self._dead_end, twins, seconds, explain)

    def add(self, fact: object) -> None:
        if isinstance(fact, Assumption):
            self._assumption = fact
        super().add(fact)

    def report(self, pending: bool = False) -> Report:
        report = super().report(pending)
        if self._assumption and (written := self.document.written(self._assumption.formula)):
            line = f"@fixed {excerpt(written, _LONGEST_FORMULA)}"
            paragraphs = ["If these inputs cannot occur, this line removes the dead end:", line]
            report.sections.append(Section("Assume it away", paragraphs))
        return report

    def _offers(self) -> Iterator[Offer]:
        document, members = self.document, self._dead_end.members
        effect, suggestions = (
            f"removes dead end {self.number}",
            self.analyses.of[members].suggestions,
        )
        exceptions = [found for found in suggestions if found.weakening.change.exception]
        yield from (weakening(document, found, effect) for found in exceptions)
        if self._assumption:
            last = document.enabled[members[-1]]
            yield from assuming(document, self._assumption.formula, last, effect)
        yield from (weakening(document, s, effect) for s in suggestions if s not in exceptions)


class UnrealizableTopic(Topic):
    def __init__(
        self, document: Document, number: int, lost: Unrealizable, title: str, play: Timeline | None
    ) -> None:
        super().__init__(document, number, [], None)
        self._report = Report(title, [Section("How the environment wins", [], play)])

    def job(self, seconds: float, explain: bool = True) -> None:
        return None

    def report(self, pending: bool = False) -> Report:
        return self._report
