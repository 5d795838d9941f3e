"""All that is known of one text's scenarios, assertions and dead ends."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, NamedTuple

from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Searched
from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.questions.facts import Forbidden, Reached
from ltlf_ls.analysis.questions.job import Goal, QuestionsJob
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.conflicts import most_useful_first
from ltlf_ls.logic.formula import Formula, Op, make
from ltlf_ls.logic.trace import Trace
from ltlf_ls.worker.wire import Ended

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.views import Conjunct, Question

State = Literal["possible", "impossible", "proved", "unproved", "undecided"]


class Answer(NamedTuple):
    """To a scenario or an assertion."""

    question: Question
    trace: Trace | None = None
    """A scenario's witness, or an assertion's counterexample."""
    cores: tuple[Members, ...] = ()
    """The minimal sets that forbid a scenario, or one that implies an assertion."""
    given_fixed: bool = False
    """Some of them may need the fixed conjuncts for that."""
    types: tuple[str, ...] = ()
    """If it takes no conjunct: the variables whose types settle it."""

    @property
    def goal(self) -> Formula:
        """What `trace` satisfies, and what `cores` rule out."""
        formula = self.question.conjunct.formula
        return formula if self.question.kind == "scenario" else make(Op.NOT, formula)

    @property
    def state(self) -> State:
        scenario = self.question.kind == "scenario"
        if self.trace:
            return "possible" if scenario else "unproved"
        if self.cores:
            return "impossible" if scenario else "proved"
        return "undecided"

    @property
    def holds(self) -> bool | None:
        return None if self.state == "undecided" else self.state in ("possible", "proved")


@dataclass(frozen=True, eq=False)
class Answers:
    """Start with `Answers.of`. If the text is consistent, run `job` and pass on its events."""

    document: Document
    checks: tuple[Answer, ...]
    """One for each of `document.questions`."""
    dead_ends: tuple[DeadEnd, ...] = ()
    """Shortest first, and numbered from 1 in this order. None contains another."""
    searched: Searched | None = None
    """None if no search for dead ends was due."""
    running: bool = False

    @staticmethod
    def of(document: Document) -> Answers:
        """With nothing decided. It is also the last word on a text that is not consistent."""
        return Answers(document, tuple(map(Answer, document.questions)))

    @property
    def due(self) -> bool:
        """Whether the text asks anything."""
        return bool(self.checks) or self.document.inputs is not None

    def started(self) -> Answers:
        searched = None if self.document.inputs is None else Searched(0)
        return replace(self, searched=searched, running=self.due)

    def job(self, witness: Trace, max_cores: int | None, seconds: float) -> QuestionsJob:
        """`max_cores` also limits the number of dead ends."""
        goals = [
            Goal(answer.goal, max_cores if answer.question.kind == "scenario" else 1)
            for answer in self.checks
        ]
        return QuestionsJob(problem_of(self.document), witness, tuple(goals), max_cores, seconds)

    def updated(self, events: Iterable[object]) -> Answers:
        checks, dead_ends = list(self.checks), list(self.dead_ends)
        searched, running = self.searched, self.running
        cores: dict[int, set[Members]] = {}
        for event in events:
            if isinstance(event, Reached):
                checks[event.goal] = checks[event.goal]._replace(trace=event.trace)
            elif isinstance(event, Forbidden):
                cores.setdefault(event.goal, set(checks[event.goal].cores)).add(event.core)
                if event.types:
                    checks[event.goal] = checks[event.goal]._replace(types=event.types)
                if event.given_fixed:
                    checks[event.goal] = checks[event.goal]._replace(given_fixed=True)
            elif isinstance(event, DeadEnd):
                dead_ends = _with(dead_ends, event)
            elif isinstance(event, Searched):
                searched = event
            elif isinstance(event, Ended):
                running = False
        for goal, found in cores.items():
            checks[goal] = checks[goal]._replace(cores=tuple(most_useful_first(found)))
        dead_ends.sort(key=lambda dead_end: (dead_end.steps, dead_end.members))
        return Answers(self.document, tuple(checks), tuple(dead_ends), searched, running)

    def stopped(self) -> Answers:
        """For a caller that does not pass on the job's `Ended`."""
        return replace(self, running=False)

    @property
    def dead_end_search(self) -> Literal["complete"] | int | None:
        """Else the number of steps up to which it is proved that there is no other dead end."""
        if self.searched is None:
            return None
        return "complete" if self.searched.complete else self.searched.steps

    @property
    def failed(self) -> int:
        """The number of scenarios and assertions that do not hold."""
        return sum(answer.holds is False for answer in self.checks)

    @property
    def undecided(self) -> int:
        return sum(answer.holds is None for answer in self.checks)

    def conjuncts(self, members: Members) -> list[Conjunct]:
        return [self.document.enabled[member] for member in members]


def _with(dead_ends: list[DeadEnd], new: DeadEnd) -> list[DeadEnd]:
    """Keeps the sets that contain no other, each with its fewest steps."""
    members = set(new.members)
    for old in dead_ends:
        if members > set(old.members) or (old.members == new.members and old.steps <= new.steps):
            return dead_ends
    return [*[old for old in dead_ends if not members.issubset(old.members)], new]
