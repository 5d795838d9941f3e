"""Traces: at each step, the atoms that are true and the values of the variables."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

Value = Fraction | str
"""A number, or a value of a set."""


class Assignment(NamedTuple):
    variable: str
    value: Value


Step = frozenset[str | Assignment]
"""The true atoms, and one assignment for each variable of the formulas that it is about."""
Trace = tuple[Step, ...]
"""Never empty."""


def atoms_at(step: Step) -> list[str]:
    """Sorted."""
    return sorted([entry for entry in step if isinstance(entry, str)])


def values_at(step: Step) -> dict[str, Value]:
    return dict([entry for entry in step if isinstance(entry, Assignment)])
