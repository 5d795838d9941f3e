"""The value of one term, as a search tree of atoms.

Each threshold splits the interval between its two neighbours, and its atom says on which side
the value lies if it is in that interval. So every valuation of the atoms is some value, and the
engine needs no facts about them: to it they are as free as the user's. A new threshold changes
no formula of an older one, and among n thresholds each formula has about log n atoms.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Container, Iterable
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.terms import INT, REAL, number, value_of
from ltlf_ls.logic.trace import Value


class Threshold(NamedTuple):
    """Passed by the values from `value` up, or if `strict` by those above it. Sorts by height."""

    value: Fraction | int
    strict: bool = False

    def passed_by(self, value: Fraction | int) -> bool:
        return value > self.value if self.strict else value >= self.value


Interval = tuple[Threshold | None, Threshold | None]
"""The values that pass the first threshold and not the second. `None`: it is open at that end."""


class Scale:
    """The values of a set count as the numbers 0, 1, 2 and so on."""

    def __init__(self, term: Formula, new_atom: Callable[[Scale, Threshold], Formula]) -> None:
        self.term = term
        self.atoms: dict[Threshold, Formula] = {}
        self._new_atom = new_atom
        self._domain = domain = term.domain or (INT if _is_whole(term) else REAL)
        low, high = (0, len(domain.values) - 1) if domain.values else (domain.low, domain.high)
        self._bottom = None if low is None else self._rounded(Threshold(low))
        self._top = None if high is None else self._rounded(Threshold(high, strict=True))
        self._sorted: list[Threshold] = []
        self._formulas: dict[Threshold, Formula] = {}
        self._splits: dict[Interval, Threshold] = {}

    def add(self, thresholds: Iterable[Threshold]) -> None:
        """Adding many at once, the middle one first, keeps the tree shallow."""
        rounded = {self._rounded(threshold) for threshold in thresholds}
        runs = [sorted(t for t in rounded if t not in self.atoms and self._constant(t) is None)]
        for run in runs:
            if run:
                middle = len(run) // 2
                self._insert(run[middle])
                runs += run[:middle], run[middle + 1 :]

    def passes(self, threshold: Threshold) -> Formula:
        """The formula that says so. The threshold has been added."""
        threshold = self._rounded(threshold)
        return self._constant(threshold) or self._formulas[threshold]

    def equals(self, value: Fraction | int) -> Formula:
        beyond = self.passes(Threshold(value, strict=True))
        return make(Op.AND, self.passes(Threshold(value)), make(Op.NOT, beyond))

    def comparison(self, threshold: Threshold) -> Formula:
        """What passing it means, for a term that is a number."""
        op = Op.GREATER if threshold.strict else Op.AT_LEAST
        return make(op, self.term, number(threshold.value))

    def interval(self, true: Container[object], used: Container[str]) -> Interval:
        """Where the value lies if the atoms `true` are, as far as the atoms `used` tell."""
        lower = upper = None
        while (split := self._splits.get((lower, upper))) and self.atoms[split].name in used:
            if self.atoms[split].name in true:
                lower = split
            else:
                upper = split
        return lower, upper

    def simplest(self, interval: Interval) -> Value:
        """The value nearest to 0, and a whole number if there is one."""
        lower, upper = interval[0] or self._bottom, interval[1] or self._top
        if lower and upper and _first_whole(lower) == _first_whole(upper):
            return Fraction(lower.value + upper.value, 2)
        value = max(_first_whole(lower), 0) if lower else 0
        value = min(_first_whole(upper) - 1, value) if upper else value
        return self._domain.values[value] if self._domain.kind == "set" else Fraction(value)

    def _insert(self, threshold: Threshold) -> None:
        index = bisect_left(self._sorted, threshold)
        lower = self._sorted[index - 1] if index else None
        upper = self._sorted[index] if index < len(self._sorted) else None
        self._sorted.insert(index, threshold)
        self._splits[lower, upper] = threshold
        formula = self.atoms[threshold] = self._new_atom(self, threshold)
        if lower:
            formula = make(Op.AND, self._formulas[lower], formula)
        if upper:
            formula = make(Op.OR, self._formulas[upper], formula)
        self._formulas[threshold] = formula

    def _rounded(self, threshold: Threshold) -> Threshold:
        return threshold if self._domain.kind == "real" else Threshold(_first_whole(threshold))

    def _constant(self, rounded: Threshold) -> Formula | None:
        if self._bottom and rounded <= self._bottom:
            return TRUE
        return FALSE if self._top and rounded >= self._top else None


def _is_whole(term: Formula) -> bool:
    return not any(
        node.op in (Op.DIVIDE, Op.FUNCTION)
        or (node.domain and node.domain.kind == "real")
        or (node.op is Op.NUMBER and value_of(node).denominator > 1)
        for node in subformulas([term])
    )


def _first_whole(threshold: Threshold) -> int:
    return floor(threshold.value) + 1 if threshold.strict else ceil(threshold.value)
