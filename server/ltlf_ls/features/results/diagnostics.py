"""What is marked in the text, and the line that sums it up."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

from ltlf_ls.features.prose.conjunct_names import Names
from ltlf_ls.features.results.unchecked import why_nothing_is_checked
from ltlf_ls.syntax.model import Fix, Span

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document

_MOST_FADED = 2000
_IN_THE_STATUS = ("undecided", "crashed")


class Link(NamedTuple):
    """A place in another file."""

    path: str
    line: int
    """From 1."""
    message: str


class Diagnostic(NamedTuple):
    """A `Notice` that can also be a hint, point elsewhere, or fade its text."""

    severity: Literal["error", "warning", "information", "hint"]
    code: str
    span: Span
    message: str
    fixes: tuple[Fix, ...] = ()
    related: tuple[tuple[Span, str], ...] = ()
    faded: bool = False
    links: tuple[Link, ...] = ()
    main: int | None = None
    """How many of `related` matter most, if not all. A terminal only names the others."""


class Status(NamedTuple):
    state: Literal[
        "checking", "consistent", "inconsistent", "partial", "undecided", "invalid", "edited"
    ]
    message: str


def count_warnings(diagnostics: Iterable[Diagnostic]) -> int:
    """For a status, and so without those that only repeat it."""
    return sum(d.severity == "warning" and d.code not in _IN_THE_STATUS for d in diagnostics)


def disabled_diagnostics(document: Document) -> Iterator[Diagnostic]:
    names = Names(document)
    for conjunct in document.disabled[:_MOST_FADED]:
        message = f"Disabled: {names.of(conjunct)} is left out of the check."
        yield Diagnostic("hint", "disabled", conjunct.span, message, faded=True)


def nothing_checked_diagnostics(document: Document) -> Iterator[Diagnostic]:
    if reason := why_nothing_is_checked(document):
        message = f"Nothing was checked: {reason}."
        yield Diagnostic("warning", "nothing-checked", Span(0, 0), message)
