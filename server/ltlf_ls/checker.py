"""Checking one file from start to end, for the command line and the Python API alike."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from threading import Thread
from time import monotonic
from typing import TYPE_CHECKING, Literal, NamedTuple

from ltlf_ls.engine.protocol import Finished, Options
from ltlf_ls.features.editing.near_misses import near_miss_notices
from ltlf_ls.features.results.check_log import CheckLog, problem_of
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.follow_ups import follow_up_diagnostics
from ltlf_ls.syntax.document import Document, parse
from ltlf_ls.syntax.files import Source, UnreadableError, dialect_of, language_of, read_source
from ltlf_ls.syntax.model import Language, Severity, Span
from ltlf_ls.worker.jobs import CheckJob

if TYPE_CHECKING:
    from collections.abc import Callable

    from ltlf_ls.worker.jobs import Job
    from ltlf_ls.worker.supervisor import Run, Worker

Verdict = Literal["consistent", "inconsistent", "unknown", "invalid"]

GRACE = 0.5
"""How long a check may overrun. No other document shares the worker, so ending it is cheap."""
_CORES_KEPT = 1000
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

    @property
    def diagnostics(self) -> list[Diagnostic]:
        if self.failure:
            return [self.failure]
        return [Diagnostic(*notice) for notice in (*self.source.notices, *self.document.notices)]

    def place(self, offset: int) -> tuple[int, int]:
        """The line and the column, both from 1."""
        line, column = self.document.lines.position(offset)
        return line + 1, column + 1


def load(
    path: str,
    dialect: str | None = None,
    language: Language | None = None,
    read: Callable[[str], Source] = read_source,
    seconds: float | None = None,
) -> Specification:
    """Raises `OSError`. Anything else that is wrong with the file is among its diagnostics.

    `seconds` is the time for parsing and checking together. `None` and 0 are no limit.
    """
    try:
        source = read(path)
        deadline = monotonic() + (seconds or inf)
        language, dialect = language or language_of(path), dialect or dialect_of(path)
        if document := _parse_until(deadline, source.text, language, dialect):
            return Specification(path, source, document, deadline)
        return unread(path, "Ran out of time while reading this file.", "warning")
    except UnreadableError as error:
        return unread(path, str(error))
    except MemoryError:
        pass  # The exception holds on to all that was read.
    return unread(path, "Ran out of memory while reading this file.", "warning")


def unread(path: str, message: str, severity: Severity = "error") -> Specification:
    """After a warning the file is undecided, and after an error invalid."""
    failure = Diagnostic(severity, "unreadable", Span(0, 0), message)
    return Specification(path, Source(""), parse(""), inf, failure)


def _parse_until(
    deadline: float, text: str, language: Language, dialect: str | None
) -> Document | None:
    """The parser cannot be stopped, so one that takes too long is left to finish unheard."""
    if len(text) < _PARSED_AT_ONCE or deadline - monotonic() > _FOR_EVER:
        return parse(text, language, dialect)
    from concurrent.futures import Future

    future: Future[Document] = Future()

    def work() -> None:
        try:
            future.set_result(parse(text, language, dialect))
        except Exception as error:
            future.set_exception(error)

    Thread(target=work, daemon=True).start()
    try:
        return future.result(deadline + GRACE - monotonic())
    except TimeoutError:
        return None


class Check:
    """Iterate once, for lists of new cores. The attributes then hold the rest of the answer."""

    def __init__(
        self,
        worker: Worker,
        specification: Specification,
        options: Options,
        lints: frozenset[str] = frozenset(),
    ) -> None:
        self.specification = specification
        self.log = CheckLog(_CORES_KEPT)
        self.diagnostics = specification.diagnostics
        """Everything that is not a core. More may be added at the end of the check."""
        self.valid = all(diagnostic.severity != "error" for diagnostic in self.diagnostics)
        self._worker = worker
        self._options = options
        self._lints = lints
        self._run: Run | None = None
        self._cancelled = False

    @property
    def finished(self) -> Finished:
        return self.log.finished or Finished("unknown", "cancelled")

    @property
    def verdict(self) -> Verdict:
        return self.finished.verdict if self.valid else "invalid"

    def cancel(self) -> None:
        """May be called from any thread. The cores that were found still come."""
        self._cancelled = True
        if self._run:
            self._run.cancel()

    def __iter__(self) -> Iterator[list[tuple[int, ...]]]:
        if self.specification.failure or not self.valid:
            return
        job = CheckJob(problem_of(self.specification.document), self._options)
        try:
            for batch in self._batches(job):
                if cores := self.log.add(batch):
                    yield cores
            self._follow_up()
        finally:
            self._worker.forget(self.specification.path)

    def _follow_up(self) -> None:
        document = self.specification.document
        self.diagnostics += [Diagnostic(*notice) for notice in near_miss_notices(document)]
        if self.finished.reason == "crashed":
            message = f"The checker failed: {self.log.detail}."
            self.diagnostics.append(Diagnostic("warning", "crashed", Span(0, 0), message))
        elif self.finished.reason != "memory":
            seconds = max(self.specification.deadline - monotonic(), 0)
            self.diagnostics += follow_up_diagnostics(
                self._batches, document, self.log, self._lints, seconds
            )

    def _batches(self, job: Job, seconds: float = inf) -> Run:
        seconds = max(min(seconds, self.specification.deadline - monotonic()), 0)
        self._run = self._worker.run(self.specification.path, job, seconds)
        if self._cancelled:
            self._run.cancel()
        return self._run
