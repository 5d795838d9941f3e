"""The warnings that one statement is enough for, and what it notes for the whole file's."""

from __future__ import annotations

from ltlf_ls.syntax.misreads import grouping, past, words
from ltlf_ls.syntax.misreads.quoted import is_comparison
from ltlf_ls.syntax.model import Notice
from ltlf_ls.syntax.parser.forms import Statement
from ltlf_ls.syntax.parser.piece import FormulaPiece


def note_misreads(piece: FormulaPiece, statement: Statement, doubting: bool) -> None:
    """`doubting`: the file names no dialect. One that does has said how it is to be read."""
    suspects: list[str] = []
    notices: list[Notice] = []
    for lexeme in set(piece.lexemes):
        if lexeme.kind == "atom":
            if (lexeme.name != lexeme.text and is_comparison(lexeme.name)) or (
                doubting and words.is_suspect(lexeme.text)
            ):
                suspects.append(lexeme.name)
        elif doubting and not piece.broken:
            if lexeme.text == "=" and lexeme.terminal == "BINARY":
                piece.equations = piece.spans_of(lexeme)
            elif lexeme.kind == "label" and lexeme.text[-1] == "=":
                suspects.append(lexeme.text)
            elif lexeme.text in words.SIGNS:
                notices += words.sign_warnings(piece, lexeme, statement.dialect)
    if doubting and piece.comments:
        notices += words.preprocessor_warnings(piece)
    if doubting and piece.tree:
        notices += grouping.warnings(piece, statement)
        notices += past.warnings(piece)
        notices += words.statement_warnings(piece)
    if suspects:
        piece.suspects = suspects
    if notices:
        piece.notices = sorted([*piece.notices, *notices], key=lambda notice: notice.span)
