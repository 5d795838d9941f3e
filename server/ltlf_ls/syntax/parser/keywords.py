"""Tokens whose meaning depends on their neighbours.

No word is reserved, since files have atoms named `in` and `if`. One is a keyword only where an
atom could not stand. Likewise `Robots:` is no label in `forall r in Robots: ...`.
"""

from __future__ import annotations

from collections.abc import Sequence

from ltlf_ls.syntax.parser.lexemes import (
    DECLARING,
    GLUED,
    KEYWORDS,
    LABEL,
    OPEN,
    PREFIX,
    Lexeme,
    error,
)
from ltlf_ls.syntax.parser.lexicon import Lexicon

_QUANTIFIER_IN = KEYWORDS["in"].but(compares=False, op=None)
_END_OF_BOUND = Lexeme("]", PREFIX, "RSQB", "punctuation")
_STRAY_BRACKET = error("[", "`[` belongs right after a name or an operator, on the same line.")


class Context:
    """What the statement that is being scanned has left open."""

    def __init__(self, lexicon: Lexicon, before: Sequence[Lexeme]) -> None:
        self._lexicon = lexicon
        self._before = before
        self._conditions = 0
        self._quantifying = False
        self._bounds: list[bool] = []

    def settle(
        self,
        lexeme: Lexeme,
        following: Lexeme | None,
        spaced: bool,
        complete: bool,
        new_line: bool,
        depth: int,
    ) -> Lexeme:
        """`spaced`: a space follows it. `complete`: a formula could end before it."""
        text, apart = lexeme.text, complete and new_line
        if lexeme.role == LABEL:
            return self._label(lexeme, new_line)
        if text == "[":
            self._bounds.append(not complete)
            return _STRAY_BRACKET if apart else lexeme
        if text == "]":
            return _END_OF_BOUND if self._bounds and self._bounds.pop() else lexeme
        if text == "-":  # At the start of a line, `-x` begins a statement and `- x` continues one.
            return lexeme.but(role=PREFIX) if apart and not spaced else lexeme
        if text == ":":
            self._quantifying = False
        elif text == "in" and complete and (depth or not new_line):
            return _QUANTIFIER_IN if self._quantifying else KEYWORDS[text]
        elif text in ("then", "else") and complete and self._conditions:
            self._conditions -= text == "else"
            return KEYWORDS[text]
        elif text == "if" and following and _begins_formula(following):
            self._conditions += 1
            return KEYWORDS[text]
        elif text in ("forall", "exists") and following and _may_be_bound(following):
            self._quantifying = True
            return KEYWORDS[text]
        return lexeme

    def _label(self, lexeme: Lexeme, new_line: bool) -> Lexeme:
        before = self._before
        if not before or (new_line and before[-1].text not in (",", "in")):
            return lexeme
        if self._bounds and self._bounds[-1]:  # `F[0:DELAY]`
            return self._lexicon.unlabelled(lexeme.text)
        if self._quantifying or (before[0].terminal in DECLARING and before[-1].text != ";"):
            self._quantifying = False
            return self._lexicon.unlabelled(lexeme.text)
        return lexeme


def _may_be_bound(lexeme: Lexeme) -> bool:
    return (lexeme.terminal == "NAME" or lexeme.role == LABEL) and lexeme.text != "in"


def _begins_formula(lexeme: Lexeme) -> bool:
    return (OPEN <= lexeme.role <= GLUED and lexeme.text not in ("in", "]")) or lexeme.text == "-"
