"""Deadlines and cancellation. Long loops call `Budget.check`, which raises when it is over."""

from __future__ import annotations

from math import inf
from time import monotonic
from typing import Literal

from ltlf_ls.logic.formula import Formula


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
    def __init__(self, seconds: float | None = None, parent: Budget | None = None) -> None:
        """Lasts for `seconds` from now (`None`: for ever), and no longer than `parent`."""
        self._deadline = inf if seconds is None else monotonic() + seconds
        self._parent = parent
        self._cancelled = False

    def cancel(self) -> None:
        """May be called from any thread."""
        self._cancelled = True

    def check(self) -> None:
        if self._parent is not None:
            self._parent.check()
        if self._cancelled:
            raise Interrupted("cancelled")
        if monotonic() > self._deadline:
            raise Interrupted("timeout")
