"""Reads one statement of a .ltlf file into a piece, split into its conjuncts."""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections import defaultdict

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.misreads.statement import note_misreads
from ltlf_ls.syntax.model import Notice, ReadError, Span
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.parser.forms import Statement, too_deep
from ltlf_ls.syntax.parser.habits import foreign_comment
from ltlf_ls.syntax.parser.lalr import StuckError
from ltlf_ls.syntax.parser.lexemes import DECLARING, MARK, SEMICOLON, Lexeme
from ltlf_ls.syntax.parser.lexicon import Lexicon, label_word
from ltlf_ls.syntax.parser.operators import at_last_step
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.parser.scanner import scan
from ltlf_ls.syntax.parser.shapes import parse_statement
from ltlf_ls.syntax.pieces import OffMarks, StatementPart, Tree
from ltlf_ls.syntax.run_lines import as_part, read_run_line


def read_statement(text: str, base: int, lexicon: Lexicon, doubting: bool) -> FormulaPiece:
    """`doubting` asks for the warnings that are due when no dialect is named."""
    lexemes, starts, comments, end, reach = scan(text, base, lexicon)
    piece = FormulaPiece()
    piece.source, piece.reach = text[base : base + end], reach
    piece.lexemes, piece.starts, piece.comments = lexemes, array("i", starts), comments or ()
    statement = Statement(lexemes, starts, lexicon.dialect)
    if lexemes:
        piece.span = Span(starts[0], starts[-1] + lexemes[-1].size)
        if lexemes[-1].role == SEMICOLON:
            statement = Statement(lexemes[:-1], starts[:-1], lexicon.dialect)
        if len(statement.lexemes) > (lexemes[0].terminal == "DIRECTIVE"):
            _parse(piece, statement, lexicon)
        elif lexemes[0].is_run_line:
            piece.run_line = read_run_line(lexemes[0].text), as_part(lexemes[0].text, starts[0])
        _note_words(piece)
    if comments:
        foreign = [foreign_comment(piece.source, span) for span in comments]
        piece.notices = [*piece.notices, *filter(None, foreign)]
    piece.doubting = doubting
    note_misreads(piece, statement)
    return piece


def _parse(piece: FormulaPiece, statement: Statement, lexicon: Lexicon) -> None:
    try:
        if (last := statement.lexemes[-1]).problem == limits.TOO_DEEP:
            raise too_deep(statement.starts[0], statement.starts[-1] + last.size)
        tree = parse_statement(statement)
        if statement.declared and statement.marks:
            at, _, text = statement.marks[0]
            raise _misplaced(at, text, f"`{text}` goes before a conjunct, not in a declaration.")
        parts = [] if statement.declared else _split(piece, tree, statement)
    except StuckError as stuck:
        from ltlf_ls.syntax.parser.errors import explain

        piece.broken, piece.notices = True, [explain(piece, stuck.index, lexicon)]
        return
    except ReadError as malformed:
        piece.broken, piece.notices = True, [malformed.notice]
        return
    piece.tree = tree
    if statement.question:
        piece.question = statement.question, parts[0]
    else:
        piece.parts = parts
    if statement.has_forms:
        piece.unresolved, piece.declared = True, statement.declared
    if statement.bound:
        _note_parameters(piece, statement)


def _note_parameters(piece: FormulaPiece, statement: Statement) -> None:
    lexemes = list(piece.lexemes)
    binders: dict[int, int] = {}
    uses = defaultdict(list)
    for index, lexeme in enumerate(lexemes):
        if lexeme.kind == "atom":
            uses[lexeme.name].append(index)
    for name, scope in statement.bound:
        indices = uses[name.text]
        first, last = (bisect_left(indices, at, key=piece.starts.__getitem__) for at in scope)
        for index in [bisect_left(piece.starts, name.span.start), *indices[first:last]]:
            lexemes[index] = lexemes[index].but(kind="parameter")
            binders.setdefault(piece.starts[index], name.span.start)
        if first == last and not statement.declared:
            message = f"{shown(name.text)} is never used, so every case of this is the same."
            piece.notices = [*piece.notices, Notice("warning", "unused-name", name.span, message)]
        del indices[first:last]
    piece.lexemes, piece.binders = lexemes, binders


def _note_words(piece: FormulaPiece) -> None:
    """Record what the rest of the file needs to know, even if the statement is broken."""
    atoms: list[str] = []
    calls: list[str] = []
    doubts = []
    leading = True
    for index, lexeme in enumerate(piece.lexemes):
        kind = lexeme.kind
        if kind == "punctuation":
            leading = False
            continue
        if kind == "atom":
            atoms.append(lexeme.name)
        elif kind == "label":
            if leading:
                start = piece.starts[index]
                piece.label = lexeme.name
                piece.label_span = Span(start, start + len(label_word(lexeme.text)))
        elif kind == "directive":
            if lexeme.name:
                piece.directives = (*piece.directives[:9], (lexeme.name, piece.span_of(index)))
            elif leading and lexeme.terminal in DECLARING:
                piece.declares, piece.unresolved = lexeme.text, True
        elif lexeme.terminal == "CALL" and kind != "parameter":
            calls.append(lexeme.text)
        if lexeme.steps or lexeme.strong_next or lexeme.text == "=":
            _note_operator(piece, index, lexeme)
        if lexeme.compares:
            piece.compares = True
        if lexeme.doubt and not piece.broken:
            doubts.append(Notice("warning", "dialect", piece.span_of(index), lexeme.doubt))
        if leading:
            leading = lexeme.role == MARK
    piece.atoms, piece.calls = atoms, calls or ()
    if doubts:
        piece.notices = [*piece.notices, *doubts]


def _note_operator(piece: FormulaPiece, index: int, lexeme: Lexeme) -> None:
    if lexeme.steps and not piece.broken:
        piece.unfolded += lexeme.steps
    if lexeme.strong_next and not piece.strong_next:
        piece.strong_next = piece.span_of(index)
    if lexeme.text == "=":
        beside = piece.lexemes[max(index - 1, 0) : index + 2]
        piece.compares |= any(other.kind == "number" for other in beside)


def _split(piece: FormulaPiece, root: Tree, statement: Statement) -> list[StatementPart]:
    """Give each mark to the outermost conjunct or parenthesised group that starts after it."""
    marks = sorted(statement.marks, reverse=True)
    parts = []
    stack: list[tuple[Tree, OffMarks, bool]] = [(root, None, False)]
    while stack:
        tree, off, fixed = stack.pop()
        start, end = tree.start, tree.end
        whole = tree.written is not Op.AND
        first = tree.outer_start
        if statement.labelled is not None:
            start, end, whole, first = statement.labelled, tree.outer_end, True, 0
        elif statement.question:
            whole, first = True, 0
        while marks and first <= marks[-1][1] < start + whole:
            at, _, text = marks.pop()
            piece.marked = True
            if text == "@off":
                off = (Span(at, at + len(text)), off)
            elif statement.question:
                raise _misplaced(at, text, f"`@{statement.question}` is checked, not assumed.")
            else:
                fixed = True
        if not whole:
            stack += [(child, off, fixed) for child in reversed(tree.children)]
        elif tree.height > limits.MAX_DEPTH:
            raise too_deep(start, end)
        else:
            tree = at_last_step(tree) if statement.dialect.at_last_step else tree
            parts.append(StatementPart(tree, start, end, off, fixed))
    if marks:
        at, _, text = marks[-1]
        if statement.labelled is not None:
            message = f"A labelled statement is one conjunct, so `{text}` goes before its label."
        else:
            message = f"`{text}` goes before a whole conjunct. This is only a part of one."
        raise _misplaced(at, text, message)
    return parts


def _misplaced(at: int, text: str, message: str) -> ReadError:
    return ReadError(Span(at, at + len(text)), message)
