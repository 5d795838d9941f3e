"""When a search that has not ended by itself gives up."""

from __future__ import annotations

from time import thread_time

from ltlf_ls.engine.budget import Budget, Interrupted

_RENEWALS = 3
"""A search that keeps finding things gets this many times its seconds in all."""


class Effort(Budget):
    """Counts processor time, so that a busy machine gives the same answer, only later."""

    def __init__(self, seconds: float, parent: Budget) -> None:
        super().__init__(None, parent)
        self._seconds = seconds
        self._soon = thread_time() + seconds
        self._latest = thread_time() + _RENEWALS * seconds

    @property
    def left(self) -> float:
        """In seconds. Like `check`, it is for the thread that does the work."""
        return self._soon - thread_time()

    def renew(self, share: float = 1) -> None:
        """After a success: allows that share of the seconds again."""
        self._soon = min(thread_time() + share * self._seconds, self._latest)

    def check(self) -> None:
        super().check()
        if self.left < 0:
            raise Interrupted("timeout")
