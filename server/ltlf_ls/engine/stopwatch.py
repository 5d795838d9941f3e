"""What each technique answered, found and cost. Unless that is asked for, nothing is measured."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from time import perf_counter
from typing import ParamSpec, TypeVar

from ltlf_ls.engine.protocol import Statistics, Technique

P = ParamSpec("P")
T = TypeVar("T")


class _Account:
    calls = answered = cores = 0
    seconds = 0.0


class Stopwatch:
    """Time is put down to the innermost technique that is running."""

    def __init__(self, running: bool = False) -> None:
        self._running = running
        self._accounts: defaultdict[str, _Account] = defaultdict(_Account)
        self._stack: list[_Account] = []
        self._since = perf_counter()

    def timed(
        self,
        name: str,
        function: Callable[P, T],
        answers: Callable[[T], object] = lambda result: result is not None,
        finds: Sized = (),
    ) -> Callable[P, T]:
        """`function`, measured. `answers` judges its result, and it may add cores to `finds`."""
        if not self._running:
            return function

        def measured(*args: P.args, **keywords: P.kwargs) -> T:
            account, before = self._accounts[name], len(finds)
            self._lap()
            self._stack.append(account)
            account.calls += 1
            try:
                result = function(*args, **keywords)
                account.answered += bool(answers(result)) or len(finds) > before
                return result
            finally:
                account.cores += len(finds) - before
                self._lap()
                self._stack.pop()

        return measured

    def each(self, name: str, steps: Iterator[T], finds: Sized = ()) -> Iterator[T]:
        """`steps`, with each step measured as a call."""
        if not self._running:
            return steps
        step = self.timed(name, steps.__next__, finds=finds)
        return iter(step, object())

    def statistics(self) -> Statistics:
        techniques = [
            Technique(name, account.calls, account.answered, account.cores, account.seconds)
            for name, account in self._accounts.items()
        ]
        return Statistics(tuple(sorted(techniques, key=lambda technique: -technique.seconds)))

    def _lap(self) -> None:
        now = perf_counter()
        if self._stack:
            self._stack[-1].seconds += now - self._since
        self._since = now


IDLE = Stopwatch()
_current = ContextVar("stopwatch", default=IDLE)
current = _current.get


@contextmanager
def measuring() -> Iterator[Stopwatch]:
    """Measures every question that this thread puts to any engine during the block."""
    token = _current.set(stopwatch := Stopwatch(running=True))
    try:
        yield stopwatch
    finally:
        _current.reset(token)
