"""Lays a document out by changing only the space between its tokens.

The author's line breaks stay. The only ones added begin a statement, or a conjunct of a
conjunction that is too long for one line.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ltlf_ls.syntax.document import Document, statement_of
from ltlf_ls.syntax.lines import LINE_END, line_ending
from ltlf_ls.syntax.model import Span, Token
from ltlf_ls.syntax.names import SPACES
from ltlf_ls.syntax.parser.lexemes import OVERLINES
from ltlf_ls.syntax.pieces import Piece
from ltlf_ls.syntax.views import Node, Statement

WIDTH = 100
_INDENT = 4
_NOTHING_AFTER = ("(", "[", "{", "..")
_NOTHING_BEFORE = (")", "]", "}", "[", "..", ",", ";", ":")
_OPERANDS = ("atom", "constant", "number", "parameter")
_CALLED = ("atom", "parameter", "template")
_MAX_LEVELS = 8  # Generated files nest by the hundred.


class _Item(NamedTuple):
    """Text that is written as it stands, and what goes before it."""

    span: Span
    text: str
    space: str = " "
    """If it stays on the same line."""
    indent: int = 0
    """If it begins one."""
    wraps: bool = False
    begins_statement: bool = False


class _Layout(NamedTuple):
    ending: str
    text: str
    """Of a piece's statement."""
    comments: list[Token]
    """Those outside the statement, with offsets from the start of the piece."""


# An edit keeps the pieces it does not reach, so formatting on every save redoes few.
_layouts: WeakKeyDictionary[Piece, _Layout] = WeakKeyDictionary()


def format_document(document: Document) -> str:
    text = document.text
    if document.refusal:
        return text
    ending = line_ending(text)
    items = list(_items(document, ending))
    if not items:
        return ""
    # A comment that is never closed would take the last line end in, each time.
    last = document.token_at(len(text))
    if last and last.kind == "error" and text.startswith("/*", last.span.start):
        return _joined(text, items, ending)
    final = LINE_END.search(text, items[-1].span.end)
    return _joined(text, items, ending) + (final[0] if final else ending)


def _joined(text: str, items: list[_Item], ending: str) -> str:
    chunks: list[str] = []
    done, line_has_statement = items[0].span.start, False
    for item in items:
        breaks = LINE_END.findall(text, done, item.span.start)
        if breaks or item.wraps or (item.begins_statement and line_has_statement):
            chunks.append((breaks[0] * len(breaks[:2]) if breaks else ending) + " " * item.indent)
            line_has_statement = False
        else:
            chunks.append(item.space)
        chunks.append(item.text)
        line_has_statement = line_has_statement or not _is_comment(item.text)
        done = item.span.end
    return "".join(chunks[1:])


def _is_comment(text: str) -> bool:
    return text.startswith(("#", "//", "/*", "--"))


def _items(document: Document, ending: str) -> Iterator[_Item]:
    """One for each statement, and one for each comment outside a statement."""
    for piece, at in document.pieces():
        layout = _layouts.get(piece)
        if layout is None or layout.ending != ending:
            layout = _layouts[piece] = _lay_out(document, piece, ending)
        items = [
            _comment(document.text, token._replace(span=token.span.moved(at)))
            for token in layout.comments
        ]
        if piece.span:
            items.append(_Item(piece.span.moved(at), layout.text, begins_statement=True))
        yield from sorted(items)


def _lay_out(document: Document, piece: Piece, ending: str) -> _Layout:
    text, tokens, statement = piece.source, piece.tokens(0), statement_of(piece, 0)
    if statement is None:
        return _Layout(ending, "", tokens)
    starts = [token.span.start for token in tokens]
    first, last = (bisect_left(starts, offset) for offset in statement.span)
    if statement.broken or any(notice.severity == "error" for notice in piece.notices):
        written = statement.span.of(text)
    elif document.language == "decl":
        written = _declare_line(text, statement, tokens[first:last])
    else:
        written = _joined(text, _statement(text, statement, tokens[first:last]), ending)
    return _Layout(ending, written, tokens[:first] + tokens[last:])


def _comment(text: str, token: Token, indent: int = 0) -> _Item:
    """The spaces before it stay, since authors line their comments up."""
    start = token.span.start
    while start and text[start - 1] == " ":
        start -= 1
    space = " " * max(token.span.start - start, 1)
    return _Item(token.span, token.span.of(text).rstrip(SPACES), space, indent)


def _declare_line(text: str, statement: Statement, tokens: list[Token]) -> str:
    start, end = statement.span
    if tokens[0].kind == "keyword":
        return f"{tokens[0].span.of(text)} {text[tokens[1].span.start : end]}"
    title = next((token.span for token in tokens if token.kind == "template"), None)
    if title is None:
        return text[start:end]
    activities = [token.span for token in tokens if token.kind == "atom"]
    rest = text[text.index("]", activities[-1].end) + 1 : end].lstrip(SPACES)
    inside = ", ".join(span.of(text) for span in activities)
    return f"{text[start : title.end]}[{inside}]{' ' * bool(rest)}{rest}"


def _statement(text: str, statement: Statement, tokens: list[Token]) -> list[_Item]:
    code = [token for token in tokens if token.kind != "comment"]
    words = [token.span.of(text) for token in code]
    if code[0].kind == "directive" and code[0].name:
        words[0] = f"@dialect {code[0].name}"
    spaces = _spaces(code, words)
    starts = [token.span.start for token in code]
    columns = [0, *accumulate(len(space + word) for space, word in zip(spaces, words, strict=True))]
    wraps, top, grouping = _conjunctions(statement, starts, columns)
    items: dict[int, _Item] = {}
    depth = 0
    in_formula = False
    for index, (token, word) in enumerate(zip(code, words, strict=True)):
        depth -= word in (")", "}") and index not in grouping
        level = depth + 1 if statement.label else max(depth, token.span.start not in top)
        indent = _INDENT * min(level, _MAX_LEVELS) if in_formula else 0
        items[token.span.start] = _Item(
            token.span, word, spaces[index], indent, token.span.start in wraps
        )
        depth += word in ("(", "{") and index not in grouping
        in_formula = in_formula or token.kind != "directive"
    return _with_comments(text, tokens, items)


def _with_comments(text: str, tokens: list[Token], items: dict[int, _Item]) -> list[_Item]:
    """A comment is indented like the code after it."""
    result: list[_Item] = []
    for token in reversed(tokens):
        if token.kind == "comment":
            result[-1] = result[-1]._replace(space=result[-1].space or " ")
            result.append(_comment(text, token, result[-1].indent))
        else:
            result.append(items[token.span.start])
    return result[::-1]


def _spaces(code: list[Token], words: list[str]) -> list[str]:
    """What goes before each token."""
    spaces, brackets = [""], []
    complete = False  # whether an operand has just ended
    for (left, before), (right, after) in pairwise(zip(code, words, strict=True)):
        prefix = left.kind == "operator" and not complete
        if before == "[":
            brackets.append(complete)
        if before == "]":
            complete = bool(brackets) and brackets.pop()
        elif before not in OVERLINES:
            complete = left.kind in _OPERANDS or before in (")", "}")
        glued = left.span.end == right.span.start
        if (
            before in _NOTHING_AFTER
            or after in _NOTHING_BEFORE
            or after in OVERLINES
            or (after == "(" and (prefix or before == "]" or left.kind in _CALLED))
        ):
            spaces.append("")
        elif prefix and before != "-":
            joined = glued and before.isalpha() and after[0].isidentifier()
            spaces.append("" if joined or not before[0].isalpha() else " ")
        elif prefix:  # `--` would begin a comment.
            spaces.append(" " * (after[0] in "->"))
        else:
            spaces.append(" ")
    return spaces


def _conjunctions(
    statement: Statement, starts: list[int], columns: list[int]
) -> tuple[set[int], set[int], set[int]]:
    """The offsets of each `&` that begins a line and of each outermost one, and the indices of
    the parentheses that only group conjuncts, which do not indent them.

    Widths are measured with everything on one line, so wrapping twice changes nothing.
    """
    wraps: set[int] = set()
    top: set[int] = set()
    grouping: set[int] = set()
    # Each node, whether only `&` is above it, and whether the conjunction it is part of wraps.
    stack: list[tuple[Node, bool, bool | None]] = []
    if statement.tree:
        stack.append((statement.tree, True, columns[-1] > WIDTH))
    while stack:
        node, outermost, wrapping = stack.pop()
        if not node.is_conjunction:
            stack += [(child, False, None) for child in node.children]
            continue
        first, last = (bisect_left(starts, offset) for offset in node.span)
        if wrapping is None:
            wrapping = columns[last] - columns[first] > WIDTH - 2 * _INDENT
        else:
            outer_first, outer_last = (bisect_left(starts, offset) for offset in node.outer)
            grouping.update(range(outer_first, first), range(last, outer_last))
        offsets = [span.start for span in node.operators]
        wraps.update(offsets if wrapping else ())
        top.update(offsets if outermost else ())
        stack += [(child, outermost, wrapping) for child in node.children]
    return wraps, top, grouping
