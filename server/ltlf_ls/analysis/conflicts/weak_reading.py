"""The one job that plain checks ask for. It is apart from `jobs`, which takes longer to import."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.logic.formula import Formula, Op, make, subformulas

if TYPE_CHECKING:
    from ltlf_ls.engine.budget import Budget
    from ltlf_ls.engine.engine import Engine


class WeakReadingJob(NamedTuple):
    """Whether the problem has a trace with every `X` weak. Those inside templates stay strong."""

    problem: Problem
    cores: tuple[tuple[int, ...], ...]
    """Tried first: they are small, and one that is left settles it."""

    def run(self, engine: Engine, budget: Budget) -> Iterator[bool]:
        conjuncts, fixed, exclusive = self.problem[:3]
        solver = engine.solver(exclusive)
        weak: dict[Formula, Formula] = {}

        def possible(members: Iterable[int]) -> bool:
            formulas = [conjuncts[member] for member in members]
            for node in subformulas(formulas, skip=weak):
                budget.check()
                op = Op.WEAK_NEXT if node.op is Op.NEXT else node.op
                args = [weak[arg] for arg in node.args]
                weak[node] = make(op, *args, name=node.name, bounds=node.bounds, domain=node.domain)
            return not isinstance(
                solver.solve(map(weak.__getitem__, formulas), budget), Unsatisfiable
            )

        parts = [[*fixed, *core] for core in self.cores]
        yield all(map(possible, parts)) and possible(range(len(conjuncts)))
