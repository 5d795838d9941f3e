"""What `ltlf check` has to add once it has its verdict. Most runs need none of the imports."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from time import monotonic
from typing import TYPE_CHECKING

from ltlf_ls.features.editing.near_misses import near_miss_notices
from ltlf_ls.features.results.check_log import CheckLog, problem_of
from ltlf_ls.features.results.diagnostics import Diagnostic, nothing_checked_diagnostics
from ltlf_ls.features.results.lint_kinds import KINDS
from ltlf_ls.features.results.status import Tally, finished_status
from ltlf_ls.features.results.unchecked import obstacle_of
from ltlf_ls.syntax.model import Span
from ltlf_ls.worker.wire import Ended

if TYPE_CHECKING:
    from ltlf_ls.features.results.lints.results import Lints
    from ltlf_ls.features.results.questions.answers import Answers
    from ltlf_ls.logic.trace import Trace
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.worker.jobs import Job

    Runner = Callable[[Job, float], Iterable[list[object]]]

LINTS = (*KINDS, "unused")
"""All that `--lint` asks for. The last needs no solver, and so no consistent file."""
_WEAK_READING_SECONDS = 0.1
_PATIENCE = 1.0
"""The seconds for which failed checks are held back, so that they can be shown in source order."""


class FollowUps:
    def __init__(
        self, run: Runner, document: Document, log: CheckLog, lints: frozenset[str]
    ) -> None:
        """`run(job, seconds)` yields lists of events. `log` is that of the check."""
        self.diagnostics: list[Diagnostic] = []
        self.answers: Answers | None = None
        """None if the text has no scenario or assertion, and declares no role."""
        self.lints: Lints | None = None
        self._run = run
        self._document = document
        self._log = log
        self._kinds = lints

    @property
    def tally(self) -> Tally:
        """Without the warnings."""
        tally = Tally(lints_unfinished=self.lints is not None and not self.lints.finished)
        answers = self.answers
        if answers is None:
            return tally
        return tally._replace(
            dead_ends=len(answers.dead_ends),
            dead_end_search=answers.dead_end_search,
            failed_checks=answers.failed,
            undecided_checks=answers.undecided,
        )

    def skip(self) -> None:
        """Leaves every scenario and assertion undecided."""
        if self._document.questions or self._document.inputs is not None:
            from ltlf_ls.features.results.questions.answers import Answers

            self.answers = Answers.of(self._document)

    def run(self, max_cores: int | None, deadline: float) -> Iterator[list[Diagnostic]]:
        """Yields diagnostics as soon as they can be shown."""

        def seconds() -> float:
            return max(deadline - monotonic(), 0)

        self.skip()
        yield self._keep(self._about_the_check())
        log = self._log
        if log.finished is None or log.finished.reason in ("crashed", "memory"):
            return
        if log.cores and seconds():
            yield self._keep(self._weak_reading())
        if log.repair is None or log.repair.removed:
            return
        if self.answers:
            self.answers = self.answers.started()
            yield from self._ask(self.answers, log.repair.witness, max_cores, seconds())
        if self._kinds.intersection(KINDS) and self._document.valid:
            yield self._keep(self._lint(log.repair.witness, seconds()))

    def _keep(self, diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
        new = list(diagnostics)
        self.diagnostics += new
        return new

    def _about_the_check(self) -> Iterator[Diagnostic]:
        document, finished = self._document, self._log.finished
        yield from nothing_checked_diagnostics(document)
        yield from (Diagnostic(*notice) for notice in near_miss_notices(document))
        if "unused" in self._kinds:
            from ltlf_ls.features.editing.unused import unused_notices

            yield from (Diagnostic(*notice) for notice in unused_notices(document))
        if finished and finished.reason == "crashed":
            yield _crash(self._log.detail)
        elif finished and finished.term and finished.reason != "complete":
            state, message = finished_status(document, finished, self._log.found)
            span = obstacle_of(document, finished.term).span
            if state == "undecided":
                why = "No trace with fitting values was found, nor a proof that there is none."
                yield Diagnostic("warning", state, span, f"{message}. {why}")
            else:
                yield Diagnostic("information", state, span, f"{message}.")

    def _weak_reading(self) -> Iterator[Diagnostic]:
        from ltlf_ls.features.results.strong_next import weak_reading_diagnostic, weak_reading_job

        if job := weak_reading_job(self._document, self._log.cores):
            batches = self._run(job, _WEAK_READING_SECONDS)
            if any(event is True for batch in batches for event in batch):
                yield weak_reading_diagnostic(self._document, self._log.cores)

    def _ask(
        self, answers: Answers, witness: Trace, max_cores: int | None, seconds: float
    ) -> Iterator[list[Diagnostic]]:
        from ltlf_ls.features.results.questions.diagnostics import question_diagnostics
        from ltlf_ls.features.results.shown_answers import ShownAnswers

        shown, until = ShownAnswers(), monotonic() + _PATIENCE
        for batch in self._run(answers.job(witness, max_cores, seconds), seconds):
            self.answers = answers = answers.updated(batch)
            if not answers.running or monotonic() > until:
                yield shown.news(answers)
            yield self._keep(_crashes(batch))
        self._keep(question_diagnostics(answers))

    def _lint(self, witness: Trace, seconds: float) -> Iterator[Diagnostic]:
        from ltlf_ls.analysis.jobs import LintJob
        from ltlf_ls.features.results.lints.results import Lints

        job = LintJob(problem_of(self._document), witness, self._kinds.intersection(KINDS), seconds)
        facts = [fact for batch in self._run(job, seconds) for fact in batch]
        self.lints = Lints(self._document, facts)
        yield from self.lints.diagnostics
        yield from _crashes(facts)
        if not self.lints.finished:
            message = "Linting stopped before every conjunct was decided, so there may be more."
            yield Diagnostic("information", "lint-unfinished", Span(0, 0), message)


def _crashes(events: list[object]) -> Iterator[Diagnostic]:
    if events and isinstance(end := events[-1], Ended) and end.reason == "crashed":
        yield _crash(end.detail)


def _crash(detail: str) -> Diagnostic:
    return Diagnostic("warning", "crashed", Span(0, 0), f"The checker failed: {detail}.")
