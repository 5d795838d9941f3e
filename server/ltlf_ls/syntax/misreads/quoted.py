"""Comparisons in quotes. Each is an atom of its own, so `"x > 3"` does not imply `"x > 2"`."""

from __future__ import annotations

import re
from typing import NamedTuple

from ltlf_ls.syntax.misreads.equations import Comparand, Equation
from ltlf_ls.syntax.names import NUMBER
from ltlf_ls.syntax.writing.printer import show_name

_SIGN = re.compile(r"(?<![-<=])((?:==|!=|<=|>=|[<>=≠≤≥])(?![->=])|<(?=-[0-9]))")
_TRUTHS = ("true", "false")
_NAME = re.compile(r"(?<![\w.])[^\W\d][\w.]*(?:\[[\w, ]+\])?")
_OPERAND = rf"-? *(?:{_NAME.pattern}|{NUMBER})"
_TERM = re.compile(rf" *{_OPERAND}(?: *[-+*/] *{_OPERAND})* *")


class QuotedComparison(NamedTuple):
    variables: list[str]
    readable: bool
    """Whether it can simply lose its quotes."""
    equation: Equation | None = None
    """If it equates a name with another, or with 0 or 1, and so shows no type."""


def is_comparison(name: str) -> bool:
    parts = _SIGN.split(name)
    return len(parts) == 3 and all(map(str.strip, parts))


def comparison_in(name: str) -> QuotedComparison:
    left, sign, right = map(str.strip, _SIGN.split(name))
    words = _NAME.findall(name)
    readable = len(name) < 200 and all(map(_TERM.fullmatch, (left, right)))
    plain = readable and all(
        show_name(word) == word for word in words if word.lower() not in _TRUTHS
    )
    if (
        sign in ("=", "==", "!=", "≠")
        and _NAME.fullmatch(left)
        and re.fullmatch(rf"{_NAME.pattern}|[01]", right)
    ):
        value = Comparand(right, "" if right.lower() in ("0", "1", *_TRUTHS) else right)
        return QuotedComparison(
            [left], plain and "[" not in name, Equation(Comparand(left, left), value)
        )
    if readable:
        return QuotedComparison(list(dict.fromkeys(words)), plain)
    return QuotedComparison([" ".join(left.split())] if _NAME.search(left) else [], False)
