"""Durations with a unit. FRET drops the unit: its formula for "within 2 seconds" counts to 2."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

_SECONDS = {
    "h": Fraction(3600),
    "min": Fraction(60),
    "s": Fraction(1),
    "ms": Fraction(1, 1000),
    "us": Fraction(1, 1_000_000),
}
_UNITS = {"hour": "h", "minute": "min", "sec": "s", "millisec": "ms", "microsec": "us", "tick": ""}
_AMOUNT = r"[0-9]{1,18}(?:\.[0-9]{1,18})?"
_TIMING = (
    rf"(?i)\bshall\b.*?\b(?:within|for|after)\s+"
    rf"(({_AMOUNT})(e[-+]?[0-9]{{1,2}})?\s*({'|'.join(_UNITS)})(?:ond)?s?)\b"
)


class Duration(NamedTuple):
    text: str
    """Such as "2 seconds"."""
    counted: Fraction
    """The number that FRET's formula counts to."""
    unit: str
    """Empty for ticks, which are steps."""
    seconds: Fraction
    """0 for ticks."""


def duration_in(sentence: str) -> Duration | None:
    """That of its timing. A sentence has one timing at most."""
    first = re.search(r"(?i)\bshall\b", sentence)
    found = first and re.compile(_TIMING).match(sentence, first.start())
    if not found:
        return None
    text, counted, exponent, word = found.groups("")
    unit = _UNITS[word.lower()]
    amount = Fraction(counted + exponent)
    return Duration(text, Fraction(counted), unit, amount * _SECONDS.get(unit, 0))


def read_step(text: str) -> Fraction:
    """In seconds, from a text such as "10ms". Raises `ValueError`."""
    found = re.fullmatch(rf"({_AMOUNT}) ?([a-z]+)", str(text).strip())
    if not found or found[2] not in _SECONDS or not Fraction(found[1]):
        units = ", ".join(reversed(_SECONDS))
        raise ValueError(f"must be a duration above 0, such as 10ms ({units}), not {text!r}")
    return Fraction(found[1]) * _SECONDS[found[2]]


def step_text(seconds: Fraction) -> str:
    """As `read_step` reads it."""
    for unit, length in _SECONDS.items():
        if seconds % length == 0:
            return f"{seconds // length}{unit}"
    return f"{float(seconds / _SECONDS['us']):.18f}".rstrip("0") + "us"


def fitting_steps(durations: Iterable[Duration]) -> list[str]:
    """Lengths of a step that make each duration whole: the longest, and then round ones."""
    lengths = [duration.seconds for duration in durations if duration.seconds]
    lengths = lengths or [_SECONDS["s"]]
    numerators, denominators = zip(*[length.as_integer_ratio() for length in lengths], strict=True)
    longest = Fraction(gcd(*numerators), lcm(*denominators))
    tenths = [Fraction(1, 10**power) for power in range(7)]
    shorter = [step for step in tenths if step < longest and longest % step == 0]
    return [step_text(step) for step in [longest, *shorter[:2]]]
