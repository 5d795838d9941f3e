"""The way in for a whole file: picks its reader, and gives a document for each component."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from ltlf_ls.syntax import limits
from ltlf_ls.syntax.document import Document, assemble, parse
from ltlf_ls.syntax.formats.foreign import (
    FOREIGN_TABLE,
    foreign_json,
    foreign_notice,
    looks_like_json,
)
from ltlf_ls.syntax.model import Language, Notice, ReadError, Span
from ltlf_ls.syntax.pieces import Linked, Piece

_HEADER = 200  # characters in which MINERful's CSV names its Template column


class Component(NamedTuple):
    """A specification of its own. Only a FRET export has several, and names for them."""

    name: str | None
    document: Document


def read_components(
    text: str, language: Language = "ltlf", dialect: str | None = None, step: Fraction | None = None
) -> list[Component]:
    """At least one. `language` is what the file's name suggests, and the content overrules it.

    `step` is in seconds, for FRET's durations. Raises `ValueError` if there is no such dialect.
    """
    if len(text) > limits.MAX_SIZE:
        return [Component(None, parse(text, dialect=dialect))]
    braces_are_atoms = dialect == "black" or "@dialect black" in text
    if language in ("fret", "minerful") and (formulas := _as_formulas(text, dialect)):
        return [Component(None, formulas)]
    if language == "fret" or (looks_like_json(text) and not braces_are_atoms):
        return _read_json(text, step)
    if language == "minerful" or "emplate" in text[:_HEADER]:
        from ltlf_ls.syntax.formats.minerful import is_csv_model, read_csv_model

        if is_csv_model(text):
            return [Component(None, read_csv_model(text))]
        if language == "minerful":
            return _unread(text, foreign_notice(text, FOREIGN_TABLE))
    return [Component(None, parse(text, language, dialect))]


def _as_formulas(text: str, dialect: str | None) -> Document | None:
    """A file of plain formulas is read as that, even if its name ends in .json or .csv."""
    if looks_like_json(text) or "emplate" in text[:_HEADER]:
        return None
    document = parse(text, dialect=dialect)
    operators = any(conjunct.formula.args for conjunct in document.conjuncts)
    return document if operators and document.valid else None


def _read_json(text: str, step: Fraction | None) -> list[Component]:
    from ltlf_ls.syntax.formats.fret.export import size_of
    from ltlf_ls.syntax.formats.json_text import read_json

    try:
        root = read_json(text)
    except ReadError as error:
        return _unread(text, error.notice)
    if size := size_of(root):
        from ltlf_ls.syntax.formats.fret.documents import read_export

        if size > limits.MAX_CONJUNCTS:
            return _unread(text, Notice("error", "limit", Span(0, 0), limits.TOO_MANY))
        return [Component(*found) for found in read_export(text, root, step)]
    from ltlf_ls.syntax.formats.minerful import is_json_model, read_json_model

    if is_json_model(root):
        return [Component(None, read_json_model(text, root))]
    return _unread(text, foreign_notice(text, foreign_json(text)))


def _unread(text: str, notice: Notice) -> list[Component]:
    piece = Piece()
    piece.source, piece.notices = text, [notice]
    return [Component(None, assemble("fret", [piece], Linked({}, {})))]
