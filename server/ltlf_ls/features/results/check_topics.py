"""The reports on scenarios and assertions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ltlf_ls.analysis.facts import Grounds, Members
from ltlf_ls.analysis.idioms import idiomatic
from ltlf_ls.analysis.questions.job import GroundsJob
from ltlf_ls.features.prose.conjunct_names import Names, counted
from ltlf_ls.features.prose.english import describe
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Goal
from ltlf_ls.features.results.explanations.argument import assumptions
from ltlf_ls.features.results.explanations.report import Report, Section, Timeline
from ltlf_ls.features.results.explanations.timelines import changing, repeating, timeline_of
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.topic import Topic
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.trace import Trace
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.views import Conjunct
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
        subject = self._finding.subject
        assert subject
        said = Section("", [describe(subject.formula)], self._timeline(subject))
        return Report(self._title, [said, *self._premises()])

    def _timeline(self, subject: Conjunct) -> Timeline | None:
        """Of what the subject speaks of, and whatever else happens on the way."""
        answer, about = self._finding.fact, [subject.formula]
        if answer.endless:
            run, loop = answer.endless.run, answer.endless.loop
            caption = f"With {repeating(run, loop)}, every conjunct holds, but not the assertion."
            shown = timeline_of(self.document, run, about, caption, changing(run))
            return shown._replace(mark=loop, marked="repeats from here")
        if not answer.trace:
            return None
        outcome = "and the scenario" if answer.holds else "but not the assertion"
        caption = f"This trace satisfies every conjunct, {outcome}."
        shown = timeline_of(self.document, answer.trace, about, caption, changing(answer.trace))
        if answer.holds:
            return shown
        name = Names(self.document).of(subject)
        return shown._replace(
            mark=_failing_step(answer.trace, subject.formula), marked=f"{name} fails"
        )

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


def _failing_step(trace: Trace, assertion: Formula) -> int:
    """Where what must always hold first does not. Anything else has failed by the last step."""
    holds, assertion = Evaluator(trace).surely_holds, idiomatic(assertion)
    always = assertion.op is Op.ALWAYS and not assertion.bounds
    failing = (step for step in range(len(trace)) if always and not holds(assertion.args[0], step))
    return next(failing, len(trace) - 1)
