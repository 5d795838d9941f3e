"""Deadlines and cancellation. Long loops call `Budget.check`, which raises when it is over."""

from __future__ import annotations

from math import inf
from time import monotonic
from typing import Literal

from ltlf_ls.engine.work import WORK
from ltlf_ls.logic.formula import Formula

_TICKS_A_CHECK = 15
"""The work that one turn of a long loop counts as."""


class Interrupted(Exception):
    """A question is left open. With "arithmetic" there is still time for other questions."""

    def __init__(
        self, reason: Literal["timeout", "cancelled", "arithmetic"], term: Formula | None = None
    ) -> None:
        super().__init__(reason)
        self.reason = reason
        self.term = term
        """The term or conditioned constraint that the search was stuck on, if any."""


class Budget:
    def __init__(
        self, seconds: float | None = None, parent: Budget | None = None, ticks: float = inf
    ) -> None:
        """Lasts for `seconds` (`None`: for ever) and `ticks`, and no longer than `parent`.

        With `ticks`, it must be made in the thread that does the work.
        """
        self._last_tick = WORK.ticks + ticks
        self._deadline = inf if seconds is None else monotonic() + seconds
        self._parent = parent
        self._cancelled = False

    @property
    def ticks_left(self) -> float:
        own = self._last_tick - WORK.ticks
        return own if self._parent is None else min(own, self._parent.ticks_left)

    def cancel(self) -> None:
        """May be called from any thread."""
        self._cancelled = True

    def check(self) -> None:
        if self._parent is None:
            WORK.ticks += _TICKS_A_CHECK
        else:
            self._parent.check()
        if self._cancelled:
            raise Interrupted("cancelled")
        if WORK.ticks > self._last_tick or monotonic() > self._deadline:
            raise Interrupted("timeout")
