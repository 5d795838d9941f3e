"""Jobs that follow a consistent check. Both processes import this, so it loads no solver."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.conflicts.clash import Clash
from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.trace import Trace

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine

_FIRST_TRY = 1.0
"""The seconds that a goal gets before the other goals and the dead ends have had their turn."""


class Goal(NamedTuple):
    """A scenario, or the negation of an assertion."""

    formula: Formula
    max_cores: int | None


class QuestionsJob(NamedTuple):
    """`Reached` or `Forbidden` for each goal. If roles are declared, `DeadEnd`s and `Searched`."""

    problem: Problem
    witness: Trace
    goals: tuple[Goal, ...]
    max_dead_ends: int | None
    seconds: float

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        from ltlf_ls.analysis.questions.goals import Examiner

        budget = Budget(self.seconds, budget)
        examiner = Examiner(engine, self.problem, self.witness, self.goals)
        yield from examiner.run(budget, _FIRST_TRY)
        if self.problem.inputs is not None:
            from ltlf_ls.analysis.dead_ends.search import dead_ends  # Loads OxiDD.

            yield from dead_ends(self.problem, self.max_dead_ends, budget)
        yield from examiner.run(budget, self.seconds / max(len(examiner), 1))


class GroundsJob(NamedTuple):
    """The `Grounds` on which a core forbids a goal."""

    problem: Problem
    core: Members
    goal: Formula
    seconds: float

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        from ltlf_ls.analysis.conflicts.argument.grounds import grounds_of, needed_fixed

        prover = Prover(engine, self.problem.exclusive, budget, self.seconds)
        fixed = needed_fixed(prover, Clash(self.problem, self.core, self.goal))
        refuted = [self.goal, *[self.problem.conjuncts[index] for index in (*self.core, *fixed)]]
        yield grounds_of(prover, [refuted])._replace(fixed=fixed)
