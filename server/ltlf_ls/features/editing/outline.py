"""The outline of a document, and the search for a name in it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Literal, NamedTuple

from ltlf_ls.features.editing.atoms import declared_in, first_uses, matching
from ltlf_ls.features.prose.conjunct_names import excerpt
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.parser.piece import FormulaPiece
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
    """A labelled statement, each conjunct of another, or what a declaration declares."""
    if piece.span is None:
        return
    if piece.label and piece.label_span:
        formula = piece.source[piece.label_span.end : piece.span.end].partition(":")[2]
        off = "disabled: " if piece.parts and piece.parts[0].off else ""
        off = f"{piece.question[0]}: " if piece.question else off
        detail = off + excerpt(formula.removeprefix("=").removesuffix(";"), _LONGEST)
        focus = piece.label_span.moved(start)
        yield Symbol(piece.label, "label", piece.span.moved(start), focus, detail)
    elif isinstance(piece, FormulaPiece) and piece.declares:
        for word, value, *_ in piece.declared:
            text = piece.source[value.outer_start : value.outer_end] if value else ""
            detail = f"{piece.declares[1:]} {excerpt(text, _LONGEST)}".strip()
            whole = piece.span if len(piece.declared) == 1 else word.span
            yield Symbol(word.text, "atom", whole.moved(start), word.span.moved(start), detail)
    elif piece.held:
        for part in piece.held:
            span = Span(start + part.start, start + part.end)
            name = excerpt(piece.source[part.start : part.end], _LONGEST)
            yield Symbol(name, "conjunct", span, span, "disabled" if part.off else "")
    else:
        activities = declared_in(piece, start)
        for activity in activities:
            whole = piece.span.moved(start) if len(activities) == 1 else activity.span
            yield Symbol(activity.name, "atom", whole, activity.span)


def search(document: Document, typed: str) -> list[Symbol]:
    """Labels, and names at their declaration or first use."""
    labels = set(islice(matching(document.labels, typed), MOST_FOUND))
    atoms = first_uses(document, islice(matching(document.atoms, typed), MOST_FOUND))
    places = {name: document.declaration(name) or first for name, first in atoms.items()}
    symbols = [
        symbol
        for piece, start in document.pieces()
        if piece.label in labels
        for symbol in symbols_in(piece, start)
    ]
    return symbols[:MOST_FOUND] + [Symbol(name, "atom", at, at) for name, at in places.items()]
