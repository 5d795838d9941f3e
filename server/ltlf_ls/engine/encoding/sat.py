"""MiniSat, from python-sat.

This calls that package's extension module directly. Its Python wrapper imports as much as
the rest of the engine together, which a check of a small file would notice.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial

import pysolvers


class Sat:
    """Variables count from 1, and a negative literal is a variable's negation."""

    def __init__(self) -> None:
        self._solver = pysolvers.minisatgh_new()
        self._delete = pysolvers.minisatgh_del
        self.add: Callable[[Sequence[int]], object] = partial(
            pysolvers.minisatgh_add_cl, self._solver
        )

    def __del__(self) -> None:
        self._delete(self._solver)

    def prefer(self, literals: Iterable[int]) -> None:
        """Where the solver is free to choose, it makes these true."""
        pysolvers.minisatgh_setphases(self._solver, list(literals))

    def prioritise(self, activities: dict[int, float]) -> None:
        """Variables of higher activity are decided first."""
        pysolvers.minisatgh_setacts(self._solver, activities)

    def solve(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        """`None` if that many conflicts were not enough."""
        pysolvers.minisatgh_cbudget(self._solver, conflicts)
        answer: bool | None = pysolvers.minisatgh_solve_lim(self._solver, assumptions, 0, 0)
        return answer

    def model(self) -> list[int]:
        """After a yes: the true literal of each variable, in order."""
        return pysolvers.minisatgh_model(self._solver) or []

    def core(self) -> list[int]:
        """After a no: the assumptions that it needed."""
        return pysolvers.minisatgh_core(self._solver) or []
