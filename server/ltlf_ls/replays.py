"""Replaying one file of runs, and its answer as plain data: for Python, and for the JSON."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import IO, TYPE_CHECKING, Literal, NamedTuple

from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.run_words import RunWords
from ltlf_ls.features.results.unchecked import why_nothing_is_checked
from ltlf_ls.logic.trace import atoms_at
from ltlf_ls.results import Cause, Values, values_of
from ltlf_ls.runs.job import ReplayJob
from ltlf_ls.runs.judgement import Judgement, Outcome, unjudged
from ltlf_ls.runs.model import Remark, Settings
from ltlf_ls.runs.rules import rules_of
from ltlf_ls.syntax.model import Span
from ltlf_ls.worker.wire import Ended

if TYPE_CHECKING:
    from ltlf_ls.specification import Specification
    from ltlf_ls.worker.supervisor import Worker

STDIN = "-"


class Violation(NamedTuple):
    run: str | None
    """The case's name. A table has none."""
    step: int | None
    """From 1: the first after which the run has failed. None if it only ends with it unmet."""
    line: int
    """In the file of runs: the row that `message` begins with."""
    message: str


class ReplayedConjunct(NamedTuple):
    label: str | None
    line: int
    column: int
    text: str
    sentence: str | None
    violated: int | None
    """How many runs violate it. None if it was not judged."""
    triggered: int | None
    """How many set it off. None if it has no trigger."""
    pending: int
    """How many ongoing runs would violate it if they ended now."""
    violations: list[Violation]
    """The first five."""


class ReplayProblem(NamedTuple):
    severity: Literal["error", "warning", "information", "hint"]
    code: str
    line: int
    column: int
    message: str
    related: list[Cause]
    path: str
    """The file that the place is in: the runs, or the specification."""


class Replay(NamedTuple):
    """How one file of runs fared."""

    path: str
    verdict: Literal["conforms", "violates", "unjudged", "invalid"]
    runs: int
    conforming: int
    """How many are known to satisfy every conjunct."""
    problems: list[ReplayProblem]
    conjuncts: list[ReplayedConjunct]
    cores: list[tuple[int, ...]] | None
    """With open cells: the minimal sets of conjuncts that no completion satisfies."""
    witness: list[list[str]] | None
    """With open cells: a completion, if there is one."""
    values: Values | None


class Replayer:
    def __init__(
        self,
        worker: Worker,
        specification: Specification,
        settings: Settings,
        seconds: float | None,
    ) -> None:
        """`seconds` are for completing each table with open cells."""
        self.specification = specification
        self.settings = settings
        self.document = document = specification.document
        self.rules = rules_of(document)
        self.diagnostics = specification.diagnostics
        """About the specification."""
        self._worker = worker
        self._seconds = seconds or None
        self._valid = all(each.severity != "error" for each in self.diagnostics)
        # A broken formula can change how its neighbours are read. A broken entry of a list cannot.
        self.readable = bool(document.enabled) and (self._valid or document.language != "ltlf")
        if self._valid and not document.enabled:
            reason = why_nothing_is_checked(document) or "the specification is empty"
            message = f"Nothing was checked: {reason}."
            self.diagnostics.append(Diagnostic("warning", "nothing-checked", Span(0, 0), message))

    def judge(self, path: str, progress: Callable[[float], None] = lambda _: None) -> Judgement:
        if not self.readable:
            return unjudged(self.rules)
        if path != STDIN and not (os.path.exists(path) and stat.S_ISFIFO(os.stat(path).st_mode)):
            return self._judge(os.path.realpath(path), progress)
        import shutil
        import tempfile

        # The worker has none of this process's pipes, and a log may have to be read twice.
        with tempfile.TemporaryDirectory() as folder:
            copy = os.path.join(folder, "runs")
            with open(copy, "wb") as target, _opened(path) as source:
                shutil.copyfileobj(source, target)
            return self._judge(copy, progress)

    def _judge(self, path: str, progress: Callable[[float], None]) -> Judgement:
        job = ReplayJob(path, self.rules, self.settings, self._seconds)
        judgement = unjudged(self.rules)
        for batch in self._worker.run(self.specification.path, job):
            for event in batch:
                if isinstance(event, float):
                    progress(event)
                elif isinstance(event, Judgement):
                    judgement = event
                elif isinstance(event, Ended) and event.reason != "done":
                    cause = {"memory": "memory ran out. To allow more, set LTLF_MEMORY_MB"}
                    message = (
                        f"Not judged: {cause.get(event.reason, event.detail or event.reason)}."
                    )
                    judgement = unjudged(self.rules, Remark("warning", "crashed", message))
        self._worker.forget(self.specification.path)
        # No run is known to conform to a requirement that was left out.
        partly = bool(self.document.left_out) or not self._valid
        return judgement._replace(undecided=judgement.undecided or partly)

    def outcome(self, judgement: Judgement) -> Outcome:
        return judgement.outcome if self._valid else "invalid"

    def words(self, path: str, judgement: Judgement) -> RunWords:
        return RunWords(self.document, self.rules, judgement, path)

    def result(self, path: str, judgement: Judgement) -> Replay:
        words, specification = self.words(path, judgement), self.specification
        place, witness = specification.place, judgement.witness
        problems = [
            ReplayProblem(
                each.severity,
                each.code,
                *place(each.span.start),
                each.message,
                [Cause(*place(span.start), message) for span, message in each.related],
                specification.path,
            )
            for each in [*self.diagnostics, *words.unjudged()]
        ]
        problems += [
            ReplayProblem(severity, code, line or 1, 1, message, [], path)
            for severity, code, message, line in judgement.remarks
        ]
        return Replay(
            path,
            self.outcome(judgement),
            judgement.runs,
            judgement.conforming,
            problems,
            [self._conjunct(index, judgement, words) for index in range(len(self.rules.each))],
            None if judgement.cores is None else list(judgement.cores),
            list(map(atoms_at, witness)) if witness else None,
            values_of(self.document, witness),
        )

    def _conjunct(self, index: int, judgement: Judgement, words: RunWords) -> ReplayedConjunct:
        conjunct, coverage = self.document.enabled[index], judgement.coverage[index]
        violations = [
            Violation(
                each.run,
                None if each.step is None else each.step + 1,
                words.line(each),
                words.sentence(index, each),
            )
            for each in coverage.violations
        ]
        return ReplayedConjunct(
            conjunct.label,
            *self.specification.place(conjunct.span.start),
            conjunct.text,
            conjunct.sentence or None,
            coverage.violated,
            coverage.triggered,
            coverage.pending.bit_count(),
            violations,
        )


def _opened(path: str) -> AbstractContextManager[IO[bytes]]:
    return nullcontext(sys.stdin.buffer) if path == STDIN else open(path, "rb")
