"""Checking one specification from start to end, for the command line and the Python API alike."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from functools import cached_property
from math import inf
from time import monotonic
from typing import TYPE_CHECKING, Literal

from ltlf_ls.engine.protocol import Finished
from ltlf_ls.features.editing.near_misses import near_miss_notices
from ltlf_ls.features.prose.conjunct_names import counted
from ltlf_ls.features.results.check_log import CheckLog, Unlisted
from ltlf_ls.features.results.conflict_words import most_useful_first
from ltlf_ls.features.results.diagnostics import (
    Diagnostic,
    Status,
    count_warnings,
    nothing_checked_diagnostics,
)
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.outcome import Outcome
from ltlf_ls.features.results.plan import Wishes
from ltlf_ls.features.results.status import status_of, tally
from ltlf_ls.features.results.unchecked import why_nothing_is_checked
from ltlf_ls.specification import Specification
from ltlf_ls.worker.jobs import CheckJob, Measured
from ltlf_ls.worker.wire import Ended

if TYPE_CHECKING:
    from ltlf_ls.worker.supervisor import Run, Worker

Verdict = Literal["consistent", "inconsistent", "unknown", "invalid"]
Grade = Verdict | Literal["faulty", "warned", "empty"]
"""What decides the exit status. The last three are consistent: with a dead end or a failed check,
with a warning under `strict`, and with nothing to check."""

MOST_KEPT = 10_000
"""The cores that are sorted and grouped. Any more are passed on as they come."""
_MOST_FINDINGS = 100
"""The conflicts that become findings, unless all are wanted. A reader got the rest as cores."""


class Check:
    """Exhaust `conflicts` and then `follow_ups`, or iterate once, which does both.

    `findings` and the properties then hold the rest of the answer.
    """

    def __init__(
        self,
        worker: Worker,
        specification: Specification,
        wishes: Wishes,
        strict: bool = False,
        explaining: bool = False,
    ) -> None:
        """`explaining` makes a finding of every conflict, and lints no file that has a fault."""
        self.specification = specification
        self.wishes = wishes._replace(folder=os.path.dirname(specification.path))
        self.log = CheckLog(inf if explaining else MOST_KEPT)
        self.findings = Findings(specification.document)
        self._strict = strict
        self._explaining = explaining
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
        later = [d for outcome in self.findings.others for d in diagnostics_of(outcome)]
        return [*self._notices, *self.remarks, *later]

    @cached_property
    def _about_the_text(self) -> list[Diagnostic]:
        document = self.specification.document
        notices = near_miss_notices(document)
        if "unused" in self.wishes.lints:
            from ltlf_ls.features.editing.unused import unused_notices

            notices = [*notices, *unused_notices(document)]
        return [*nothing_checked_diagnostics(document), *[Diagnostic(*each) for each in notices]]

    @property
    def remarks(self) -> list[Diagnostic]:
        """The verdict says that the search stopped early, so only a term to blame is marked."""
        conflicts = self.findings.conflicts
        if conflicts.finished is None:
            return []
        notes = [n for n in conflicts.notes if conflicts.finished.term or n.code == "crashed"]
        return [*self._about_the_text, *notes]

    @property
    def finished(self) -> Finished:
        return self.log.finished or Finished("unknown", "cancelled")

    @property
    def found_all(self) -> bool:
        """Whether no more cores will come."""
        return self.log.finished is not None or self.log.found == self.wishes.options.max_cores

    @property
    def verdict(self) -> Verdict:
        return self.finished.verdict if self.valid else "invalid"

    @property
    def grade(self) -> Grade:
        findings = self.findings
        if any(outcome.invalid for outcome in findings.others):
            return "invalid"
        if self.verdict not in ("consistent", "unknown"):
            return self.verdict
        if findings.faulty:
            return "faulty"
        if self._strict and count_warnings(self.diagnostics):
            return "warned"
        for outcome in findings.outcomes.values():
            if outcome.failure or (outcome.unfinished and (self._strict or outcome.must_finish)):
                return "unknown"
        empty = self.verdict == "consistent" and why_nothing_is_checked(findings.document)
        return "empty" if empty else self.verdict

    @property
    def status(self) -> Status:
        if self.valid:
            return status_of(self.findings, count_warnings(self.diagnostics))
        errors = counted(self._errors, "error")
        if not self._runs:
            return Status("invalid", f"Not checked: {errors}")
        rest = tally(self.findings) or "no conflict found"
        return Status("invalid", f"Partly checked: {errors}; {rest} in the rest")

    def cancel(self) -> None:
        """May be called from any thread. The cores that were found still come."""
        self._cancelled = True
        if self._run:
            self._run.cancel()

    def abandon(self) -> None:
        """For a caller whom an exception has kept from reading to the end."""
        if self.findings.conflicts.running:
            self.log.add([Ended("cancelled")])
            self._conclude()
        self.findings = self.findings.stopped()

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
        self.findings = self.findings.started(self.wishes)
        held: list[tuple[int, ...]] = []
        until = 0 if eager else inf
        for batch in self._batches():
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
        self._conclude()

    def follow_ups(self) -> Iterator[Outcome]:
        """Each question's outcome once it has ended, for a reader who is waiting."""
        try:
            while outcome := self.findings.current:
                if outcome.kind == "lint" and self._explaining and self.findings.faulty:
                    self.findings = self.findings.without(outcome.kind)
                    continue
                for facts in _pooled(self._batches()):
                    self.findings = self.findings.told(facts)
                self.log.repair = self.findings.conflicts.repair  # Accepted runs may know a better.
                if not (outcome := self.findings.outcomes[outcome.kind]).running:
                    yield outcome
        finally:
            self._worker.forget(self.specification.path)

    def _conclude(self) -> None:
        cores = self.log.cores[: None if self._explaining else _MOST_FINDINGS]
        unlisted = Unlisted(self.log.found - len(cores))
        self.findings = self.findings.told([*cores, unlisted, *self.log.rest])

    def _batches(self) -> Iterable[list[object]]:
        """Of the job whose turn it is."""
        seconds = max(self.specification.deadline - monotonic(), 0)
        if (job := self.findings.job(seconds)) is None:
            return [[Ended("done")]]
        if self.wishes.options.stats and not isinstance(job, CheckJob):
            job = Measured(job)
        self._run = self._worker.run(self.specification.path, job, seconds)
        if self._cancelled:
            self._run.cancel()
        return self._run


def diagnostics_of(outcome: Outcome) -> list[Diagnostic]:
    return [] if outcome.running else [*outcome.marks(editor=False), *outcome.notes]


def _pooled(batches: Iterable[list[object]]) -> Iterator[list[object]]:
    """Once a second, since taking in facts costs as much as there are findings by then."""
    pool: list[object] = []
    until = monotonic() + 1
    for batch in batches:
        pool += batch
        if pool and (isinstance(pool[-1], Ended) or monotonic() > until):
            yield pool
            pool, until = [], monotonic() + 1
