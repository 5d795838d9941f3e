"""What can be folded: statements, parentheses, comments, and a Declare model's declarations."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.pieces import Piece


class Fold(NamedTuple):
    first: int
    """Lines count from 0."""
    last: int
    comment: bool = False


def folds(document: Document) -> list[Fold]:
    """By first line. Of those that begin on the same line, the longest."""
    found = _in_model(document) if document.language == "decl" else _in_formulas(document)
    longest = {fold.first: fold for fold in sorted(found) if fold.first < fold.last}
    return list(longest.values())


def _in_model(document: Document) -> Iterator[Fold]:
    """Each run of lines that are alike: comments, declarations or constraints."""
    first, kind = 0, ""
    kinds = [_line_kind(piece) for piece, _ in document.pieces()]
    for line, new in enumerate([*kinds, ""]):
        if new != kind:
            if kind:
                yield Fold(first, line - 1, kind == "comment")
            first, kind = line, new


def _line_kind(piece: Piece) -> str:
    if piece.span is None:
        return "comment" if "#" in piece.source else ""
    return "constraint" if piece.parts or piece.broken else "declaration"


def _in_formulas(document: Document) -> Iterator[Fold]:
    for piece, start in document.pieces():
        source = piece.source.rstrip()
        if "\n" in source or "\r" in source:
            yield from _in_piece(document, piece, start)


def _in_piece(document: Document, piece: Piece, start: int) -> Iterator[Fold]:
    text, line = document.text, document.lines.line
    if piece.span:
        yield Fold(line(start + piece.span.start), line(start + piece.span.end))
    opened: list[int] = []
    run = Fold(-2, -2, True)
    for kind, span, *_ in piece.tokens(start):
        if kind == "comment" and _begins_line(document, span):
            first = line(span.start)
            run = Fold(run.first if run.last == first - 1 else first, line(span.end), True)
            yield run
        elif kind == "punctuation" and text[span.start] in "({":
            opened.append(span.start)
        elif kind == "punctuation" and text[span.start] in ")}" and opened:
            # The line of the `)` stays in view if it goes on, or may open another fold.
            last = line(span.start)
            ends_line = span.end == document.lines.line_span(last).end
            yield Fold(line(opened.pop()), last if ends_line else last - 1)


def _begins_line(document: Document, span: Span) -> bool:
    start = document.lines.line_at(span.start).start
    return not document.text[start : span.start].strip()
