"""`ltlf check`. Each job is a thread with a worker process; the main thread only watches."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections import Counter, deque
from importlib import import_module
from queue import Empty, SimpleQueue
from threading import Lock, Thread
from time import monotonic

from ltlf_ls.checker import Check, Grade
from ltlf_ls.cli.arguments import lints_of, wishes_of
from ltlf_ls.cli.inputs import expand, open_inputs, shown_path
from ltlf_ls.cli.reports.base import Format
from ltlf_ls.cli.screen import Screen
from ltlf_ls.cli.terminal import tell
from ltlf_ls.features.prose.conjunct_names import counted
from ltlf_ls.features.results.status import tally
from ltlf_ls.specification import GRACE, Specification
from ltlf_ls.worker.supervisor import Worker

_STATUSES: dict[Grade, int] = {
    "invalid": 2,
    "inconsistent": 1,
    "faulty": 1,
    "warned": 1,
    "unknown": 3,
}
_TICK = 0.2


def run(arguments: Namespace) -> int:
    report: Format = import_module(f"ltlf_ls.cli.reports.{arguments.format}").Writer()
    paths = expand(arguments.files)
    sys.stdout.write(report.opening())
    grades, skipped = _Batch(paths, arguments, report).run()
    if skipped:
        tell(f"ltlf: interrupted, so {counted(skipped, 'file')} went unchecked\n")
        grades["unknown"] += skipped
    sys.stdout.writelines(report.closing(grades))
    return exit_status(grades)


def exit_status(grades: Counter[Grade]) -> int:
    return next((status for grade, status in _STATUSES.items() if grades[grade]), 0)


class _Batch:
    def __init__(self, paths: list[str], arguments: Namespace, report: Format) -> None:
        self._paths = paths
        self._arguments = arguments
        self._report = report
        self._wishes = wishes_of(arguments, lints_of(arguments))
        self._screen = Screen(report.separator)
        self._queue = deque(range(len(paths)))
        self._checks: dict[int, Check] = {}
        """Those that are running."""
        self._ends: SimpleQueue[BaseException | None] = SimpleQueue()
        """Only wakes the main thread, which Ctrl-C can stop between any two of its steps."""
        self._grades: Counter[Grade] = Counter()
        self._done = 0
        self._lock = Lock()
        self._interrupted = False
        self._began = monotonic()

    def run(self) -> tuple[Counter[Grade], int]:
        """Also the number of files that Ctrl-C kept from being checked, or checked in full."""
        others = min(self._arguments.jobs, len(self._paths)) - 1
        workers = [Worker(child, GRACE) for child in [self._arguments.child, *[None] * others]]
        try:
            for worker in workers:
                Thread(target=self._work, args=(worker,), daemon=True).start()
            while self._done < len(self._paths):
                self._wait()
        except KeyboardInterrupt:
            self._interrupt()
        finally:
            self._screen.progress("")
            for worker in workers:
                worker.close()
        return self._grades, len(self._paths) - self._done

    def _wait(self) -> None:
        try:
            failure = self._ends.get(timeout=_TICK)
        except Empty:
            self._screen.progress(self._progress())
        else:
            if failure:
                raise failure

    def _interrupt(self) -> None:
        """Waits for the checks to say what they found, but not for files still being read."""
        with self._lock:
            self._interrupted = True
            for check in self._checks.values():
                check.cancel()
        while self._checks:
            self._wait()
        for number in range(len(self._paths)):
            self._screen.end(number)

    def _progress(self) -> str:
        parts = [f"{monotonic() - self._began:.0f} s"]
        if len(self._paths) > 1:
            parts.insert(0, f"{self._done} of {len(self._paths)} files done")
        if not (checks := list(self._checks.values())):
            return "" if self._paths == ["-"] else f"Reading: {', '.join(parts)}"
        found = checks[0].log.found
        if faults := counted(found, "conflict") if found else tally(checks[0].findings):
            parts.insert(0, f"{faults} so far")
        path = shown_path(checks[0].specification.path)
        return f"Checking {path}: {', '.join(parts)} (Ctrl-C stops)"

    def _work(self, worker: Worker) -> None:
        try:
            while not self._interrupted and (number := self._next()) is not None:
                self._check_file(number, worker)
        except BaseException as error:
            self._ends.put(error)

    def _next(self) -> int | None:
        with self._lock:
            return self._queue.popleft() if self._queue else None

    def _check_file(self, number: int, worker: Worker) -> None:
        """The file stays among the running ones until its last component is done."""
        whole = all(
            self._check(number, worker, specification)
            for specification in open_inputs(self._paths[number], self._arguments)
        )
        self._screen.end(number)
        with self._lock:
            self._done += whole
            self._checks.pop(number, None)
        self._ends.put(None)

    def _check(self, number: int, worker: Worker, specification: Specification) -> bool:
        check = Check(worker, specification, self._wishes, self._arguments.strict)
        with self._lock:
            if self._interrupted:
                return False
            self._checks[number] = check
        for text in self._report.file(check):
            self._screen.write(number, text)
        self._screen.divide(number)
        with self._lock:
            self._grades[check.grade] += 1
        return True
