"""Parses a formula or an assignment by grammar/fret.lark, before its names have types."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken, v_args

from ltlf_ls.syntax.grammars import load_parser
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.names import clean_name, shown

MAX_LENGTH = 200_000  # characters of one formula; FRET's longest have a few thousand

_TAG = re.compile("</?[bi]>")
_SYNONYMS = {
    "~": "!", "not": "!", "and": "&", "or": "|", "=>": "->", "<=>": "<->", "<>": "!=",
    "V": "R", "<|": "O", "|>": "F",
    "¬": "!", "&&": "&", "∧": "&", "||": "|", "∨": "|", "==>": "->", "→": "->", "↔": "<->",
    "==": "=", "/=": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "%": "mod", "mux": "if",
}  # fmt: skip
# FRET spells out the characters of a name that its solvers would refuse: `a.b` is `a_DOT_b`.
_CODES = (
    "DOT|PRC|HSH|DOL|AMP|ATS|BNG|QUS|HYP|AST|EQU|CRT|SPC|PLS|SEM|CLN|CMA|FSL|BSL|VBR|TLD"
    "|LAN|RAN|LPR|RPR|LCB|RCB|LSQ|RSQ|SQT|DQT|BQT"
)
_SPELT = dict(zip(_CODES.split("|"), ".%#$&@!?-*=^ +;:,/\\|~<>(){}[]'\"`", strict=True))


class UnreadableError(Exception):
    """One formula or assignment cannot be read. `span` counts from its start."""

    def __init__(self, cause: str, span: Span, code: str = "syntax") -> None:
        super().__init__(cause)
        self.span = span
        self.code = code


@dataclass(eq=False, slots=True)
class Expression:
    """`kind` is "number", "name", "call" or "operator". A window's ends are the first `args`."""

    kind: str
    word: str
    args: Sequence[Expression]
    span: Span

    def walk(self) -> list[Expression]:
        """Parents before their arguments."""
        found = [self]
        for node in found:
            found += node.args
        return found


def parse_expression(text: str, start: str) -> Expression:
    """`start` is "formula", "assignment" or "stream". Raises `UnreadableError`."""
    if len(text) > MAX_LENGTH:
        cause = f"it is too long: the limit is {MAX_LENGTH:,} characters"
        raise UnreadableError(cause, Span(0, 1), "limit")
    text = _TAG.sub(lambda tag: " " * len(tag[0]), text)
    try:
        parsed: object = _parser().parse(text, start)
    except UnexpectedInput as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            end = len(text.rstrip())
            raise UnreadableError("it ends too early", Span(max(end - 1, 0), end)) from None
        at = error.pos_in_stream or 0
        word = re.split(r"(?<=.)(?:\b|[\s()])", text[at : at + 40], maxsplit=1)[0]
        raise UnreadableError(
            f"{shown(word)} has no place here", Span(at, at + len(word))
        ) from None
    assert isinstance(parsed, Expression)
    return parsed


def without_tags(text: str) -> str:
    return _TAG.sub("", text)


def authors_name(name: str) -> str:
    """A variable's name as the sentences have it, without any quotes."""
    if "_" in name:
        codes = _CODES if name.startswith("_DQT_") else "DOT|PRC"
        name = re.sub(f"_({codes})_", lambda found: _SPELT[found[1]], name)
    return clean_name(name[1:-1] if len(name) > 2 and name[0] == name[-1] == '"' else name)


@cache
def _parser() -> Lark:
    return load_parser("fret", start=["formula", "assignment", "stream"], transformer=_Builder())


def _span(first: Token | Expression, last: Token | Expression) -> Span:
    start = first.span.start if isinstance(first, Expression) else first.start_pos
    end = last.span.end if isinstance(last, Expression) else last.end_pos
    return Span(start or 0, end or 0)


def _operator(token: Token, args: Sequence[Expression], span: Span) -> Expression:
    word = token.lower().strip("`") if token.type.endswith(("XOR", "TIMES")) else str(token)
    word = "followed by" if token.type == "FOLLOWED_BY" else _SYNONYMS.get(word, word)
    return Expression("operator", word, args, span)


def _is_bare(number: Expression, start: int) -> bool:
    """Whether it stands at `start`, without brackets."""
    return number.span == (start, start + len(number.word))


Window = list[Expression]
"""Its first step, and its last if it has one."""


@v_args(inline=True)
class _Builder(Transformer[Token, Expression]):
    def number(self, token: Token) -> Expression:
        return Expression("number", str(token), (), _span(token, token))

    def name(self, token: Token) -> Expression:
        if token.upper() in ("TRUE", "FALSE") or token in ("LAST", "FTP", "__FTP"):
            return Expression("operator", token.upper().lstrip("_"), (), _span(token, token))
        return Expression("name", authors_name(str(token)), (), _span(token, token))

    def call(self, name: Token, _open: Token, *rest: Expression | Token | None) -> Expression:
        args, close = [arg for arg in rest if isinstance(arg, Expression)], rest[-1]
        assert close is not None
        kind = "call" if args else "name"
        return Expression(kind, authors_name(str(name)), args, _span(name, close))

    def stream_name(self, token: Token) -> Expression:
        if token == "TAU":
            raise UnreadableError("R2U2's `TAU` is not supported", _span(token, token))
        return self.name(token)

    def stream_call(self, name: Token, opening: Token, *rest: Expression | Token) -> Expression:
        if name == "rate":  # An unknown function would give one rate for each value.
            raise UnreadableError("R2U2's `rate` is not supported", _span(name, name))
        call: Expression = self.call(name, opening, *rest)
        return Expression("operator", "pre", call.args, call.span) if name == "prev" else call

    def applied(self, name: Token, argument: Expression) -> Expression:
        return Expression("call", str(name), (argument,), _span(name, argument))

    def delayed(self, first: Expression, _append: Token, later: Expression) -> Expression:
        return Expression("operator", "pre", (first, later), _span(first, later))

    def group(self, first: Token, inner: Expression, last: Token) -> Expression:
        inner.span = _span(first, last)
        return inner

    def prefix(self, word: Token, operand: Expression) -> Expression:
        base = operand.args[0] if operand.kind == "operator" and operand.word == "^" else None
        if base and word == "-" and base.kind == "number" and _is_bare(base, word.end_pos or 0):
            # To FRET, the sign is part of the number: `-2 ^ 2` is 4.
            signed = _operator(word, (base,), _span(word, base))
            return Expression("operator", "^", (signed, operand.args[1]), _span(word, operand))
        return _operator(word, (operand,), _span(word, operand))

    def infix(self, left: Expression, word: Token, right: Expression) -> Expression:
        return _operator(word, (left, right), _span(left, right))

    def choice(self, word: Token, *args: Expression) -> Expression:
        return _operator(word, args, _span(word, args[-1]))

    def temporal_prefix(self, word: Token, window: Window | None, body: Expression) -> Expression:
        return _operator(word, (*(window or ()), body), _span(word, body))

    def temporal_infix(
        self, left: Expression, word: Token, window: Window | None, right: Expression
    ) -> Expression:
        return _operator(word, (*(window or ()), left, right), _span(left, right))

    def between(self, first: Expression, last: Expression) -> Window:
        return [first, last]

    def up_to(self, last: Expression) -> Window:
        return [Expression("number", "0", (), last.span), last]

    def compared(self, word: Token, bound: Expression) -> Window:
        zero, one = (Expression("number", digit, (), bound.span) for digit in "01")
        before, after = (Expression("operator", op, (bound, one), bound.span) for op in "-+")
        windows = {"<": [zero, before], "<=": [zero, bound], ">": [after], ">=": [bound]}
        if word != "=" and word not in windows:
            raise UnreadableError(f"a bound cannot have {shown(word)}", _span(word, word))
        return windows.get(word, [bound, bound])
