"""Reads one statement of a .ltlf file into a piece, split into its conjuncts."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.model import Notice, Span, Token
from ltlf_ls.syntax.parser.ambiguities import chain_warning, looks_glued
from ltlf_ls.syntax.parser.builder import Builder, MalformedError, too_deep
from ltlf_ls.syntax.parser.lalr import END, Parser, StuckError, load_table
from ltlf_ls.syntax.parser.lexicon import LABEL, MARK, SEMICOLON, Lexeme, Lexicon, label_word
from ltlf_ls.syntax.parser.scanner import scan
from ltlf_ls.syntax.pieces import OffMarks, Part, Piece, Tree


class FormulaPiece(Piece):
    lexemes: Sequence[Lexeme]
    starts: Sequence[int]
    comments: Sequence[Span]

    def span_of(self, index: int) -> Span:
        return Span(self.starts[index], self.starts[index] + self.lexemes[index].size)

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
            else:
                tokens.append(
                    Token(lexeme.kind, Span(start, end), lexeme.name, lexeme.op, lexeme.bounds)
                )
        if self.comments:
            tokens += [Token("comment", span.moved(base)) for span in self.comments]
            tokens.sort(key=lambda token: token.span)
        return [t for t in tokens if t.span.touches(within.moved(base))] if within else tokens


@cache
def _parser() -> Parser:
    return Parser(load_table(), Builder)


def read_statement(text: str, base: int, lexicon: Lexicon, doubting: bool) -> FormulaPiece:
    """`doubting` asks for the warnings that are due when no dialect is named."""
    lexemes, starts, comments, end, reach = scan(text, base, lexicon)
    piece = FormulaPiece()
    piece.source, piece.reach = text[base : base + end], reach
    piece.lexemes, piece.starts, piece.comments = lexemes, array("i", starts), comments or ()
    if not lexemes:
        return piece
    piece.span = Span(starts[0], starts[-1] + lexemes[-1].size)
    notices = _note_words(piece, doubting)
    terminals = [lexeme.terminal for lexeme in lexemes]
    if lexemes[-1].role == SEMICOLON:
        terminals.pop()
    if terminals and terminals != ["DIRECTIVE"]:
        builder = Builder(lexemes, starts, lexicon.dialect)
        try:
            tree = _parser().run([*terminals, END], builder)
            piece.parts = _split(piece, tree, builder)
        except StuckError as stuck:
            from ltlf_ls.syntax.parser.errors import explain

            notices = [explain(piece, stuck.index, lexicon)]
        except MalformedError as malformed:
            notices = [malformed.notice]
        else:
            piece.tree = tree
            if doubting and builder.chains:
                notices += filter(None, [chain_warning(piece, *run) for run in builder.chains])
        piece.broken = piece.tree is None
        if piece.broken:
            piece.unfolded = 0
    piece.notices = notices or ()
    return piece


def _note_words(piece: FormulaPiece, doubting: bool) -> list[Notice]:
    """Record what the rest of the file needs to know, even if the statement is broken."""
    atoms: list[str] = []
    suspects: list[str] = []
    notices = []
    leading = True
    for index, lexeme in enumerate(piece.lexemes):
        kind = lexeme.kind
        if kind == "punctuation":
            leading = False
            continue
        if kind == "atom":
            atoms.append(lexeme.name)
            if doubting and lexeme.text[0] in "FGX" and looks_glued(lexeme.name):
                suspects.append(lexeme.name)
        elif kind == "label":
            if leading:
                start = piece.starts[index]
                piece.label = lexeme.name
                piece.label_span = Span(start, start + len(label_word(lexeme.text)))
        elif kind == "directive":
            if lexeme.name:
                piece.directives = (*piece.directives[:9], (lexeme.name, piece.span_of(index)))
        else:
            if lexeme.steps:
                piece.unfolded += lexeme.steps
            if lexeme.strong_next and not piece.strong_next:
                piece.strong_next = piece.span_of(index)
        if lexeme.doubt:
            notices.append(Notice("warning", "dialect", piece.span_of(index), lexeme.doubt))
        if leading:
            leading = lexeme.role == MARK
    piece.atoms, piece.suspects = atoms, suspects or ()
    return notices


def _split(piece: FormulaPiece, root: Tree, builder: Builder) -> list[Part]:
    """Give each mark to the outermost conjunct or parenthesised group that starts after it."""
    marks = sorted(builder.marks, reverse=True)
    parts = []
    stack: list[tuple[Tree, OffMarks, bool]] = [(root, None, False)]
    while stack:
        tree, off, fixed = stack.pop()
        start, end = tree.start, tree.end
        whole = tree.written is not Op.AND
        first = tree.outer_start
        if builder.labelled is not None:
            start, end, whole, first = builder.starts[builder.labelled], tree.outer_end, True, 0
        while marks and first <= marks[-1][1] < start + whole:
            index = marks.pop()[0]
            piece.marked = True
            if piece.lexemes[index].text == "@off":
                off = (piece.span_of(index), off)
            else:
                fixed = True
        if not whole:
            stack += [(child, off, fixed) for child in reversed(tree.children)]
        elif tree.height > limits.MAX_DEPTH:
            raise too_deep(start, end)
        else:
            parts.append(Part(tree, start, end, off, fixed))
    if marks:
        raise MalformedError(_misplaced(piece, marks[-1][0]))
    return parts


def _misplaced(piece: FormulaPiece, index: int) -> Notice:
    mark = piece.lexemes[index].text
    if any(lexeme.role == LABEL for lexeme in piece.lexemes):
        message = f"A labelled statement is one conjunct, so `{mark}` goes before its label."
    else:
        message = f"`{mark}` goes before a whole conjunct. This is only a part of one."
    return Notice("error", "syntax", piece.span_of(index), message)
