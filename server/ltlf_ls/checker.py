"""Checking one specification from start to end, for the command line and the Python API alike."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from threading import Thread
from time import monotonic
from typing import TYPE_CHECKING, Literal, NamedTuple

from ltlf_ls.engine.protocol import Finished, Options
from ltlf_ls.features.prose.conjunct_names import counted, excerpt, joined
from ltlf_ls.features.results.check_log import CheckLog, problem_of
from ltlf_ls.features.results.conflicts import most_useful_first
from ltlf_ls.features.results.diagnostics import Diagnostic, count_warnings
from ltlf_ls.features.results.follow_ups import FollowUps
from ltlf_ls.features.results.status import Status, finished_status
from ltlf_ls.syntax.components import Component, read_components
from ltlf_ls.syntax.document import Document, parse
from ltlf_ls.syntax.files import Source, UnreadableError, dialect_of, language_of, read_source
from ltlf_ls.syntax.model import Language, Severity, Span
from ltlf_ls.worker.jobs import CheckJob

if TYPE_CHECKING:
    from collections.abc import Callable
    from fractions import Fraction

    from ltlf_ls.features.results.questions.answers import Answers
    from ltlf_ls.worker.jobs import Job
    from ltlf_ls.worker.supervisor import Run, Worker

Verdict = Literal["consistent", "inconsistent", "unknown", "invalid"]
Outcome = Verdict | Literal["faulty"]
"""A "faulty" specification is consistent, but has a dead end or a check that fails."""

GRACE = 0.5
"""How long a check may overrun. No other document shares the worker, so ending it is cheap."""
MOST_KEPT = 10_000
"""The cores that are sorted and grouped. Any more are passed on as they come."""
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


class Check:
    """Exhaust `conflicts` and then `follow_ups`, or iterate once, which does both.

    The attributes then hold the rest of the answer.
    """

    def __init__(
        self,
        worker: Worker,
        specification: Specification,
        options: Options,
        lints: frozenset[str] = frozenset(),
    ) -> None:
        self.specification = specification
        self.options = options
        self.log = CheckLog(MOST_KEPT)
        self.later = FollowUps(self._batches, specification.document, self.log, lints)
        self._notices = specification.diagnostics
        self._errors = sum(notice.severity == "error" for notice in self._notices)
        self.valid = not self._errors
        # A broken formula can change how its neighbours are read. A broken entry of a list cannot.
        document = specification.document
        foreign = any(notice.code == "foreign-format" for notice in self._notices)
        partly = document.language != "ltlf" and bool(document.enabled) and not foreign
        self._runs = not specification.failure and (self.valid or partly)
        self._worker = worker
        self._run: Run | None = None
        self._cancelled = False

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """Everything that is not a core."""
        return [*self._notices, *self.later.diagnostics]

    @property
    def answers(self) -> Answers | None:
        return self.later.answers

    @property
    def finished(self) -> Finished:
        return self.log.finished or Finished("unknown", "cancelled")

    @property
    def found_all(self) -> bool:
        """Whether no more cores will come."""
        return self.log.finished is not None or self.log.found == self.options.max_cores

    @property
    def verdict(self) -> Verdict:
        return self.finished.verdict if self.valid else "invalid"

    @property
    def outcome(self) -> Outcome:
        """What decides the exit status."""
        tally = self.later.tally
        if self.verdict != "consistent":
            return self.verdict
        if tally.dead_ends or tally.failed_checks:
            return "faulty"
        return "unknown" if tally.undecided_checks else "consistent"

    @property
    def status(self) -> Status:
        tally, found = self.later.tally, self.log.found
        if self.valid:
            tally = tally._replace(warnings=count_warnings(self.diagnostics))
            return finished_status(self.specification.document, self.finished, found, tally)
        errors = counted(self._errors, "error")
        if not self._runs:
            return Status("invalid", f"Not checked: {errors}")
        counts = ((found, "conflict"), (tally.dead_ends, "dead end"))
        rest = joined([counted(number, noun) for number, noun in counts if number])
        return Status(
            "invalid", f"Partly checked: {errors}; {rest or 'no conflict found'} in the rest"
        )

    def cancel(self) -> None:
        """May be called from any thread. The cores that were found still come."""
        self._cancelled = True
        if self._run:
            self._run.cancel()

    def __iter__(self) -> Iterator[list[tuple[int, ...]]]:
        yield from self.conflicts(patience=inf)
        for _ in self.follow_ups():
            pass

    def conflicts(self, patience: float, eager: bool = False) -> Iterator[list[tuple[int, ...]]]:
        """Lists of new cores, in the order of their numbers.

        An editor numbers conflicts once it has them all. To agree with it, the cores are held
        back until the check ends, but none for more than `patience` seconds.
        With `eager`, the very first is not held back at all.
        """
        if not self._runs:
            return
        held: list[tuple[int, ...]] = []
        until = 0 if eager else inf
        for batch in self._batches(CheckJob(problem_of(self.specification.document), self.options)):
            held += self.log.add(batch)
            if not held:
                continue
            until = min(until, monotonic() + patience)
            flood = self.log.found > MOST_KEPT
            if flood or self.found_all or monotonic() >= until:
                if not flood:
                    new = set(held)
                    held = [core for core in most_useful_first(self.log.cores) if core in new]
                yield held
                held, until = [], inf

    def follow_ups(self) -> Iterator[list[Diagnostic]]:
        """Lists of new diagnostics, for a reader who is waiting."""
        try:
            if self._runs:
                yield from self.later.run(self.options.max_cores, self.specification.deadline)
            else:
                self.later.skip()
        finally:
            self._worker.forget(self.specification.path)

    def _batches(self, job: Job, seconds: float = inf) -> Run:
        seconds = max(min(seconds, self.specification.deadline - monotonic()), 0)
        self._run = self._worker.run(self.specification.path, job, seconds)
        if self._cancelled:
            self._run.cancel()
        return self._run
