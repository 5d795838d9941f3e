"""The sets that a search has found, and which of them are worth certifying and sending."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Generic, TypeVar

from ltlf_ls.analysis.dead_ends.facts import DeadEnd
from ltlf_ls.analysis.facts import Members

T = TypeVar("T")


class LimitError(Exception):
    """There is one more dead end than was asked for."""


class Ledger(Generic[T]):
    def __init__(self, limit: int | None) -> None:
        self.sets: list[Members] = []
        """All, in the order found."""
        self.withheld: dict[Members, T] = {}
        """A smaller set will probably replace each, and a result that vanishes confuses."""
        self.sent: list[set[int]] = []
        """But for those that a smaller one has replaced."""
        self._limit = limit

    def withhold(self, members: Members, candidate: T) -> None:
        self._note(members)
        self.withheld[members] = candidate

    def send(self, dead_end: DeadEnd) -> Iterator[DeadEnd]:
        """Unless it contains one that was sent."""
        members = set(dead_end.members)
        if not any(old <= members for old in self.sent):
            self._note(dead_end.members)
            self.sent = [*[old for old in self.sent if not members < old], members]
            if self._limit is not None and len(self.sent) > self._limit:
                raise LimitError
            yield dead_end

    def _note(self, members: Members) -> None:
        self.sets.append(members)
        for larger in list(filter(set(members).issubset, self.withheld)):
            del self.withheld[larger]
