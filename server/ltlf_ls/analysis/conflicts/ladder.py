"""Edits to one subformula, ordered by how much they give up."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from ltlf_ls.analysis.facts import Change


class Ladder(NamedTuple):
    """Edits, each weaker than the one before, so only the first that helps is worth offering."""

    loss: int
    """How much of the requirement it gives up, from 0."""
    rungs: int
    rung: Callable[[int], Change]

    def first(self, helps: Callable[[Change], bool], lowest: int = 0) -> int | None:
        """The first rung that helps, from `lowest` on. It is mostly near, so strides grow."""
        low, stride = lowest, 1
        while low < self.rungs:
            high = min(low + stride, self.rungs) - 1
            if helps(self.rung(high)):
                return bisect_left(range(high), True, low, key=lambda at: helps(self.rung(at)))
            low, stride = high + 1, 4 * stride
        return None


def only(loss: int, change: Change) -> Ladder:
    return Ladder(loss, 1, lambda _: change)
