"""The warnings that one statement is enough for, and what it notes for the whole file's."""

from __future__ import annotations

import re

from ltlf_ls.syntax.misreads import grouping, past, words
from ltlf_ls.syntax.misreads.quoted import is_comparison
from ltlf_ls.syntax.model import Notice
from ltlf_ls.syntax.parser.forms import Statement
from ltlf_ls.syntax.parser.piece import FormulaPiece

CONTINUED = "\n"
"""Among a declaration's suspects, if the next line is indented as though it went on."""
_VARIABLES = ("@input", "@output", "@var")


def note_misreads(piece: FormulaPiece, statement: Statement) -> None:
    """A file that names a dialect has said how it is to be read, so it gets few of these."""
    doubting = piece.doubting
    suspects: list[str] = []
    notices: list[Notice] = []
    looks_back = False
    for lexeme in set(piece.lexemes):
        if lexeme.kind == "atom":
            quoted = lexeme.name != lexeme.text and is_comparison(lexeme.name)
            if quoted or (doubting and words.is_suspect(lexeme.text)):
                suspects.append(lexeme.name)
        elif lexeme.kind == "punctuation" or piece.broken or not doubting:
            continue
        elif lexeme.op in past.OPERATORS:
            looks_back = True
        elif lexeme.text in words.SIGNS:
            notices += words.sign_warnings(piece, lexeme, statement.dialect)
        elif lexeme.text in ("0", "1"):
            notices += words.digit_warnings(piece, lexeme)
        elif lexeme.text == "=" and lexeme.terminal == "BINARY":
            piece.equations = piece.spans_of(lexeme)
        elif lexeme.kind == "label" and lexeme.text[-1] == "=":
            suspects.append(lexeme.text)
    if doubting and piece.comments:
        notices += words.preprocessor_warnings(piece)
    if doubting and piece.tree:
        if statement.chains or statement.mixed:
            notices += grouping.warnings(piece, statement)
        if looks_back:
            notices += past.warnings(piece)
        if statement.lexemes[-1].kind == "atom" and not piece.declares:
            notices += words.last_word_warnings(piece, len(statement.lexemes) - 1)
    if (
        piece.declared
        and piece.declares in _VARIABLES
        and re.search(r"[\r\n][ \t]+\Z", piece.source)
    ):
        suspects.append(CONTINUED)
    if suspects:
        piece.suspects = suspects
    if notices:
        piece.notices = sorted([*piece.notices, *notices], key=lambda notice: notice.span)
