"""The reports on scenarios and assertions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ltlf_ls.analysis.facts import Grounds, Members
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.analysis.questions.job import GroundsJob
from ltlf_ls.features.prose.conjunct_names import Names, counted
from ltlf_ls.features.prose.english import describe
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Goal
from ltlf_ls.features.results.explanations.argument import assumptions
from ltlf_ls.features.results.explanations.report import Report, Section, timeline
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.topic import Topic
from ltlf_ls.syntax.document import Document
from ltlf_ls.worker.jobs import Job

_MOST_MEMBERS = 50
_LONGEST_FORMULA = 300


def topic_of(document: Document, finding: Finding, cores: Sequence[Members], title: str) -> Topic:
    """`cores` are the answer's, as indices into `document.enabled`."""
    answer, subject = finding.fact, finding.subject
    assert subject
    if answer.state != "impossible" or not cores[0]:
        return _Settled(document, finding, cores, title)
    cure = f"makes {subject.label or 'the scenario'} possible"
    goal = Goal(answer.goal, Names(document).of(subject), title, cure)
    return Topic(document, finding.number, cores, goal)


class _Settled(Topic):
    """One that needs no argument and has no fix."""

    def __init__(
        self, document: Document, finding: Finding, cores: Sequence[Members], title: str
    ) -> None:
        super().__init__(document, finding.number, [], None)
        self._finding = finding
        self._core = cores[0] if cores else ()
        self._title = title
        self._grounds = Grounds()

    def job(self, seconds: float, explain: bool = True) -> Job | None:
        answer, document = self._finding.fact, self.document
        if explain and self._core and (answer.given_fixed or document.variables):
            return GroundsJob(problem_of(document), self._core, answer.goal, seconds)
        return None

    def add(self, fact: object) -> None:
        if isinstance(fact, Grounds):
            self._grounds = fact

    def report(self, pending: bool = False) -> Report:
        answer, subject, trace = self._finding.fact, self._finding.subject, None
        assert subject
        if answer.trace:
            rows = names_in([subject.formula, *[c.formula for c in self.document.enabled]])
            outcome = "and the scenario" if answer.holds else "but not the assertion"
            caption = f"This trace satisfies every conjunct, {outcome}."
            trace = timeline(answer.trace, rows, None, caption)
        sections = [Section("", [describe(subject.formula)], trace), *self._premises()]
        return Report(self._title, sections)

    def _premises(self) -> Iterator[Section]:
        names, enabled = Names(self.document), self.document.enabled
        for conjunct in [enabled[member] for member in self._core[:_MOST_MEMBERS]]:
            yield Section(names.with_text(conjunct, _LONGEST_FORMULA), [describe(conjunct.formula)])
        notes = []
        if len(self._core) > _MOST_MEMBERS:
            notes.append(f"{counted(len(self._core) - _MOST_MEMBERS, 'more conjunct')} not shown.")
        if len(self._core) > 1:
            notes.append("Without any one of these, the others do not imply it.")
        if fixed := [enabled[index] for index in self._grounds.fixed]:
            notes.append(f"Taken as given (@fixed): {names.listed(fixed)}.")
        notes += [f"Taken as given: {it}." for it in assumptions(self.document, self._grounds)]
        if notes:
            yield Section("", notes)
