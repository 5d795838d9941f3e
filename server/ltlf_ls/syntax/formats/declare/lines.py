"""Reads one line of a Declare model, as RuM and Declare4Py write them, into a piece."""

from __future__ import annotations

import re
from functools import cache

from ltlf_ls.logic.formula import Op, atom
from ltlf_ls.logic.templates import TEMPLATES, Template
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.lines import LINE_END
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span, Token
from ltlf_ls.syntax.names import (
    SPACES,
    clean_name,
    find_template,
    shown,
    suggestion,
    template_count,
)
from ltlf_ls.syntax.pieces import Part, Piece, Tree

OFF = "# @off"  # Other tools see a comment.

_CONDITION = (
    "This constraint has a data or time condition, which cannot be checked here, so it is left out."
)


@cache
def _constraint() -> re.Pattern[str]:
    return re.compile(rf"([^\[\]|:]*+)\[(.*?)\][{SPACES}]*+([|#].*)?")


def _keyword(line: str) -> str:
    for word in ("activity", "bind"):
        if line[: len(word)].lower() == word and line[len(word) :][:1] in SPACES:
            return word
    return ""


class LinePiece(Piece):
    words: list[Token]

    def tokens(self, base: int, within: Span | None = None) -> list[Token]:
        words = [token for token in self.words if not within or token.span.touches(within)]
        return [token._replace(span=token.span.moved(base)) for token in words]


class _BadLineError(Exception):
    def __init__(self, span: Span, message: str, *fixes: Fix, code: str = "syntax") -> None:
        self.notice = Notice("error", code, span, message, fixes)


def read_line(text: str, base: int) -> LinePiece:
    ending = LINE_END.search(text, base)
    piece = LinePiece()
    piece.source = text[base : ending.end() if ending else len(text)]
    piece.reach = len(piece.source)
    piece.words = []
    span = _trim(piece.source, 0, ending.start() - base if ending else piece.reach)
    if piece.source.startswith("#", span.start):
        _read_comment(piece, span)
    elif span.start < span.end:
        piece.span = span
        try:
            _read_statement(piece, span)
        except _BadLineError as bad:
            piece.broken, piece.notices = True, [bad.notice]
    piece.atoms = [token.name for token in piece.words if token.kind == "atom"]
    return piece


def _trim(source: str, start: int, end: int) -> Span:
    text = source[start:end].lstrip(SPACES)
    start = end - len(text)
    return Span(start, start + len(text.rstrip(SPACES)))


def _read_comment(piece: LinePiece, span: Span) -> None:
    word = _trim(piece.source, span.start + 1, span.end).start
    if re.match(r"@off\b", piece.source[word : word + 5]):
        mark = Span(span.start, word + 4)
        try:
            _read_constraint(piece, _trim(piece.source, mark.end, span.end), mark)
        except _BadLineError:
            pass
        else:
            piece.span, piece.marked = span, True
            piece.words.insert(0, Token("directive", mark))
            return
    piece.words = [Token("comment", span)]


def _read_statement(piece: LinePiece, span: Span) -> None:
    source, line = piece.source, span.of(piece.source)
    if keyword := _keyword(line):
        start, end = span.start + len(keyword), span.end
        piece.words.append(Token("keyword", Span(span.start, start)))
        if keyword == "bind":
            # Activities and attributes may hold a colon too, but then no space follows it.
            colon = re.compile(rf":(?:[{SPACES}]|$)").search(source, *span)
            end = colon.start() if colon else source.find(":", *span)
            if end < 0:
                raise _BadLineError(span, "Write this as `bind ACTIVITY: ATTRIBUTE, ...`.")
        piece.words.append(_activity(source, _trim(source, start, end)))
        if end < span.end:
            piece.words.append(Token("data", Span(end, span.end)))
    elif line.startswith(("@off", "@fixed")):
        raise _misplaced_mark(span.start, line)
    elif line.startswith("//"):
        slashes = Span(span.start, span.start + 2)
        fix = Fix("Change to #", (Edit(slashes, "#"),))
        raise _BadLineError(slashes, "In a Declare model, a comment begins with `#`.", fix)
    elif ":" in line.partition("[")[0] and not _names_a_template(line):
        piece.words.append(Token("data", span))
    else:
        _read_constraint(piece, span, None)


def _misplaced_mark(start: int, line: str) -> _BadLineError:
    if line.startswith("@fixed"):
        message = "`@fixed` is for .ltlf files: no Declare tool could read it."
        return _BadLineError(Span(start, start + len("@fixed")), message)
    span = Span(start, start + len("@off"))
    fix = Fix(f"Change to {OFF}", (Edit(span, OFF),))
    return _BadLineError(span, f"Write `{OFF}` here, so that other tools see a comment.", fix)


def _names_a_template(line: str) -> bool:
    """A mistyped or labelled constraint must not pass for `attribute: values`."""
    found = re.fullmatch(r"([^\[(]*+)(?:(\[.*\])[^\w\]]*+|\(.*\))", line.partition("|")[0].rstrip())
    if not found:
        return False
    name = found[1].rpartition(":")[2].strip()
    return bool(suggestion(name, TEMPLATES) if found[2] else find_template(name)[0])


def _activity(source: str, span: Span) -> Token:
    name = clean_name(span.of(source))
    if not name:
        raise _BadLineError(span, "An activity's name is missing.")
    return Token("atom", span, name)


def _read_constraint(piece: LinePiece, line: Span, off: Span | None) -> None:
    source = piece.source
    found = _constraint().fullmatch(source, *line)
    if not found:
        raise _BadLineError(line, _why_no_constraint(line.of(source)))
    title = _trim(source, *found.span(1))
    template, count = _template(title.of(source), title)
    activities = [_activity(source, span) for span in _arguments(source, found, template)]
    leaves = [Tree(atom(token.name), *token.span) for token in activities]
    formula = template(*[leaf.formula for leaf in leaves], count=count)
    close = found.end(2) + 1
    piece.words = [
        Token("template", title, template.name, Op.TEMPLATE, formula.bounds),
        *activities,
    ]
    rest = source[close : line.end]
    beyond = rest.lstrip("|" + SPACES)
    if beyond and beyond[0] != "#":
        piece.words.append(Token("data", _trim(source, close, line.end)))
        if not off:
            piece.left_out = True
            piece.notices = [Notice("warning", "left-out", line, _CONDITION)]
        return
    if beyond:
        piece.words.append(Token("comment", Span(line.end - len(beyond), line.end)))
    piece.tree = Tree(formula, title.start, close, leaves, title, count)
    piece.parts = [Part(piece.tree, title.start, close, off and (off, None), False)]
    piece.unfolded = count if template.counted else 0


def _why_no_constraint(line: str) -> str:
    head, bracket, rest = line.partition("[")
    if bracket and ":" in head:
        return "A constraint in a Declare model has no label: begin the line with its template."
    if bracket and find_template(head)[0]:
        if "]" not in rest:
            return "This `[` is never closed: `]` is missing."
        return "After `]` come only conditions, each after a `|`, or a `#` comment."
    if find_template(line.partition("(")[0])[0]:
        return "A constraint's activities go in square brackets: `Response[a, b]`."
    return (
        "Expected a constraint such as `Response[a, b] | | |`, or `activity NAME`,"
        " `bind ACTIVITY: ATTRIBUTES` or `ATTRIBUTE: VALUES`."
    )


def _template(written: str, span: Span) -> tuple[Template, int]:
    template, digits = find_template(written)
    if template is None:
        message = f"Unknown template {shown(written)}." if written else "A template is missing."
        close = suggestion(written.rstrip("0123456789"), [t.title for t in TEMPLATES.values()])
        if not close:
            raise _BadLineError(span, message, code="unknown-template")
        close += digits
        fix = Fix(f"Change to {close}", (Edit(span, close),))
        raise _BadLineError(
            span, f"{message} Did you mean {shown(close)}?", fix, code="unknown-template"
        )
    if digits and not template.counted:
        raise _BadLineError(span, f"`{template.title}` takes no count.")
    count = template_count(digits)
    if count > limits.MAX_DEPTH:
        message = f"This count is too large: the limit is {limits.MAX_DEPTH:,}."
        raise _BadLineError(span, message, code="limit")
    return template, count


def _arguments(source: str, found: re.Match[str], template: Template) -> list[Span]:
    inside = Span(*found.span(2))
    if (
        "]" in found[2]
        and find_template(found[2].partition("]")[2].partition("[")[0].strip(",;& "))[0]
    ):
        raise _BadLineError(inside, "Put each constraint on a line of its own.")
    names = found[2].split(",")
    if len(names) != template.arity:
        wanted = "one activity" if template.arity == 1 else "two activities"
        message = f"`{template.title}` takes {wanted}, not {len(names)}."
        if len(names) > template.arity:
            message += " An activity's name cannot hold a comma."
        raise _BadLineError(inside, message)
    spans, start = [], inside.start
    for name in names:
        spans.append(_trim(source, start, start + len(name)))
        start += len(name) + 1
    return spans
