"""The report on a dead end, and its fixes."""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.analysis.dead_ends.facts import Assumption, DeadEnd
from ltlf_ls.analysis.dead_ends.job import RemedyJob
from ltlf_ls.features.prose.conjunct_names import excerpt
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.dead_end_words import shown
from ltlf_ls.features.results.explanations.analyses import Goal
from ltlf_ls.features.results.explanations.report import Report, Section, Timeline
from ltlf_ls.features.results.fixes.offers import Offer, assuming, weakening
from ltlf_ls.features.results.topic import Topic
from ltlf_ls.syntax.document import Document
from ltlf_ls.worker.jobs import Job

_LONGEST_FORMULA = 300


class DeadEndTopic(Topic):
    def __init__(self, document: Document, number: int, dead_end: DeadEnd, title: str) -> None:
        effect = "removes this dead end"
        goal = Goal(dead_end.goal, "", title, effect, _scenario(dead_end), resolves=effect)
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


def _scenario(dead_end: DeadEnd) -> Timeline | None:
    kinds = {name: type(value) for values in dead_end.inputs for name, value in values.items()}
    if not kinds:
        return None
    atoms = [name for name in kinds if kinds[name] is bool]
    variables = [name for name in kinds if kinds[name] is not bool]
    return Timeline(
        atoms,
        [[name for name in atoms if values.get(name)] for values in dead_end.inputs],
        None,
        "No outputs can answer these inputs.",
        variables,
        [{n: shown(values[n]) for n in variables if n in values} for values in dead_end.inputs],
        [[name for name in atoms if name not in values] for values in dead_end.inputs],
    )
