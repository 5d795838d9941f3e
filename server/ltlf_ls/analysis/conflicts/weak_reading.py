"""The one job that plain checks ask for. It is apart from `jobs`, which takes longer to import."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.logic.build import rebuilt
from ltlf_ls.logic.formula import Formula, Op, make

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine


class WeakReading(NamedTuple):
    """The problem has a trace once every `X` is weak. Those inside templates stay strong."""

    members: tuple[int, ...]
    """Of a conflict that this resolves, and the fixed conjuncts."""


class WeakReadingJob(NamedTuple):
    """A `WeakReading`, if there is one."""

    problem: Problem
    cores: tuple[tuple[int, ...], ...]
    """Tried first: they are small, and one that is left settles it."""
    seconds: float

    def run(self, engine: Engine, budget: Budget) -> Iterator[WeakReading]:
        budget = Budget(self.seconds, budget)
        conjuncts, fixed, exclusive = self.problem[:3]
        solver = engine.solver(exclusive)
        weak: dict[Formula, Formula] = {}

        def weakened(node: Formula) -> Formula:
            budget.check()
            return weak_next(node)

        def possible(members: Iterable[int]) -> bool:
            formulas = rebuilt([conjuncts[member] for member in members], weakened, weak)
            return not isinstance(solver.solve(formulas, budget), Unsatisfiable)

        parts = [(*core, *sorted(fixed)) for core in self.cores]
        if all(map(possible, parts)) and possible(range(len(conjuncts))):
            yield WeakReading(parts[0])


def weak_next(node: Formula) -> Formula:
    return make(Op.WEAK_NEXT, *node.args, bounds=node.bounds) if node.op is Op.NEXT else node
