"""Reads one line of a Declare model, as RuM and Declare4Py write them, into a piece."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ltlf_ls.logic.formula import Op, atom
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.syntax import run_lines
from ltlf_ls.syntax.formats.declare import declarations
from ltlf_ls.syntax.formats.declare.conditions import Comparison, Use, comparisons, mentions, use_of
from ltlf_ls.syntax.formats.declare.constraints import (
    Written,
    known_template,
    read_head,
    with_conditions,
)
from ltlf_ls.syntax.formats.declare.declarations import Activities, Binding, DomainLine
from ltlf_ls.syntax.formats.declare.words import Mention, trim
from ltlf_ls.syntax.lines import LINE_END
from ltlf_ls.syntax.model import Notice, ReadError, Span, Token, change_to
from ltlf_ls.syntax.names import SPACES, suggestion
from ltlf_ls.syntax.pieces import OffMarks, Piece, StatementPart, Tree

# `Order #2` is a name, so in a declaration a comment's `#` stands alone.
_COMMENT = re.compile(r"(?<=\s)#(?!\S)")


class LinePiece(Piece):
    """A constraint with conditions has no formula until `linking` gives it one."""

    words: list[Token]
    says: Written | Activities | Binding | DomainLine | None = None
    off: OffMarks = None
    comparisons: Sequence[Comparison] = ()
    uses: Sequence[Use] = ()
    attributes: tuple[str, ...] = ()
    """Those that the comparisons name, each once."""
    related: Sequence[str] = ()
    """Those of the activation that the target's condition names."""
    linked: tuple[object, LinePiece] | None = None
    """What `linking` last made of it, and in which context. Only a cache."""

    def mentions(self) -> list[Mention]:
        match self.says:
            case Binding(attributes=attributes):
                return attributes
            case DomainLine() as line:
                return [*line.attributes, *declarations.listed_values(self.source, line)]
        return [mention for comparison in self.comparisons for mention in mentions(comparison)]


def read_line(text: str, base: int) -> LinePiece:
    ending = LINE_END.search(text, base)
    piece = LinePiece()
    piece.source = text[base : ending.end() if ending else len(text)]
    piece.reach = len(piece.source)
    piece.words = []
    span = trim(piece.source, 0, ending.start() - base if ending else piece.reach)
    if piece.source.startswith("#", span.start):
        _read_comment(piece, span)
    elif span.start < span.end:
        piece.span = span
        try:
            _read_statement(piece, span)
        except ReadError as bad:
            piece.broken, piece.notices = True, [bad.notice]
    piece.atoms = [token.name for token in piece.words if token.kind == "atom"]
    return piece


def _keyword(line: str) -> str:
    for word in ("activity", "bind"):
        if line[: len(word)].lower() == word and line[len(word) :][:1] in SPACES:
            return word
    return ""


def _read_comment(piece: LinePiece, span: Span) -> None:
    word = trim(piece.source, span.start + 1, span.end).start
    if re.match(r"@off\b", piece.source[word : word + 5]):
        mark = Span(span.start, word + 4)
        try:
            _read_constraint(piece, trim(piece.source, mark.end, span.end), (mark, None))
        except ReadError:
            pass
        else:
            piece.span, piece.marked, piece.notices = span, True, ()
            piece.words.insert(0, Token("directive", mark))
            return
    piece.words = [Token("comment", span)]
    if found := re.compile(run_lines.PATTERN).match(piece.source, word, span.end):
        _read_run_line(piece, span, Span(*found.span()))


def _read_run_line(piece: LinePiece, whole: Span, span: Span) -> None:
    text = span.of(piece.source)
    try:
        piece.run_line = run_lines.read_run_line(text), run_lines.as_part(text, span.start)
    except ValueError as mistake:
        # It may be a mere comment, but a test that is not run must not pass unnoticed.
        piece.notices = [Notice("warning", "syntax", span, f"{mistake} This line is not checked.")]
        return
    mark, path = run_lines.tokens_of(text, span.start)
    piece.span, piece.words = whole, [mark._replace(span=Span(whole.start, mark.span.end)), path]
    if span.end < whole.end:
        piece.words.append(Token("comment", trim(piece.source, span.end, whole.end)))


def _read_statement(piece: LinePiece, span: Span) -> None:
    line = span.of(piece.source)
    if line.startswith(("@off", "@fixed", "@accept", "@reject")):
        raise _misplaced_mark(span.start, line)
    if slashes := re.match(r"/+", line):
        mark = Span(span.start, span.start + slashes.end())
        fix = change_to(mark, "#")
        raise ReadError(mark, "In a Declare model, a comment begins with `#`.", fix)
    keyword = _keyword(line)
    if keyword or (":" in line.partition("[")[0] and not _names_a_template(line)):
        _read_declaration(piece, span, keyword)
    else:
        _read_constraint(piece, span, None)


def _read_declaration(piece: LinePiece, whole: Span, keyword: str) -> None:
    source, comment = piece.source, _COMMENT.search(piece.source, *whole)
    line = trim(source, whole.start, comment.start()) if comment else whole
    start = line.start + len(keyword)
    if keyword:
        piece.words.append(Token("keyword", Span(line.start, start)))
    if keyword == "activity":
        piece.says = declarations.read_activities(source, Span(start, line.end))
        piece.words += piece.says.names
    elif keyword == "bind":
        piece.says = declarations.read_binding(source, line, start)
        activities = piece.says.activities
        piece.words += [*activities, Token("data", trim(source, activities[-1].span.end, line.end))]
    else:
        piece.says = declarations.read_domain(source, line)
        piece.words.append(Token("data", line))
    if comment:
        piece.words.append(Token("comment", Span(comment.start(), whole.end)))


def _misplaced_mark(start: int, line: str) -> ReadError:
    if line.startswith("@fixed"):
        message = "`@fixed` is for .ltlf files: no Declare tool could read it."
        return ReadError(Span(start, start + len("@fixed")), message)
    word = "@off" if line.startswith("@off") else line[: len("@accept")]
    span = Span(start, start + len(word))
    fix = change_to(span, f"# {word}")
    return ReadError(span, f"Write `# {word}` here, so that other tools see a comment.", fix)


def _names_a_template(line: str) -> bool:
    """A mistyped or labelled constraint must not pass for `attribute: values`."""
    found = re.fullmatch(r"([^\[(]*+)(?:(\[.*\])[^\w\]]*+|\(.*\))", line.partition("|")[0].rstrip())
    if not found:
        return False
    name = found[1].rpartition(":")[2].strip()
    return bool(known_template(name)[0] or (found[2] and suggestion(name, TEMPLATES)))


def _read_constraint(piece: LinePiece, line: Span, off: OffMarks) -> None:
    source = piece.source
    head = read_head(source, line)
    leaves = [Tree(atom(token.name), *token.span) for token in head.activities]
    formula = head.template(*[leaf.formula for leaf in leaves], count=head.times)
    title = Token("template", head.title, formula.name, Op.TEMPLATE, formula.bounds)
    piece.words = [title, *head.activities]
    if source[head.close : head.comment].strip("|" + SPACES):
        piece.words.append(Token("data", trim(source, head.close, head.comment)))
    if head.comment < line.end:
        piece.words.append(Token("comment", Span(head.comment, line.end)))

    written, piece.notices = with_conditions(source, head)
    piece.says, piece.off = written, off
    piece.unfolded = head.times if head.template.counted else 0
    if slots := [slot for slot in (written.activation, written.target) if slot]:
        piece.comparisons = [found for slot in slots for found in comparisons(slot.condition)]
        piece.uses = [use_of(found) for found in piece.comparisons]
        named = [name for use in piece.uses for name in use.attributes]
        piece.attributes = tuple(dict.fromkeys(named))
        if written.target:
            asked = [
                it for found in comparisons(written.target.condition) for it in found.attributes
            ]
            piece.related = list({it.name for it in asked if it.event == "A"})
    elif not written.time:
        piece.tree = Tree(formula, head.title.start, head.close, leaves, head.title, head.times)
        piece.parts = [StatementPart(piece.tree, head.title.start, head.close, off, False)]
