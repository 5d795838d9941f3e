"""Can each scenario happen, and does each assertion follow?"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

from ltlf_ls.analysis.facts import Grounds, Members
from ltlf_ls.analysis.questions.facts import Endless, Forbidden, Reached, Unsettled
from ltlf_ls.analysis.questions.job import Goal, GoalsJob
from ltlf_ls.features.prose.conjunct_names import counted
from ltlf_ls.features.results.conflict_words import most_useful_first
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.finding import Finding, Words, found
from ltlf_ls.features.results.outcome import Given, Outcome
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import Formula, Op, make
from ltlf_ls.logic.terms import variables_in
from ltlf_ls.logic.trace import Trace, values_at
from ltlf_ls.syntax.model import QuestionKind, Span

if TYPE_CHECKING:
    from ltlf_ls.features.results.topic import Topic
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.views import Conjunct

State = Literal["possible", "impossible", "proved", "unproved", "undecided"]

_FIRST_TRY = 1.0
"""The seconds that each gets before the others and the dead ends have had their turn."""
_MOST_SETS = 3
_SEVERITIES: dict[bool | None, Literal["error", "warning"] | None] = {
    True: None,
    False: "error",
    None: "warning",
}
_ACTIONS: dict[State, str] = {
    "possible": "Show a trace",
    "impossible": "Explain why it is impossible",
    "proved": "Show what implies it",
    "unproved": "Show a counterexample",
    "undecided": "",
}


class Answer(NamedTuple):
    """The `fact` of a scenario's or an assertion's finding."""

    kind: QuestionKind
    goal: Formula
    """The scenario, or the assertion's negation: what `trace` satisfies and `cores` rule out."""
    trace: Trace | None = None
    cores: tuple[Members, ...] = ()
    """The minimal sets that forbid a scenario, or one that implies an assertion."""
    given_fixed: bool = False
    """Some of them may need the fixed conjuncts for that."""
    types: tuple[str, ...] = ()
    """If it takes no conjunct: the variables whose types settle it."""
    endless: Endless | None = None
    """A run that never ends, and breaks an assertion that every trace satisfies."""

    @property
    def state(self) -> State:
        scenario = self.kind == "scenario"
        if self.trace:
            return "possible" if scenario else "unproved"
        if self.cores:
            return "impossible" if scenario else "proved"
        return "undecided"

    @property
    def holds(self) -> bool | None:
        return None if self.state == "undecided" else self.state in ("possible", "proved")


class Checks(Outcome):
    kind = "check"
    noun = "checked scenario or assertion"
    search = "the check of scenarios and assertions"
    must_finish = True

    def job(self, given: Given, seconds: float) -> GoalsJob:
        answers, most = self._unanswered(), self.wishes.options.max_cores
        first_turn = not self.facts
        chosen = range(len(answers)) if first_turn else next(self.facts_of(Unsettled)).goals
        asserted = [answer.kind == "assert" for answer in answers]
        goals = {n: Goal(answers[n].goal, 1 if asserted[n] else most, asserted[n]) for n in chosen}
        each = _FIRST_TRY if first_turn else seconds / len(goals)
        return GoalsJob(given.problem, given.witness, goals, each)

    @property
    def wants_another_turn(self) -> bool:
        first, *later = self.facts_of(Unsettled)
        return bool(first.goals) and not later

    def read(self) -> Iterator[Finding]:
        answers = self._unanswered()
        for fact in self.facts_of(Reached):
            answers[fact.goal] = answers[fact.goal]._replace(trace=fact.trace)
        for run in self.facts_of(Endless):
            answers[run.goal] = answers[run.goal]._replace(endless=run)
        for goal, core, given_fixed, types in self.facts_of(Forbidden):
            old = answers[goal]
            answers[goal] = old._replace(
                cores=(*old.cores, core), given_fixed=old.given_fixed or given_fixed, types=types
            )
        # Where time ran out, an answer from before is better than none.
        shown = {
            f.subject for f in self.findings if self.keeps_earlier and f.fact.holds is not None
        }
        for (_, subject), answer in zip(self.document.questions, answers, strict=True):
            if answer.holds is not None or not (self.running or subject in shown):
                cores = tuple(most_useful_first(set(answer.cores)))
                core = tuple(sorted({member for core in cores for member in core}))
                yield found(self.document, core, answer._replace(cores=cores), subject)

    def in_order(self, findings: list[Finding]) -> list[Finding]:
        return sorted(findings, key=lambda finding: _subject(finding).span)

    def still_holds(self, finding: Finding, document: Document) -> bool:
        """A trace speaks of every conjunct, so it is tried on those that are new."""
        answer: Answer = finding.fact
        if answer.trace is None:
            return answer.holds is not None
        new = {c.formula for c in document.enabled} - {c.formula for c in self.document.enabled}
        valued = variables_in(new).keys() <= values_at(answer.trace[0]).keys()
        return valued and satisfies(answer.trace, new)

    def of(self, subject: Conjunct) -> Finding | None:
        return next((finding for finding in self.findings if finding.subject == subject), None)

    @property
    def unfinished(self) -> bool:
        return any(finding.fact.holds is None for finding in self.findings)

    @property
    def stopped_by(self) -> str:
        *_, last = Unsettled(()), *self.facts_of(Unsettled)
        return super().stopped_by if last.goals or self.keeps_earlier else "arithmetic"

    @property
    def tally(self) -> list[str]:
        holds = [finding.fact.holds for finding in self.findings]
        counts = {"failed check": holds.count(False), "undecided check": holds.count(None)}
        return [counted(number, noun) for noun, number in counts.items() if number]

    @property
    def progress(self) -> str:
        return "checking scenarios and assertions…" if self.running else ""

    def words(self, finding: Finding) -> Words:
        answer: Answer = finding.fact
        subject, state = _subject(finding), answer.state
        line, _ = self.document.lines.position(subject.span.start)
        noun = "scenario" if answer.kind == "scenario" else "assertion"
        given = ", given the fixed conjuncts" * answer.given_fixed
        message = (
            f"The {noun} {subject.label or f'on line {line + 1}'} {self._claim(finding)}{given}."
        )
        code, severity, action = str(state), _SEVERITIES[answer.holds], _ACTIONS[state]
        if answer.endless:
            code, severity, action = "needs-ending", "warning", "Show a run that never ends"
            message = (
                f"{message[:-1]}, but only because traces end: a run that goes on can break it."
            )
        said = "refuted" if state == "unproved" else state
        return Words(code, severity, self.names.of(subject), message, said, action)

    def marks(self, editor: bool) -> Iterator[Diagnostic]:
        for finding in self.in_order(list(self.findings)):
            code, severity, _, message, *_ = self.words(finding)
            if severity:
                role = "Implied" if finding.fact.holds else "Forbidden"
                related = tuple((m.span, f"{role} by {self.names.of(m)}") for m in finding.members)
                yield Diagnostic(severity, code, _subject(finding).span, message, related=related)

    def at(self, span: Span) -> list[Finding]:
        """The conjuncts that forbid a scenario can be mended where they stand."""
        failed = [finding for finding in self.findings if finding.fact.holds is False]
        return super().at(span) or [
            finding for finding in failed if any(m.outer.touches(span) for m in finding.members)
        ]

    def topic(self, finding: Finding) -> Topic:
        from ltlf_ls.features.results.check_topics import topic_of  # A plain check needs none.

        answer: Answer = finding.fact
        cores = [self.indices(map(finding.member, core)) for core in answer.cores]
        title = self.words(finding).message.removesuffix(".")
        return topic_of(self.document, finding, cores, title)

    def _unanswered(self) -> list[Answer]:
        return [
            Answer(kind, asked.formula if kind == "scenario" else make(Op.NOT, asked.formula))
            for kind, asked in self.document.questions
        ]

    def _claim(self, finding: Finding) -> str:
        answer: Answer = finding.fact
        steps = counted(len(answer.trace or ()), "step")
        sets = [[finding.member(index) for index in core] for core in answer.cores]
        match answer.state:
            case "possible":
                return f"is possible: a trace of {steps} does it"
            case "unproved":
                return f"is refuted: the specification allows a trace of {steps} that breaks it"
            case "impossible" if types := self._types(answer):
                return f"is impossible, since {types}"
            case "proved" if types := self._types(answer):
                return f"holds on every trace, since {types}"
            case "impossible":
                return f"is impossible: {self._forbidders(sets)}"
            case "proved" if sets[0]:
                return f"follows from {self.names.listed(sets[0])}"
            case "proved":
                return "holds on every trace, whatever the conjuncts"
        return "was not decided"

    def _types(self, answer: Answer) -> str:
        if not answer.types:
            return ""
        from ltlf_ls.features.results.explanations.argument import assumptions  # Seldom needed.

        return ", and ".join(assumptions(self.document, Grounds(types=answer.types)))

    def _forbidders(self, sets: list[list[Conjunct]]) -> str:
        (first, *others), listed = sets, self.names.listed
        if not first:
            return "it can never hold, whatever the conjuncts"
        text = f"{listed(first)} {'together forbid' if len(first) > 1 else 'forbids'} it"
        if len(sets) > _MOST_SETS:
            return f"{text}, and so do {counted(len(others), 'other set')}"
        return text + "".join(f"; so {'do' if len(s) > 1 else 'does'} {listed(s)}" for s in others)


def _subject(finding: Finding) -> Conjunct:
    assert finding.subject
    return finding.subject
