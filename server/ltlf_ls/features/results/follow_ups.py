"""What `ltlf check` has to add once it has its verdict. Most runs need none of the imports."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from ltlf_ls.features.results.check_log import CheckLog, problem_of
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.syntax.model import Span

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.worker.jobs import Job

    Runner = Callable[[Job, float], Iterable[list[object]]]

_WEAK_READING_SECONDS = 0.1


def follow_up_diagnostics(
    run: Runner, document: Document, log: CheckLog, lints: frozenset[str], seconds: float
) -> list[Diagnostic]:
    """`run(job, seconds)` yields lists of events. `seconds` is the time left, or infinity."""
    if log.cores:
        return _weak_reading(run, document, log) if seconds > 0 else []
    if not lints or log.repair is None or log.repair.removed:
        return []
    from ltlf_ls.analysis.facts import Linted
    from ltlf_ls.analysis.jobs import LintJob
    from ltlf_ls.features.results.lints import lint_diagnostics

    job = LintJob(problem_of(document), log.repair.witness, lints, seconds)
    facts = [fact for batch in run(job, seconds) for fact in batch]
    diagnostics = lint_diagnostics(document, facts)
    if not any(isinstance(fact, Linted) for fact in facts):
        message = "Linting stopped before every conjunct was decided, so there may be more."
        diagnostics.append(Diagnostic("information", "lint-unfinished", Span(0, 0), message))
    return diagnostics


def _weak_reading(run: Runner, document: Document, log: CheckLog) -> list[Diagnostic]:
    from ltlf_ls.features.results.strong_next import weak_reading_diagnostic, weak_reading_job

    job = weak_reading_job(document, log.cores)
    if job and any(event is True for batch in run(job, _WEAK_READING_SECONDS) for event in batch):
        return [weak_reading_diagnostic(document, log.cores)]
    return []
