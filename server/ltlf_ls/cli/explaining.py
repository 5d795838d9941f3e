"""A check, and then the work on each finding's topic: for `ltlf explain` and `ltlf report`."""

from __future__ import annotations

from collections.abc import Iterator
from time import monotonic

from ltlf_ls.checker import Check
from ltlf_ls.cli.screen import Screen
from ltlf_ls.cli.terminal import complain
from ltlf_ls.features.results.explainable import Chosen, with_shares
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.outcome import Outcome
from ltlf_ls.features.results.topic import Topic
from ltlf_ls.worker.jobs import Job
from ltlf_ls.worker.supervisor import Worker
from ltlf_ls.worker.wire import Ended


class Explaining:
    """One specification. After Ctrl-C, no more jobs are run, and what is known is printed."""

    def __init__(self, worker: Worker, check: Check, screen: Screen, seconds: float) -> None:
        self.interrupted = False
        self.check = check
        self._worker = worker
        self._screen = screen
        try:
            screen.progress("Checking (Ctrl-C stops)")
            list(check)
        except KeyboardInterrupt:
            check.abandon()
            self.interrupted = True
        screen.progress("")
        self._deadline = monotonic() + seconds

    def topics(self, chosen: Chosen) -> Iterator[tuple[Outcome, Finding, Topic]]:
        """Each with its topic worked out."""
        for outcome, finding, share in with_shares(chosen):
            topic = outcome.topic(finding)
            list(self.work_out(topic, share * self.left()))
            yield outcome, finding, topic

    def work_out(self, topic: Topic, seconds: float) -> Iterator[object]:
        """Each fact, once the topic has it."""
        for fact in self.facts(topic.job(seconds)):
            topic.add(fact)
            yield fact

    def left(self) -> float:
        return max(self._deadline - monotonic(), 0)

    def facts(self, job: Job | None) -> Iterator[object]:
        if job is None or self.interrupted:
            return
        try:
            for batch in self._worker.run(self.check.specification.path, job, self.left()):
                yield from batch
                self._screen.progress("Explaining (Ctrl-C stops)")
                if batch and isinstance(end := batch[-1], Ended) and end.reason == "crashed":
                    complain(f"the explanation failed: {end.detail}")
        except KeyboardInterrupt:
            self.interrupted = True
        self._screen.progress("")
