"""The engine's solver with a budget, so that one hard question cannot use up a whole job's time.

The budget is shared out as counted work, so a busy machine gives the same answers, only later.
The clock only ends the whole job.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from math import inf
from typing import TYPE_CHECKING

from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.engine.work import TICKS_A_SECOND, WORK
from ltlf_ls.logic.formula import Formula, Op, make
from ltlf_ls.logic.trace import Trace

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine

_MOST_REMEMBERED = 20_000


class Prover:
    """Every question raises `Interrupted` when the time is up, so none is answered by a guess."""

    def __init__(self, engine: Engine, exclusive: bool, budget: Budget, seconds: float) -> None:
        self.budget = Budget(seconds, budget)
        self._solver = engine.solver(exclusive)
        self._new_engine = type(engine)
        self.exclusive = exclusive
        self._ticks = seconds * TICKS_A_SECOND
        self._first_tick = WORK.ticks
        self._main_solver = self._solver
        self._answers: dict[frozenset[Formula], Trace | Unsatisfiable] = {}
        """To the small questions that are asked apart. Cores that overlap ask many of the same."""

    @contextmanager
    def portion(self, share: float, apart: bool = False, most: float = inf) -> Iterator[None]:
        """Gives the block that share of the work left, and abandons it quietly after that.

        It gets at `most` so many seconds' worth, and also ends where arithmetic defeats it.
        `apart` gives it a new solver too: one that holds a large problem is slow on small ones.
        """
        outer, solver = self.budget, self._solver
        if apart:
            self._solver = self._new_engine().solver(self.exclusive)
        # A fast machine does a job's work before its time is up, and should not stop there.
        of_job = max(self._ticks - (WORK.ticks - self._first_tick), self._ticks / 10)
        ticks = min(share * min(outer.ticks_left, of_job), most * TICKS_A_SECOND)
        self.budget = Budget(None, outer, ticks)
        try:
            yield
        except Interrupted:
            outer.check()
        finally:
            self.budget, self._solver = outer, solver

    def without_exclusion(self) -> Prover:
        """One with the budget that is left, for which any atoms may be true together."""
        return Prover(self._new_engine(), False, self.budget, inf)

    def solve(self, formulas: Iterable[Formula]) -> Trace | Unsatisfiable:
        self.budget.check()
        if self._solver is self._main_solver or len(self._answers) == _MOST_REMEMBERED:
            return self._solver.solve(formulas, self.budget)
        formulas = list(formulas)
        if (key := frozenset(formulas)) not in self._answers:
            self._answers[key] = self._solver.solve(formulas, self.budget)
        return self._answers[key]

    def possible(self, formulas: Iterable[Formula]) -> bool:
        return not isinstance(self.solve(formulas), Unsatisfiable)

    def implies(self, premises: Iterable[Formula], conclusion: Formula) -> bool:
        return not self.possible([*premises, make(Op.NOT, conclusion)])

    def shortest(self, formulas: Iterable[Formula]) -> Trace | None:
        self.budget.check()
        return self._solver.shortest(formulas, self.budget)

    def minimal(
        self, suspects: dict[int, Formula], given: Sequence[Formula], refuted: Unsatisfiable
    ) -> tuple[int, ...]:
        """A minimal set of keys whose formulas have no trace with `given`, within `refuted`."""
        keys: dict[Formula, int] = {}
        for key, formula in suspects.items():
            if formula in refuted.core:
                keys.setdefault(formula, key)
        needed = self._solver.minimize(keys, given, self.budget) if keys else []
        return tuple(sorted(keys[formula] for formula in needed))
