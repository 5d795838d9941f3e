"""The part that each word plays in its document's dialect, which a fixed grammar cannot know."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal

from ltlf_ls.logic.formula import Op
from ltlf_ls.logic.terms import ARITHMETIC, COMPARISONS
from ltlf_ls.syntax.lines import LINE_END
from ltlf_ls.syntax.model import MeaningKind, Span, Token, TokenKind
from ltlf_ls.syntax.parser.lexemes import BUILT_INS

Role = Literal[
    "atom", "comment", "connective", "constant", "directive", "keyword", "label", "template"
]

_CONNECTIVES = (
    frozenset([Op.NOT, Op.AND, Op.OR, Op.XOR, Op.IMPLIES, Op.IFF]) | COMPARISONS | ARITHMETIC
)
_ROLES: dict[TokenKind, Role] = {
    "atom": "atom",
    "comment": "comment",
    "constant": "constant",
    "directive": "directive",
    "keyword": "keyword",
    "label": "label",
    "number": "constant",
    "operator": "keyword",
    "parameter": "atom",
    "template": "template",
}
_NAMED: dict[MeaningKind, Role] = {
    "constant": "constant",
    "definition": "template",
    "function": "template",
    "value": "constant",
}
_CALLED = frozenset(BUILT_INS.values())


def roles(text: str, tokens: Iterable[Token]) -> Iterator[tuple[Span, Role]]:
    """No span is empty or holds a line break."""
    for kind, span, _, op, _, meaning in tokens:
        if kind == "comment":
            yield from ((line, "comment") for line in _lines(text, span))
        elif meaning in _NAMED:
            yield span, _NAMED[meaning]
        elif op in _CALLED:
            yield span, "template"
        elif op in _CONNECTIVES and kind == "operator":
            yield span, "connective"
        elif kind in _ROLES:
            yield span, _ROLES[kind]


def _lines(text: str, span: Span) -> Iterator[Span]:
    start = span.start
    for end, after in [*(found.span() for found in LINE_END.finditer(text, *span)), (span.end, 0)]:
        if start < end:
            yield Span(start, end)
        start = after
