"""The outline of a document, and the search for a name in it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Literal, NamedTuple

from ltlf_ls.features.editing.atoms import declared_in, first_uses, matching
from ltlf_ls.features.prose.conjunct_names import excerpt
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.pieces import Piece

MOST_FOUND = 100
_LONGEST = 60

Kind = Literal["label", "conjunct", "atom"]


class Symbol(NamedTuple):
    name: str
    kind: Kind
    span: Span
    focus: Span
    """The part of `span` that a jump selects."""
    detail: str = ""


def symbols_in(piece: Piece, start: int) -> Iterator[Symbol]:
    """A labelled statement, each conjunct of another, or a declared activity."""
    if piece.span is None:
        return
    if piece.label and piece.label_span:
        formula = piece.source[piece.label_span.end : piece.span.end].partition(":")[2]
        off = "disabled: " if piece.parts and piece.parts[0].off else ""
        detail = off + excerpt(formula.removeprefix("=").removesuffix(";"), _LONGEST)
        focus = piece.label_span.moved(start)
        yield Symbol(piece.label, "label", piece.span.moved(start), focus, detail)
    elif piece.parts:
        for part in piece.parts:
            span = Span(start + part.start, start + part.end)
            name = excerpt(piece.source[part.start : part.end], _LONGEST)
            yield Symbol(name, "conjunct", span, span, "disabled" if part.off else "")
    elif piece.left_out:
        span, name = piece.span.moved(start), excerpt(piece.span.of(piece.source), _LONGEST)
        yield Symbol(name, "conjunct", span, span, "left out")
    elif activity := declared_in(piece, start):
        yield Symbol(activity.name, "atom", piece.span.moved(start), activity.span)


def search(document: Document, typed: str) -> list[Symbol]:
    """Labels, and atoms at their first use."""
    labels = set(islice(matching(document.labels, typed), MOST_FOUND))
    atoms = first_uses(document, islice(matching(document.atoms, typed), MOST_FOUND))
    symbols = [
        symbol
        for piece, start in document.pieces()
        if piece.label in labels
        for symbol in symbols_in(piece, start)
    ]
    return symbols[:MOST_FOUND] + [Symbol(name, "atom", at, at) for name, at in atoms.items()]
