"""A limit on MiniSat's conflicts, for platforms where its own budget cannot be set.

The solver runs with the GIL released, and a thread interrupts it once it has had its conflicts.
"""

from __future__ import annotations

from collections.abc import Sequence
from threading import Lock, Thread
from time import sleep

import pysolvers

_LOOK_EVERY_SECONDS = 0.005


class _Watch:
    def __init__(self) -> None:
        self._lock = Lock()
        self._limits: dict[object, int] = {}
        """For each solver at work, the count of conflicts at which it must stop."""
        self._watching = False

    def solve(self, solver: object, assumptions: Sequence[int], conflicts: int) -> bool | None:
        with self._lock:
            self._limits[solver] = _conflicts(solver) + conflicts
            if not self._watching:
                Thread(target=self._watch, name="conflict watch", daemon=True).start()
                self._watching = True
        try:
            answer: bool | None = pysolvers.minisatgh_solve_lim(solver, assumptions, 0, 1)
            return answer
        finally:
            with self._lock:
                del self._limits[solver]
                pysolvers.minisatgh_clearint(solver)

    def _watch(self) -> None:
        """Ends when no solver is at work, so that an idle process stays asleep."""
        while True:
            sleep(_LOOK_EVERY_SECONDS)
            with self._lock:
                for solver, limit in self._limits.items():
                    if _conflicts(solver) >= limit:
                        pysolvers.minisatgh_interrupt(solver)
                if not self._limits:
                    self._watching = False
                    return


def _conflicts(solver: object) -> int:
    return int(pysolvers.minisatgh_acc_stats(solver)["conflicts"])


solve_watched = _Watch().solve
