"""lark's LALR parser for grammar/ltlf.lark, fed with the scanner's tokens."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import Any

from lark import Lark, UnexpectedToken
from lark.lexer import Lexer

from ltlf_ls.syntax.grammars import load_parser
from ltlf_ls.syntax.parser.builder import Builder
from ltlf_ls.syntax.parser.forms import Statement, Word
from ltlf_ls.syntax.pieces import Tree


class StuckError(Exception):
    def __init__(self, index: int) -> None:
        self.index = index  # of the token that fits nowhere, or one past the last


class _Scanned(Lexer):
    """lark's hook for a lexer of one's own. Its "text" is a statement that is already scanned."""

    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, statement: Any) -> Iterator[Word]:  # type: ignore[override]
        new = str.__new__  # `Token`'s own constructor would add a third to the time of parsing.
        for lexeme, start in statement.tokens:
            word = new(Word)
            word.type = lexeme.terminal
            word.lexeme, word.start, word.statement = lexeme, start, statement
            yield word


@cache
def _parser() -> Lark:
    return load_parser("ltlf", lexer=_Scanned, transformer=Builder(), keep_all_tokens=True)


def parse_statement(statement: Statement) -> Tree:
    """Raises `StuckError` or `MalformedError`."""
    try:
        tree: Any = _parser().parse(statement)
    except UnexpectedToken as error:
        token, starts = error.token, statement.starts
        raise StuckError(
            starts.index(token.start) if isinstance(token, Word) else len(starts)
        ) from None
    assert isinstance(tree, Tree)
    return tree
