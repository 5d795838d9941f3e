"""A piece of a .ltlf file: one statement with its tokens."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from typing import Any

from ltlf_ls.syntax.model import Span, Token
from ltlf_ls.syntax.parser.forms import Declared
from ltlf_ls.syntax.parser.lexemes import Lexeme
from ltlf_ls.syntax.parser.lexicon import label_word
from ltlf_ls.syntax.pieces import Piece
from ltlf_ls.syntax.run_lines import tokens_of


class FormulaPiece(Piece):
    lexemes: Sequence[Lexeme]
    starts: Sequence[int]
    comments: Sequence[Span]
    doubting = False
    """Whether its file names no dialect, so that other tools' readings get warnings."""
    declares = ""
    """Its keyword, if it is a declaration, even a broken one."""
    declared: Sequence[Declared] = ()
    calls: Sequence[str] = ()
    """The templates and built-ins that it calls, as written. A `@define` can take their names."""
    binders: Mapping[int, int] = {}
    """For each token of the kind "parameter", the offset of the one that introduces it."""
    remembered: Mapping[int, Any] = {}
    """What `resolution/` last made of it. The one thing that changes."""

    def span_of(self, index: int) -> Span:
        return Span(self.starts[index], self.starts[index] + self.lexemes[index].size)

    def spans_of(self, lexeme: Lexeme) -> list[Span]:
        return [self.span_of(index) for index, own in enumerate(self.lexemes) if own is lexeme]

    def occurrences(self, name: str, kind: str) -> list[Span]:
        if kind == "label":
            return [self.label_span] if self.label_span else []
        named = [index for index, lexeme in enumerate(self.lexemes) if lexeme.name == name]
        return [self.span_of(index) for index in named if self.lexemes[index].kind == kind]

    def tokens(self, base: int, within: Span | None = None) -> list[Token]:
        lexemes, starts = self.lexemes, self.starts
        if within:
            first = max(bisect_left(starts, within.start) - 1, 0)
            some = slice(first, bisect_right(starts, within.end))
            lexemes, starts = lexemes[some], starts[some]
        tokens = []
        for lexeme, start in zip(lexemes, starts, strict=True):
            start += base
            end = start + lexeme.size
            if lexeme.kind == "label":
                name = Span(start, start + len(label_word(lexeme.text)))
                colon = Span(start + lexeme.text.index(":"), end)
                tokens += [Token("label", name, lexeme.name), Token("punctuation", colon)]
            elif lexeme.kind == "directive" and lexeme.is_run_line:
                tokens += tokens_of(lexeme.text, start)
            else:
                tokens.append(
                    Token(
                        lexeme.kind,
                        Span(start, end),
                        lexeme.name,
                        lexeme.op,
                        lexeme.bounds,
                        lexeme.meaning,
                    )
                )
        if self.comments:
            tokens += [Token("comment", span.moved(base)) for span in self.comments]
            tokens.sort(key=lambda token: token.span)
        return [t for t in tokens if t.span.touches(within.moved(base))] if within else tokens
