"""Where an atom is declared or first used, and how its name is written in a given document."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.misreads.words import glued_operators, looks_glued
from ltlf_ls.syntax.model import Edit, Span, Token
from ltlf_ls.syntax.names import joins
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.pieces import Piece
from ltlf_ls.syntax.writing.printer import quote_atom


def declaration(document: Document, name: str) -> Span | None:
    """The name in its declaration, or in a Declare model in its `activity` line."""
    if document.language != "decl":
        return document.declaration(name)
    for piece, start in document.pieces():
        for activity in declared_in(piece, start) if name in piece.atoms else ():
            if activity.name == name:
                return activity.span
    return None


def declared_in(piece: Piece, start: int) -> list[Token]:
    """The activities of an `activity` line."""
    tokens = [] if piece.parts or isinstance(piece, FormulaPiece) else piece.tokens(start)
    if not tokens or tokens[0].span.moved(-start).of(piece.source).lower() != "activity":
        return []
    return [token for token in tokens if token.kind == "atom" and tokens[0].kind == "keyword"]


def local_uses(document: Document, token: Token) -> list[Span]:
    """Of a parameter or a quantified name, with the one that introduces it first."""
    for piece, start in document.pieces(token.span):
        if isinstance(piece, FormulaPiece) and token.span.start - start in piece.binders:
            binder = piece.binders[token.span.start - start]
            tokens = piece.tokens(start)
            return [t.span for t in tokens if piece.binders.get(t.span.start - start) == binder]
    return [token.span]


def matching(names: Iterable[str], typed: str) -> Iterator[str]:
    """Those that hold the typed letters in order, as editors match them."""
    steps = "".join(f"[^{letter}]*+{letter}" for letter in map(re.escape, typed[:20]))
    return filter(re.compile(steps, re.IGNORECASE).match, names)


def first_uses(document: Document, names: Iterable[str]) -> dict[str, Span]:
    places = {}
    wanted = set(names)
    for piece, start in document.pieces():
        if not wanted:
            break
        if not wanted.isdisjoint(piece.atoms):
            for token in piece.tokens(start):
                if token.kind == "atom" and token.name in wanted:
                    places[token.name] = token.span
                    wanted.remove(token.name)
    return places


def written(document: Document, name: str) -> str:
    """In quotes if the document's dialect would misread the name, or warn about it."""
    if document.language == "decl":
        return name
    text = quote_atom(name, document.dialect)
    doubtful = not document.dialect_named and text == name and looks_glued(name)
    return f'"{name}"' if doubtful and glued_operators(name, document.atoms) else text


def spell_atom(document: Document, span: Span, name: str) -> Edit:
    return replacement(document, span, written(document, name))


def replacement(document: Document, span: Span, text: str) -> Edit:
    """Keeps `text` apart from the words around it: `F"a"` must not become `Fb`."""
    before = document.text[max(span.start - 1, 0) : span.start]
    after = document.text[span.end : span.end + 1]
    return Edit(span, " " * joins(before, text[0]) + text + " " * joins(text[-1], after))
