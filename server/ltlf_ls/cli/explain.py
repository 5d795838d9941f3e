"""`ltlf explain`: a check, and then the reason for each fault, or else a run of the file."""

from __future__ import annotations

import json
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf
from time import monotonic
from typing import TYPE_CHECKING

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.jobs import ExampleJob, LintJob
from ltlf_ls.checker import GRACE, Check, Outcome
from ltlf_ls.cli.check import exit_status
from ltlf_ls.cli.excerpts import complain_about
from ltlf_ls.cli.inputs import one_file, open_inputs
from ltlf_ls.cli.reports.explanation import explanation_fields
from ltlf_ls.cli.reports.explanation_text import Pages
from ltlf_ls.cli.screen import Screen
from ltlf_ls.cli.terminal import complain
from ltlf_ls.engine.protocol import Options
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.conflicts import most_useful_first
from ltlf_ls.features.results.explanations.analyses import Analyses
from ltlf_ls.features.results.explanations.report import Report
from ltlf_ls.worker.jobs import Job
from ltlf_ls.worker.supervisor import Worker
from ltlf_ls.worker.wire import Ended

if TYPE_CHECKING:
    from ltlf_ls.features.results.lints.topics import LintTopic
    from ltlf_ls.features.results.questions.topics import Topic

_LINTS = frozenset(["vacuous", "clashing-triggers", "unreachable-value"])
"""Those that have a cause to explain."""
_LINT_SECONDS = 10.0
_MOST_LINTS = 5
_FAIR_SHARES = 4
"""A report may take so much of the time left: the first ones are the ones that get read."""


def run(arguments: Namespace) -> int:
    screen = Screen("")
    options = Options(None if arguments.all else arguments.max_cores, engine=arguments.engine)
    outcomes: Counter[Outcome] = Counter()
    with Worker(arguments.child, GRACE) as worker:
        for specification in open_inputs(one_file(arguments.file), arguments):
            check = Check(worker, specification, options)
            explaining = _Explaining(worker, check, screen, arguments.timeout or inf)
            for text in explaining.json() if arguments.format == "json" else explaining.text():
                screen.write(0, text)
            outcomes[check.outcome] += 1
            if explaining.interrupted:
                break
    return exit_status(outcomes)


class _Explaining:
    """One specification. After Ctrl-C, no more jobs are run, and what is known is printed."""

    def __init__(self, worker: Worker, check: Check, screen: Screen, seconds: float) -> None:
        self.interrupted = False
        self._worker = worker
        self._check = check
        self._screen = screen
        self._document = check.specification.document
        self._cores = self._find_cores()
        self._seconds = seconds
        self._deadline = monotonic() + seconds

    def json(self) -> Iterator[str]:
        analyses = Analyses(self._document, self._cores)
        for _ in self._analyse(analyses, traces=True):
            pass
        reports = list(self._reports(self._questions()))
        yield json.dumps(explanation_fields(self._check, analyses, reports)) + "\n"

    def text(self) -> Iterator[str]:
        specification = self._check.specification
        if specification.failure:
            complain_about(specification, [specification.failure])
            return
        pages = Pages(self._check, self._cores)
        yield pages.opening()
        yield from pages.conflicts(self._analyse(pages.analyses))
        yield from map(pages.report, self._reports(self._questions()))
        yield from map(pages.report, self._reports(self._lints()))
        yield pages.closing()

    def _find_cores(self) -> list[Members]:
        """In the order of their numbers."""
        cores: list[Members] = []
        try:
            self._screen.progress("Checking (Ctrl-C stops)")
            for batch in self._check:
                cores += batch
        except KeyboardInterrupt:
            self._check.log.add([Ended("cancelled")])
            self.interrupted = True
            known = set(cores)
            cores += most_useful_first(core for core in self._check.log.cores if core not in known)
        finally:
            self._screen.progress("")
        return cores

    def _analyse(self, analyses: Analyses, traces: bool = False) -> Iterator[object]:
        """Each fact, once `analyses` has it."""
        check, repair = self._check, self._check.log.repair
        job: Job | None = None
        if self._cores:
            removed, complete = (
                repair.removed if repair else None,
                check.finished.reason == "complete",
            )
            job = analyses.job(
                self._seconds, True, self._cores, removed, complete=complete, traces=traces
            )
        # Beside a fault, a reader has no use for an example. JSON always has one.
        elif repair and check.verdict == "consistent" and (traces or check.outcome != "faulty"):
            job = ExampleJob(problem_of(self._document), repair.witness, self._seconds / 2)
        for fact in self._facts(job):
            analyses.add(fact)
            yield fact

    def _questions(self) -> Sequence[Topic]:
        """Scenarios, assertions and dead ends."""
        if self._check.answers is None or self._check.finished.verdict != "consistent":
            return []
        from ltlf_ls.features.results.questions.topics import all_topics

        return all_topics(self._check.answers)

    def _lints(self) -> Sequence[LintTopic]:
        """Only of a file with no worse fault. The status line counts them as warnings."""
        check, repair = self._check, self._check.log.repair
        if check.outcome != "consistent" or repair is None:
            return []
        from ltlf_ls.features.results.lints.results import Lints

        seconds = min(self._left() / 2, _LINT_SECONDS)
        job = LintJob(problem_of(self._document), repair.witness, _LINTS, seconds)
        lints = Lints(self._document, self._facts(job))
        check.later.diagnostics += lints.diagnostics
        return lints.groups[:_MOST_LINTS]

    def _reports(self, topics: Sequence[Topic | LintTopic]) -> Iterator[Report]:
        for done, topic in enumerate(topics):
            seconds = self._left() / min(len(topics) - done, _FAIR_SHARES)
            for fact in self._facts(topic.job(seconds, explain=True)):
                topic.add(fact)
            yield topic.report()

    def _left(self) -> float:
        return max(self._deadline - monotonic(), 0)

    def _facts(self, job: Job | None) -> Iterator[object]:
        if job is None or self.interrupted:
            return
        try:
            for batch in self._worker.run(self._check.specification.path, job, self._left()):
                yield from batch
                self._screen.progress("Explaining (Ctrl-C stops)")
                if batch and isinstance(end := batch[-1], Ended) and end.reason == "crashed":
                    complain(f"the explanation failed: {end.detail}")
        except KeyboardInterrupt:
            self.interrupted = True
        self._screen.progress("")
