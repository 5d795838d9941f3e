"""Which cores are conflicts even without the fixed conjuncts, so that no message blames those."""

from __future__ import annotations

from time import monotonic
from typing import TYPE_CHECKING

from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Problem, Unsatisfiable

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine

_SECONDS_A_CORE = 0.5
_SECONDS_A_CHECK = 2.0


class SelfContained(tuple[int, ...]):
    """A core whose members have no trace by themselves. It equals the plain tuple."""

    __slots__ = ()


class CoreSorter:
    """A core that it cannot decide in time stays plain: it is a conflict given the fixed ones."""

    def __init__(self, problem: Problem, engine: Engine, budget: Budget) -> None:
        """`engine` must be another than the one that is in the middle of the check."""
        self._problem = problem
        self._engine = engine
        self._budget = budget
        self._spare = _SECONDS_A_CHECK

    def sort(self, core: tuple[int, ...]) -> tuple[int, ...]:
        problem = self._problem
        if self._spare <= 0 or core[0] in problem.fixed:
            return core
        began, budget = monotonic(), Budget(_SECONDS_A_CORE, self._budget)
        formulas = [problem.conjuncts[member] for member in core]
        try:
            answer = self._engine.solver(problem.exclusive).solve(formulas, budget)
        except Interrupted:
            return core
        finally:
            self._spare -= monotonic() - began
        return SelfContained(core) if isinstance(answer, Unsatisfiable) else core
