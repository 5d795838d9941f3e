"""Comparisons in quotes. Each is an atom of its own, so `"x > 3"` does not imply `"x > 2"`."""

from __future__ import annotations

import re
from typing import NamedTuple

from ltlf_ls.syntax.names import NUMBER

_SIGN = re.compile(r"(?<![-<=])(==|!=|<=|>=|[<>=≠≤≥])(?![->=])|<(?=-[0-9])")
_NAME = re.compile(r"(?<![\w.])[^\W\d][\w.]*(?:\[[\w, ]+\])?")
_OPERAND = rf"-? *(?:{_NAME.pattern}|{NUMBER})"
_TERM = re.compile(rf" *{_OPERAND}(?: *[-+*/] *{_OPERAND})* *")


class Comparison(NamedTuple):
    variables: list[str]
    value: str
    """The name that its one variable is equated with, if any."""
    readable: bool
    """Whether it can simply lose its quotes."""


def is_comparison(name: str) -> bool:
    return _SIGN.search(name) is not None


def comparison_in(name: str) -> Comparison:
    sign = _SIGN.search(name)
    assert sign is not None
    sides = name[: sign.start()], name[sign.end() :]
    readable = len(name) < 200 and all(map(_TERM.fullmatch, sides))
    if sign[0] in ("=", "==", "!=", "≠") and all(_NAME.fullmatch(side.strip()) for side in sides):
        return Comparison([sides[0].strip()], sides[1].strip(), readable)
    if readable:
        return Comparison(list(dict.fromkeys(_NAME.findall(name))), "", True)
    left = " ".join(sides[0].split())
    return Comparison([left] if _NAME.search(left) else [], "", False)
