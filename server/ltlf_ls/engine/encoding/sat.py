"""MiniSat, from python-sat, and the graph's operators as its clauses.

This calls that package's private extension module. Its public wrapper doubles the cost of a
small question, and takes as long to import as the rest of the engine. So the package's version
is pinned, and each call here has a test.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from struct import calcsize

import pysolvers

from ltlf_ls.engine.encoding.conflict_watch import solve_watched
from ltlf_ls.engine.work import WORK

BUDGET_IS_READ_WHOLE = calcsize("l") == 8
"""python-sat reads a conflict budget as a C `long` into 64 bits. Where a `long` has 32, as on
Windows, the other half is whatever was on the stack, and the budget may be endless or spent."""


class Sat:
    """Variables count from 1, and a negative literal is a variable's negation."""

    def __init__(self) -> None:
        self._solver = pysolvers.minisatgh_new()
        self._ticks = 0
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
        answer: bool | None
        if BUDGET_IS_READ_WHOLE:
            pysolvers.minisatgh_cbudget(self._solver, conflicts)
            answer = pysolvers.minisatgh_solve_lim(self._solver, assumptions, 0, 0)
        else:
            answer = solve_watched(self._solver, assumptions, conflicts)
        counts = pysolvers.minisatgh_acc_stats(self._solver)
        ticks = counts["propagations"] // 6 + 5 * counts["conflicts"]
        WORK.ticks += 15 + ticks - self._ticks
        self._ticks = ticks
        return answer

    def model(self) -> list[int]:
        """After a yes: the true literal of each variable, in order."""
        return pysolvers.minisatgh_model(self._solver) or []

    def core(self) -> list[int]:
        """After a no: the assumptions that it needed."""
        return pysolvers.minisatgh_core(self._solver) or []


def conjunction(sat: Sat, variable: int, parts: Sequence[int]) -> None:
    for part in parts:
        sat.add([-variable, part])
    sat.add([variable, *[-part for part in parts]])


def until(sat: Sat, variable: int, hold: int, goal: int, more: int, again: int) -> None:
    """`more` says that another step follows, and `again` that the formula holds there."""
    sat.add([variable, -goal])
    sat.add([variable, -hold, -more, -again])
    sat.add([-variable, goal, hold])
    sat.add([-variable, goal, more])
    sat.add([-variable, goal, again])


def rung(sat: Sat, earlier: int, activity: int, busy: int) -> None:
    """At most one activity, as a ladder: three clauses each, not one for each pair.

    `earlier` is the `busy` of the rung before.
    """
    sat.add([-earlier, -activity])
    sat.add([-earlier, busy])
    sat.add([-activity, busy])
