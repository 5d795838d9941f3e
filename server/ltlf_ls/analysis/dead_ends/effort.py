"""When a search that has not ended by itself gives up, and what it need not work out again."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, TypeVar

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.engine import stopwatch
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.work import TICKS_A_SECOND, WORK

T = TypeVar("T")


class Effort(Budget):
    """So many seconds' worth of counted work: a busy machine gives the same answer, only later."""

    def __init__(self, seconds: float, parent: Budget) -> None:
        super().__init__(None, parent)
        self._seconds = seconds
        self.renew()

    def renew(self, seconds: float | None = None) -> None:
        """Allows that much from now on, and by default as much as the last time."""
        self._seconds = self._seconds if seconds is None else seconds
        self._last_tick = WORK.ticks + self._seconds * TICKS_A_SECOND

    @property
    def left(self) -> float:
        """In seconds. Like `check`, it is for the thread that does the work."""
        return self.ticks_left / TICKS_A_SECOND


@lru_cache(tuning.REMEMBERED)
def results(*question: Hashable) -> list[Any]:
    """The same list whenever the question is the same, across jobs. It is empty at first."""
    return []


def remembered(work: Callable[[], T], *question: Hashable) -> T:
    """What `work` gives, or gave when that question was last asked."""
    known: list[T] = results(*question)
    if known:
        return stopwatch.current().timed("earlier results", known.__getitem__)(0)
    known.append(work())
    return known[0]
