"""Running worker jobs from the event loop."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from itertools import count
from threading import Lock, Thread
from typing import Any

from ltlf_ls.worker.jobs import Job
from ltlf_ls.worker.supervisor import Run, Worker
from ltlf_ls.worker.wire import Ended

_keys = count()


class Runner:
    """One engine in the worker, and the jobs that take turns on it."""

    def __init__(self, worker: Worker) -> None:
        self._worker = worker
        self._key = str(next(_keys))
        self._turn = Lock()

    def another(self) -> Runner:
        return Runner(self._worker)

    async def run(
        self, job: Job, seconds: float | None, on_events: Callable[[list[Any]], object]
    ) -> Ended:
        """Calls `on_events` on the loop. Cancelling the awaiting task cancels the job."""
        loop = asyncio.get_running_loop()
        batches: asyncio.Queue[list[Any]] = asyncio.Queue()
        run = self._worker.run(self._key, job, seconds)

        def deliver(batch: list[Any]) -> None:
            loop.call_soon_threadsafe(batches.put_nowait, batch)

        Thread(target=self._attend, args=(run, deliver), daemon=True).start()
        try:
            while True:
                batch = await batches.get()
                ended = batch.pop() if isinstance(batch[-1], Ended) else None
                if batch:
                    on_events(batch)
                if isinstance(ended, Ended):
                    return ended
        finally:
            run.cancel()

    def close(self) -> None:
        def forget() -> None:
            with self._turn:
                self._worker.forget(self._key)

        Thread(target=forget, daemon=True).start()

    def _attend(self, run: Run, deliver: Callable[[list[Any]], None]) -> None:
        """Goes on when nobody listens any more: a cancelled job must still be seen to stop."""
        with self._turn:
            try:
                for batch in filter(None, run):
                    deliver(batch)
            except Exception as error:
                deliver([Ended("crashed", repr(error))])
