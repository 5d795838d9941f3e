"""`ltlf explain`: a check, and then the reason for each fault, or else a run of the file."""

from __future__ import annotations

import json
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from math import inf
from time import monotonic

from ltlf_ls.analysis.facts import Example
from ltlf_ls.analysis.jobs import ExampleJob
from ltlf_ls.checker import Check, Grade
from ltlf_ls.cli.arguments import wishes_of
from ltlf_ls.cli.check import exit_status
from ltlf_ls.cli.excerpts import complain_about
from ltlf_ls.cli.inputs import one_file, open_inputs
from ltlf_ls.cli.reports.explanation import explanation_fields
from ltlf_ls.cli.reports.explanation_text import Pages
from ltlf_ls.cli.screen import Screen
from ltlf_ls.cli.terminal import complain
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.outcome import Outcome
from ltlf_ls.features.results.topic import Topic
from ltlf_ls.specification import GRACE
from ltlf_ls.worker.jobs import Job
from ltlf_ls.worker.supervisor import Worker
from ltlf_ls.worker.wire import Ended

_LINTS = ("vacuous", "clashing-triggers", "unreachable-value")
"""Those that have a cause to explain."""
_MOST_LINTS = 5
_FAIR_SHARES = 4
"""A report may take a quarter of the time left, since the first ones are the ones that get read."""


def run(arguments: Namespace) -> int:
    screen, wishes = Screen(""), wishes_of(arguments, _LINTS)
    grades: Counter[Grade] = Counter()
    with Worker(arguments.child, GRACE) as worker:
        for specification in open_inputs(one_file(arguments.file), arguments):
            check = Check(worker, specification, wishes, arguments.strict, explaining=True)
            explaining = _Explaining(worker, check, screen, arguments.timeout or inf)
            for text in explaining.json() if arguments.format == "json" else explaining.text():
                screen.write(0, text)
            grades[check.grade] += 1
            if explaining.interrupted:
                break
    return exit_status(grades)


class _Explaining:
    """One specification. After Ctrl-C, no more jobs are run, and what is known is printed."""

    def __init__(self, worker: Worker, check: Check, screen: Screen, seconds: float) -> None:
        self.interrupted = False
        self._worker = worker
        self._check = check
        self._screen = screen
        try:
            screen.progress("Checking (Ctrl-C stops)")
            list(check)
        except KeyboardInterrupt:
            check.abandon()
            self.interrupted = True
        screen.progress("")
        self._deadline = monotonic() + seconds

    def json(self) -> Iterator[str]:
        conflicts, topic = self._check.findings.conflicts, None
        if conflicts.findings:
            topic = conflicts.topic_of(conflicts.findings, traces=True)
            list(self._work_out(topic, self._left()))
        others = list(self._others(most_lints=None))
        yield json.dumps(explanation_fields(self._check, topic, others, self._example())) + "\n"

    def text(self) -> Iterator[str]:
        check = self._check
        if failure := check.specification.failure:
            complain_about(check.specification, [failure])
            return
        pages = Pages(check)
        yield pages.opening()
        if chosen := pages.conflicts_in_full():
            topic = check.findings.conflicts.topic_of(chosen)
            yield from pages.conflicts(topic, self._work_out(topic, self._left()))
        yield from (pages.report(topic.report()) for *_, topic in self._others(_MOST_LINTS))
        # Beside a fault, a reader has no use for an example.
        yield pages.closing(None if check.findings.faulty else self._example())

    def _others(self, most_lints: int | None) -> Iterator[tuple[Outcome, Finding, Topic]]:
        """Each finding that is no conflict, with its topic worked out."""
        chosen: list[tuple[Outcome, Finding]] = []
        for outcome in self._check.findings.others:
            wanted = [
                (outcome, f) for f in outcome.findings if f.subject or outcome.words(f).action
            ]
            chosen += wanted[: most_lints if outcome.kind == "lint" else None]
        for done, (outcome, finding) in enumerate(chosen):
            topic = outcome.topic(finding)
            list(self._work_out(topic, self._left() / min(len(chosen) - done, _FAIR_SHARES)))
            yield outcome, finding, topic

    def _example(self) -> Example | None:
        check, repair = self._check, self._check.log.repair
        if check.verdict != "consistent" or repair is None:
            return None
        job = ExampleJob(problem_of(check.specification.document), repair.witness, self._left() / 2)
        *_, best = None, *[fact for fact in self._facts(job) if isinstance(fact, Example)]
        return best

    def _work_out(self, topic: Topic, seconds: float) -> Iterator[object]:
        """Each fact, once the topic has it."""
        for fact in self._facts(topic.job(seconds)):
            topic.add(fact)
            yield fact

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
