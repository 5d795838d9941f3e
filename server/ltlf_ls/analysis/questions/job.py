"""Jobs that follow a consistent check. Both processes import this, so it loads no solver."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.trace import Trace

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine


class Goal(NamedTuple):
    """A scenario, or the negation of an assertion."""

    formula: Formula
    max_cores: int | None
    asserted: bool


class GoalsJob(NamedTuple):
    """`Reached`, or `Forbidden` and perhaps `Endless`, for each goal, and then `Unsettled`."""

    problem: Problem
    witness: Trace
    goals: Mapping[int, Goal]
    seconds: float
    """For each goal."""

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        from ltlf_ls.analysis.questions.goals import Examiner

        return Examiner(engine, self.problem, self.witness, self.goals).run(budget, self.seconds)


class RealizabilityJob(NamedTuple):
    """The facts of `dead_ends/facts.py`."""

    problem: Problem
    limit: int | None
    thorough: bool

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        from ltlf_ls.analysis.dead_ends.search import realizability  # Loads OxiDD.

        return realizability(self.problem, self.limit, budget, self.thorough)


class GroundsJob(NamedTuple):
    """The `Grounds` on which a core forbids a goal."""

    problem: Problem
    core: Members
    goal: Formula
    seconds: float

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        from ltlf_ls.analysis.conflicts.argument.grounds import grounds_of, needed_fixed

        prover = Prover(engine, self.problem.exclusive, budget, self.seconds)
        fixed = needed_fixed(prover, Conflict(self.problem, self.core, self.goal))
        refuted = [self.goal, *[self.problem.conjuncts[index] for index in (*self.core, *fixed)]]
        yield grounds_of(prover, [refuted])._replace(fixed=fixed)
