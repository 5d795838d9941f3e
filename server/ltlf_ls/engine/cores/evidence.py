"""Every trace found so far, indexed by the conjuncts it violates.

A core must hold a violated conjunct of every trace. And a member of a set is *critical*,
so that the rest has a trace, if some trace violates that member alone. With one bit a trace,
both are a few integer operations for each member, and most questions never reach a solver.

A trace may be said to violate more conjuncts than it does. That only makes it prove less.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ltlf_ls.engine.encoding.bits import mask_of
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.engine.theory.abstraction import Values


class Evidence:
    def __init__(self, size: int) -> None:
        self.witnesses: list[Witness] = []
        self.values: list[Values | None] = []
        """For each trace, the values of the variables that its atoms do not settle."""
        self.corrections: list[int] = []
        """For each trace, the conjuncts it violates."""
        self.against = [0] * size
        """For each conjunct, the traces that violate it."""
        self.everything = 0
        self._numbers: dict[tuple[int, int], int] = {}

    def add(self, witness: Witness, violated: Sequence[int], values: Values | None = None) -> int:
        """Returns the trace's number."""
        correction = mask_of(violated)
        number = self._numbers.setdefault((correction, witness.length), len(self.witnesses))
        if number == len(self.witnesses):
            self.witnesses.append(witness)
            self.values.append(values)
            self.corrections.append(correction)
            bit = 1 << number
            self.everything |= bit
            for member in violated:
                self.against[member] |= bit
        return number

    def satisfying(self, members: Iterable[int]) -> int:
        """The traces that satisfy all of `members`."""
        against = self.against
        excluded = 0
        for member in members:
            excluded |= against[member]
        return self.everything ^ excluded

    def critical(self, members: Sequence[int]) -> list[int]:
        """For each member, the traces that violate it and satisfy the others."""
        columns = [self.against[member] for member in members]
        once = twice = 0
        for column in columns:
            twice |= once & column
            once |= column
        once ^= twice
        return [column & once for column in columns]

    def reduce(self, members: Sequence[int]) -> list[int]:
        """A minimal subset that still rules out every trace `members` does. Drops early ones."""
        against = self.against
        later = [0]
        for member in reversed(members):
            later.append(later[-1] | against[member])
        target = later.pop()
        kept = []
        excluded = 0
        for member in members:
            if excluded | later.pop() != target:
                kept.append(member)
                excluded |= against[member]
        return kept
