"""lark's LALR parser for grammar/ltlf.lark, fed with the scanner's tokens."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import lark
from lark.lexer import Lexer

from ltlf_ls.syntax.grammars import load_parser
from ltlf_ls.syntax.parser.builder import Builder
from ltlf_ls.syntax.parser.forms import Parenthesised, Word
from ltlf_ls.syntax.pieces import Tree

BUILDER = Builder()

Derivation = lark.Tree[Word]
"""The rules that matched, each under its alias."""


class StuckError(Exception):
    def __init__(self, index: int) -> None:
        self.index = index  # of the token that fits nowhere, or one past the last


class _Scanned(Lexer):
    """lark's hook for a lexer of one's own. Its "text" is a list of tokens."""

    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, words: list[Word]) -> Iterator[Any]:  # type: ignore[override]
        return iter(words)


@cache
def _parser(builder: Builder | None) -> lark.Lark:
    return load_parser("ltlf", lexer=_Scanned, transformer=builder, keep_all_tokens=True)


def parse(words: Sequence[Word | Parenthesised]) -> Tree:
    """Raises `StuckError` or `ReadError`."""
    try:
        tree: Any = _parser(BUILDER).parse(words)
    except lark.UnexpectedToken as error:
        stuck = (index for index, word in enumerate(words) if word is error.token)
        raise StuckError(next(stuck, len(words))) from None
    assert isinstance(tree, Tree)
    return tree


def derive(words: Sequence[Word]) -> Derivation:
    """For words that are known to parse."""
    derivation: Any = _parser(None).parse(words)
    assert isinstance(derivation, lark.Tree)
    return derivation
