"""Everything that is marked in the text, other than conflicts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

from ltlf_ls.features.results.status import Status
from ltlf_ls.features.results.unchecked import why_nothing_is_checked
from ltlf_ls.syntax.model import Fix, Span

if TYPE_CHECKING:
    from ltlf_ls.features.results.findings import Findings
    from ltlf_ls.syntax.document import Document

_MOST_FADED = 2000
_IN_THE_STATUS = ("undecided", "crashed")


class Diagnostic(NamedTuple):
    """A `Notice` that can also be a hint, point elsewhere, or fade its text."""

    severity: Literal["error", "warning", "information", "hint"]
    code: str
    span: Span
    message: str
    fixes: tuple[Fix, ...] = ()
    related: tuple[tuple[Span, str], ...] = ()
    faded: bool = False


def count_warnings(diagnostics: Iterable[Diagnostic]) -> int:
    """For a status, and so without those that only repeat it."""
    return sum(d.severity == "warning" and d.code not in _IN_THE_STATUS for d in diagnostics)


def disabled_diagnostics(findings: Findings) -> Iterator[Diagnostic]:
    for conjunct in findings.document.disabled[:_MOST_FADED]:
        message = f"Disabled: {findings.names.of(conjunct)} is left out of the check."
        yield Diagnostic("hint", "disabled", conjunct.span, message, faded=True)


def nothing_checked_diagnostics(document: Document) -> Iterator[Diagnostic]:
    if reason := why_nothing_is_checked(document):
        message = f"Nothing was checked: {reason}."
        yield Diagnostic("warning", "nothing-checked", Span(0, 0), message)


def unfinished_diagnostics(status: Status) -> Iterator[Diagnostic]:
    """A list of problems that is short or empty must not pass for the whole truth."""
    state, message = status
    top = Span(0, 0)
    if state == "partial":
        yield Diagnostic("information", "partial", top, f"{message}.")
    elif state == "undecided":
        yield Diagnostic("warning", "undecided", top, f"{message}.")
