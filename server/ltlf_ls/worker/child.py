"""The worker process: one engine per document, and one thread per job so that none starves."""

from __future__ import annotations

import gc
import os
import pickle
import sys
import threading
from io import BytesIO
from time import monotonic, sleep
from typing import TYPE_CHECKING, NoReturn

from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.worker import limits
from ltlf_ls.worker.outbox import Outbox
from ltlf_ls.worker.wire import Cancel, Ended, Forget, Start, claim_output, describe, receive

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine

_RIGHT_OF_WAY = 1.0
"""The seconds for which a check has the interpreter to itself. Most need far fewer."""


class _Yielding(Budget):
    """Its job pauses for checks. `waits` has the time until which each running one may ask that."""

    def __init__(self, seconds: float, waits: dict[int, float]) -> None:
        super().__init__(seconds)
        self._waits = waits

    def check(self) -> None:
        super().check()
        while self._waits and monotonic() < max(self._waits.values(), default=0):
            sleep(0.005)
            super().check()


class _Desk:
    """A document's engine, which its jobs use in turn."""

    def __init__(self) -> None:
        self.turn = threading.Lock()
        self.engine: Engine | None = None


class _Interruptible(BytesIO):
    """A large job takes seconds to unpickle, and may be cancelled meanwhile."""

    def __init__(self, data: bytes, budget: Budget) -> None:
        super().__init__(data)
        self._budget = budget

    def read(self, size: int | None = -1) -> bytes:
        self._budget.check()
        return super().read(size)


class _Dispatcher:
    def __init__(self, outbox: Outbox, new_engine: type[Engine]) -> None:
        self._outbox = outbox
        self._new_engine = new_engine
        self._desks: dict[str, _Desk] = {}
        self._budgets: dict[int, Budget] = {}
        self._waits: dict[int, float] = {}

    def handle(self, message: Start | Cancel | Forget) -> None:
        match message:
            case Start(number, key, job, seconds, urgent):
                self._outbox.send(number)
                if urgent:
                    self._waits[number] = monotonic() + _RIGHT_OF_WAY
                self._budgets[number] = (
                    Budget(seconds) if urgent else _Yielding(seconds, self._waits)
                )
                desk = self._desks.setdefault(key, _Desk())
                try:
                    threading.Thread(target=self._attend, args=(number, desk, job)).start()
                except RuntimeError:
                    raise MemoryError("no room for another thread") from None
            case Cancel(number):
                if budget := self._budgets.get(number):
                    budget.cancel()
            case Forget(key):
                self._desks.pop(key, None)

    def _attend(self, number: int, desk: _Desk, job: bytes) -> None:
        with desk.turn:
            ended = self._run(number, desk, job)
            if ended.reason in ("memory", "crashed"):
                desk.engine = None  # It may have been left half updated.
                gc.collect()
        del self._budgets[number]
        self._waits.pop(number, None)
        self._outbox.send(number, ended)

    def _run(self, number: int, desk: _Desk, job: bytes) -> Ended:
        try:
            if desk.engine is None:
                desk.engine = self._new_engine()
            budget = self._budgets[number]
            for event in pickle.load(_Interruptible(job, budget)).run(desk.engine, budget):
                self._outbox.add(number, event)
        except Interrupted as interruption:
            return Ended(interruption.reason)
        except MemoryError:
            return Ended("memory")
        except Exception as error:
            return Ended("crashed", describe(error))
        return Ended("done")


def _leave(_: object) -> NoReturn:
    """A thread died outside any job, so no answer would come. The parent reads why."""
    sys.excepthook(*sys.exc_info())
    sys.stderr.flush()
    os._exit(1)


def collect_rarely() -> None:
    """What is loaded by now stays, and a search makes many objects but few cycles."""
    gc.freeze()
    gc.set_threshold(20_000, 20, 20)
    gc.enable()


def main(lifeline: int | None) -> NoReturn:
    if lifeline is not None:
        limits.die_with_parent(lifeline)
    limits.cap_memory()
    output = claim_output()
    threading.excepthook = _leave

    gc.disable()
    from ltlf_ls.engine.engine import Engine  # Loads the solvers, so the first job finds them warm.

    collect_rarely()
    sys.setswitchinterval(0.002)

    dispatcher = _Dispatcher(Outbox(output), Engine)
    try:
        for message in receive(os.fdopen(0, "rb")):
            dispatcher.handle(message)
    except Exception as error:
        _leave(error)
    os._exit(0)  # Taking the solvers apart could last seconds.
