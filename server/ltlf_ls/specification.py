"""A file as it is read for the command line and the Python API: one for each component."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from threading import Thread
from time import monotonic
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.features.prose.conjunct_names import counted, excerpt, joined
from ltlf_ls.features.results.diagnostics import (
    Diagnostic,
)
from ltlf_ls.syntax.components import Component, read_components
from ltlf_ls.syntax.document import Document, parse
from ltlf_ls.syntax.files import Source, UnreadableError, dialect_of, language_of, read_source
from ltlf_ls.syntax.model import Language, Severity, Span

if TYPE_CHECKING:
    from collections.abc import Callable
    from fractions import Fraction


GRACE = 0.5
"""How long reading or checking may overrun. No other document shares the worker."""
_PARSED_AT_ONCE = 200_000
_FOR_EVER = 1e6


class Specification(NamedTuple):
    path: str
    source: Source
    document: Document
    deadline: float
    """For its check: a time of `monotonic`, or infinity."""
    failure: Diagnostic | None = None
    """Why the file could not be read. Its document is then empty."""
    component: str | None = None

    @property
    def diagnostics(self) -> list[Diagnostic]:
        if self.failure:
            return [self.failure]
        return [Diagnostic(*notice) for notice in (*self.source.notices, *self.document.notices)]

    def place(self, offset: int) -> tuple[int, int]:
        """The line and the column, both from 1. A file that is refused needs no index of lines."""
        line, column = self.document.lines.position(offset) if offset else (0, 0)
        return line + 1, column + 1


def load(
    path: str,
    dialect: str | None = None,
    language: Language | None = None,
    read: Callable[[str], Source] = read_source,
    seconds: float | None = None,
    component: str | None = None,
    step: Fraction | None = None,
) -> Iterator[Specification]:
    """One at least: each of the file's components, or the one named.

    Raises `OSError`. Anything else that is wrong with the file is among the diagnostics.
    Each gets `seconds` from when it is asked for, parsing included. `None` and 0 are no limit.
    `step` is the seconds that one step takes, for the durations of a FRET export.
    """
    found: list[Component] | None = None
    lacking = "time"
    try:
        source = read(path)
        deadline = monotonic() + (seconds or inf)
        language, dialect = language or language_of(path), dialect or dialect_of(path)
        found = _parse_until(deadline, source.text, language, dialect, step)
    except UnreadableError as error:
        yield unread(path, str(error))
        return
    except MemoryError:
        lacking = "memory"  # Said outside this block: the exception holds on to all that was read.
    if found is None:
        yield unread(path, f"Ran out of {lacking} while reading this file.", "warning")
        return
    chosen = [entry for entry in found if component in (None, entry.name)]
    if not chosen and (found[0].name is not None or found[0].document.valid):
        has = _listed([name for name, _ in found if name is not None])
        yield unread(path, f"There is no component '{component}'. This file has {has}.")
        return
    for name, document in chosen or found:
        yield Specification(path, source, document, deadline, component=name)
        deadline = monotonic() + (seconds or inf)


def only(specifications: Iterator[Specification], advice: str) -> Specification:
    """For callers that take one component. With several, a failure that ends in `advice`."""
    first, *others = specifications
    if not others:
        return first
    has = _listed([str(each.component) for each in (first, *others)])
    return unread(first.path, f"This file has {has}. {advice}")


def unread(path: str, message: str, severity: Severity = "error") -> Specification:
    """After a warning the file is undecided, and after an error invalid."""
    failure = Diagnostic(severity, "unreadable", Span(0, 0), message)
    return Specification(path, Source(""), parse(""), inf, failure)


def _listed(components: list[str]) -> str:
    names = excerpt(joined([f"'{name}'" for name in components]), 1000)
    return f"{counted(len(components), 'component')}: {names}" if components else "none"


def _parse_until(
    deadline: float, text: str, language: Language, dialect: str | None, step: Fraction | None
) -> list[Component] | None:
    """The parser cannot be stopped, so one that takes too long is left to finish unheard."""
    if len(text) < _PARSED_AT_ONCE or deadline - monotonic() > _FOR_EVER:
        return read_components(text, language, dialect, step)
    from concurrent.futures import Future

    future: Future[list[Component]] = Future()

    def work() -> None:
        try:
            future.set_result(read_components(text, language, dialect, step))
        except Exception as error:
            future.set_exception(error)

    Thread(target=work, daemon=True).start()
    try:
        return future.result(deadline + GRACE - monotonic())
    except TimeoutError:
        return None
