"""The engine's solver with a clock, so that one hard question cannot use up a whole job's time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from math import inf
from time import monotonic
from typing import TYPE_CHECKING

from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Unsatisfiable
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
        self._deadline = monotonic() + seconds
        self._main_solver = self._solver
        self._answers: dict[frozenset[Formula], Trace | Unsatisfiable] = {}
        """To the small questions that are asked apart. Cores that overlap ask many of the same."""

    @contextmanager
    def portion(self, share: float, apart: bool = False, most: float = inf) -> Iterator[None]:
        """Gives the block that share of the time left, and abandons it quietly after that.

        It gets at `most` so many seconds, and also ends at a question that arithmetic defeats.
        `apart` gives it a new solver too: one that holds a large problem is slow on small ones.
        """
        outer, deadline, solver = self.budget, self._deadline, self._solver
        if apart:
            self._solver = self._new_engine().solver(self.exclusive)
        seconds = min((deadline - monotonic()) * share, most)
        self.budget, self._deadline = Budget(seconds, outer), monotonic() + seconds
        try:
            yield
        except Interrupted:
            outer.check()
        finally:
            self.budget, self._deadline, self._solver = outer, deadline, solver

    def without_exclusion(self) -> Prover:
        """One with the time that is left, for which any atoms may be true together."""
        return Prover(self._new_engine(), False, self.budget, self._deadline - monotonic())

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
