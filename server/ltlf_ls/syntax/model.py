"""Spans, edits, notices and tokens. Offsets count code points from the start of the text."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from ltlf_ls.logic.formula import Bounds, Domain, Op

Language = Literal["ltlf", "decl", "fret", "minerful"]
Role = Literal["input", "output"]
MeaningKind = Literal["variable", "constant", "set", "definition", "function", "value"]
QuestionKind = Literal["scenario", "assert"]
RunKind = Literal["accept", "reject"]
Severity = Literal["error", "warning", "information"]
TokenKind = Literal[
    "atom",  # any name that counts in the whole file: also a variable, constant or value
    "comment",
    "constant",
    "data",  # Declare's attributes and conditions
    "directive",  # @off, @fixed, @dialect NAME
    "error",
    "keyword",  # `forall`, `in`, `if` and the like, and Declare's `activity` and `bind`
    "label",
    "number",
    "operator",
    "parameter",  # of a definition, or bound by a quantifier
    "punctuation",
    "template",
]


class Span(NamedTuple):
    start: int
    end: int

    def moved(self, by: int) -> Span:
        return Span(self.start + by, self.end + by)

    def touches(self, other: Span) -> bool:
        return self.start <= other.end and other.start <= self.end

    def of(self, text: str) -> str:
        return text[self.start : self.end]


class Edit(NamedTuple):
    span: Span
    text: str


class Fix(NamedTuple):
    title: str
    edits: tuple[Edit, ...]
    """They do not overlap, and all refer to the text before any of them."""
    safe: bool = False
    """It only respells what can mean nothing else, so it may be applied unseen."""


class Notice(NamedTuple):
    severity: Severity
    code: str
    span: Span
    message: str
    fixes: tuple[Fix, ...] = ()

    def moved(self, by: int) -> Notice:
        fixes = [
            fix._replace(edits=tuple([Edit(span.moved(by), text) for span, text in fix.edits]))
            for fix in self.fixes
        ]
        return Notice(self.severity, self.code, self.span.moved(by), self.message, tuple(fixes))


class Token(NamedTuple):
    kind: TokenKind
    span: Span
    """With an atom's quotes, without a label's colon."""
    name: str = ""
    """Of an atom, label or template."""
    op: Op | None = None
    """What an operator or constant means in this document's dialect."""
    bounds: Bounds | None = None
    meaning: MeaningKind | None = None
    """Of a name that is more than an atom."""


class Variable(NamedTuple):
    domain: Domain | None
    """None for a Boolean, which formulas hold as an atom."""
    role: Role | None = None


class Meaning(NamedTuple):
    """What a name is, where that is more than a Boolean atom."""

    kind: MeaningKind
    summary: str
    """Such as "Input: a real number" or "Constant: 2"."""
    values: tuple[str, ...] = ()
    """Of a variable whose type is a set."""
    parameters: tuple[str, ...] = ()
    indices: tuple[str, ...] = ()
    """The names that it can be indexed by."""
    boolean: bool = False


class RunLine(NamedTuple):
    """An `@accept` or a `@reject`. Offsets count from its `@`."""

    kind: RunKind
    path: str
    """Relative to the specification. It may be a folder or a pattern."""
    flags: tuple[tuple[str, str], ...] = ()
    path_span: Span = Span(0, 0)
    """Inside the quotes."""


def insertion(offset: int, text: str) -> Edit:
    return Edit(Span(offset, offset), text)


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    chunks, done = [], 0
    for span, new in sorted(edits, key=lambda edit: edit.span):
        chunks += [text[done : span.start], new]
        done = span.end
    return "".join([*chunks, text[done:]])


def change_to(span: Span, text: str, safe: bool = False) -> Fix:
    return Fix(f"Change to {text.strip()}", (Edit(span, text),), safe)


def removal(span: Span, safe: bool = False) -> Fix:
    return Fix("Remove it", (Edit(span, ""),), safe)


def mistake(span: Span, message: str, *fixes: Fix) -> Notice:
    """A syntax error."""
    return Notice("error", "syntax", span, message, fixes)


class ReadError(Exception):
    """Ends the reading of one statement, line or JSON text, which then gets `notice`."""

    def __init__(self, span: Span, message: str, *fixes: Fix, code: str = "syntax") -> None:
        self.notice = Notice("error", code, span, message, fixes)
