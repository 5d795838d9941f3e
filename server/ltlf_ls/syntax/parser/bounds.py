"""Bounds that are written with digits alone, such as those of `F[1..3]` and `X[2!]`."""

from __future__ import annotations

import re

from ltlf_ls.logic.formula import Op
from ltlf_ls.logic.operators import FUTURE, PAST, STEPS
from ltlf_ls.syntax.formats.dialects import Dialect
from ltlf_ls.syntax.names import clean_name, shown
from ltlf_ls.syntax.parser.lexemes import Lexeme, error

WINDOWED = (FUTURE | PAST) - STEPS - {Op.WEAK_UNTIL, Op.STRONG_RELEASE}

_INSIDE = r" *([0-9]+)? *(?:(\.\.|[:,]) *(?:([0-9]+)|\$)?)? *(!)? *"


def with_bounds(operator: Lexeme, text: str, dialect: Dialect) -> Lexeme:
    """`text` is that of `operator`, and then its brackets."""
    inside = clean_name(text.partition("[")[2][:-1])
    if dialect.mltl_bounds:  # `M` is the mission's whole time.
        inside = "0," if inside.strip() == "M" else inside.replace("M", "")
    found = re.fullmatch(_INSIDE, inside)
    first, dots, last, bang = found.groups() if found else (None, None, None, None)
    lexeme = operator.but(text=text, size=len(text))
    if dialect.mltl_bounds and operator.op in WINDOWED and first and not dots:
        first, dots, last = "0", ",", first
    if operator.op in STEPS and not dots and (operator.text == "X" if bang else first):
        if bang:
            lexeme.op, lexeme.bare_next, lexeme.strong_next = Op.NEXT, False, True
        last = first
    elif operator.op in WINDOWED and dots and (first or last):
        if bang and operator.op not in (Op.EVENTUALLY, Op.ALWAYS):
            return bad_bounds(operator, text)
        first = first or "0"
        if last and int(first) > int(last):
            return error(text, f"In {shown(text)} the smaller bound must come first.", lexeme.role)
        lexeme.strong_window = bool(bang) and operator.op is Op.ALWAYS
        spot = dialect.glued or (dialect.weak_next and dialect.name == "default")
        if operator.op is Op.EVENTUALLY and spot and not bang:
            lexeme.doubt = (
                f"{shown(text)} needs its step to exist here, but not in Spot."
                f" `F[{first}..{last or ''}!]` needs it in both."
            )
    else:
        return bad_bounds(operator, text)
    if first:
        lexeme.bounds = (int(first), int(last) if last else None)
        lexeme.steps = int(last or first)
    return lexeme


def bad_bounds(operator: Lexeme, text: str) -> Lexeme:
    word = operator.text
    if operator.op in STEPS:
        advice = f"Write a number of steps, as in `{word}[3]`."
    elif operator.op in WINDOWED:
        advice = (
            f"Write its first and last step, as in `{word}[1..3]`, or `{word}[2..]` for no end."
        )
    else:
        advice = f"{shown(word)} takes none."
    return error(text, f"Cannot read the bound in {shown(text)}. {advice}", operator.role)
