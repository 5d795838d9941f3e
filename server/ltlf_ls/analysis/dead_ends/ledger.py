"""The dead ends that a search has found, and which of them are worth sending."""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.analysis.dead_ends.facts import DeadEnd
from ltlf_ls.analysis.facts import Members


class LimitError(Exception):
    """There is one more dead end than was asked for."""


class Ledger:
    def __init__(self, limit: int | None) -> None:
        self.sets: list[Members] = []
        """All, in the order found."""
        self.withheld: list[DeadEnd] = []
        """A smaller set will probably replace each, and a terminal cannot take a line back."""
        self._limit = limit
        self._sent: list[set[int]] = []

    def add(self, dead_end: DeadEnd, withhold: bool = False) -> Iterator[DeadEnd]:
        members = set(dead_end.members)
        if any(map(members.issuperset, self.sets)):
            return
        self.sets.append(dead_end.members)
        self.withheld = [old for old in self.withheld if not members.issubset(old.members)]
        if withhold:
            self.withheld.append(dead_end)
        else:
            yield self._counted(dead_end)

    def release(self) -> Iterator[DeadEnd]:
        while self.withheld:
            yield self._counted(self.withheld.pop(0))

    def _counted(self, dead_end: DeadEnd) -> DeadEnd:
        members = set(dead_end.members)
        self._sent = [*[old for old in self._sent if not members < old], members]
        if self._limit is not None and len(self._sent) > self._limit:
            raise LimitError
        return dead_end
