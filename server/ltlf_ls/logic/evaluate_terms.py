"""The values of terms and the truth of comparisons at one step, in exact arithmetic."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ltlf_ls.logic.formula import Op


class UnknownValueError(ValueError):
    """A trace does not settle this formula: it lacks a value, or a function is unknown."""


OPERATIONS: dict[Op, Callable[..., Any]] = {
    Op.EQUAL: operator.eq,
    Op.UNEQUAL: operator.ne,
    Op.LESS: operator.lt,
    Op.AT_MOST: operator.le,
    Op.GREATER: operator.gt,
    Op.AT_LEAST: operator.ge,
    Op.MEMBER: lambda value, *options: value in options,
    Op.ADD: operator.add,
    Op.SUBTRACT: operator.sub,
    Op.MULTIPLY: operator.mul,
    Op.DIVIDE: lambda a, b: a / b if b else Fraction(0),
    Op.NEGATE: operator.neg,
    Op.ABS: abs,
    Op.FLOOR: lambda value: Fraction(value // 1),
    Op.MIN: lambda *values: min(values),
    Op.MAX: lambda *values: max(values),
}
"""Each takes its arguments' values at one step."""
