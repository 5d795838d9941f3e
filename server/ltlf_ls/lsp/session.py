"""One open document: its changes in the order they came, and the work that belongs to its text.

Every change of state is a step from one snapshot to the next. Steps run in a thread, in order.
An edit first cancels all work on the old text, so no result can be queued behind it.
"""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Awaitable, Callable, Coroutine, Sequence
from dataclasses import replace
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from ltlf_ls.features.results.findings import Findings
from ltlf_ls.lsp.jobs.runner import Runner
from ltlf_ls.lsp.publisher import Publisher
from ltlf_ls.lsp.settings import Settings
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.lsp.text_sync import Change, Changes
from ltlf_ls.syntax.document import Document

Step = Callable[[Snapshot], Snapshot]

CHECK_TASK = "check"
_log = logging.getLogger(__name__)


class Session:
    def __init__(
        self,
        uri: str,
        first_snapshot: Callable[[], Awaitable[Snapshot]],
        runner: Runner,
        publisher: Publisher,
        warn: Callable[[str], None],
        give_up: Callable[[str], None],
    ) -> None:
        """`give_up` is called, with the cause, if a step fails and the text is in doubt."""
        self.uri = uri
        self.runner = runner
        """For checks, each of which starts from what the last one found."""
        self.player = runner.another()
        """For a run that is being played, whose steps must not wait for a check."""
        self.publisher = publisher
        self.unmended: dict[str, set[int]] = {}
        """By kind, the numbers of the findings whose quick fixes are still being worked out."""
        self._warn = warn
        self._give_up = give_up
        self._steps: list[Step] = []
        self._wanted = asyncio.Event()
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self._readers: list[asyncio.Future[Snapshot | None]] = []
        self._snapshot: Snapshot | None = None
        """None while the text it would be about is still being read."""
        self._revision = 0
        self._pump = asyncio.create_task(self._work(first_snapshot))

    async def current(self) -> Snapshot:
        """For the text as it is at the moment of the call, once that has been parsed."""
        return self._snapshot or await self._next_snapshot()

    def update(self, step: Step) -> None:
        """Queues a step that leaves the text as it is, and publishes the result."""
        self._steps.append(step)
        self._wanted.set()

    async def updated(self) -> Snapshot:
        """Once the steps that are queued have been taken."""
        return await self._next_snapshot()

    def learn(self, about: Document, step: Callable[[Findings], Findings]) -> None:
        """Like `update`, for findings. The step is dropped if the text has moved on."""
        self.update(
            lambda old: replace(old, findings=step(old.findings)) if old.document is about else old
        )

    def spawn(self, name: str, work: Coroutine[Any, Any, None]) -> None:
        """Runs `work` until the text changes, or something else is spawned under that name."""
        self.cancel(name)
        self._tasks[name] = task = asyncio.create_task(work)
        task.add_done_callback(self._report_failure)

    def cancel(self, name: str) -> None:
        if task := self._tasks.pop(name, None):
            task.cancel()

    def stop(self) -> None:
        """Ends the check and its follow-ups, and keeps what they have found."""
        self.cancel(CHECK_TASK)
        self.update(Snapshot.stopped)

    def change(self, version: int, events: Sequence[Change]) -> None:
        self._invalidate()
        changes = self._steps[-1] if self._steps else None
        if not isinstance(changes, Changes):
            changes = Changes()
            self.update(changes)
        changes.version = version
        changes.events += events

    def configure(self, old: Settings, new: Settings) -> None:
        if old.dialect != new.dialect:
            self._invalidate()
        self.update(lambda snapshot: snapshot.configured(new))

    def close(self) -> None:
        self._invalidate()
        self._pump.cancel()
        self.runner.close()
        self.player.close()
        self.publisher.close()

    def _invalidate(self) -> None:
        self._revision += 1
        for name in list(self._tasks):
            self.cancel(name)
        self._settle(None)

    def _settle(self, snapshot: Snapshot | None) -> None:
        self._snapshot = snapshot
        for reader in self._readers:
            if not reader.done():
                reader.set_result(snapshot)
        self._readers.clear()

    async def _next_snapshot(self) -> Snapshot:
        self._readers.append(asyncio.get_running_loop().create_future())
        snapshot = await self._readers[-1]
        if snapshot is None:
            raise JsonRpcException("The document has changed.", types.LSPErrorCodes.ContentModified)
        return snapshot

    async def _work(self, first_snapshot: Callable[[], Awaitable[Snapshot]]) -> None:
        try:
            snapshot = await first_snapshot()
            del first_snapshot  # It holds the text as it was opened.
            while await self._wanted.wait():
                self._wanted.clear()
                steps, self._steps = self._steps, []
                snapshot = await asyncio.to_thread(_take, steps, snapshot)
                if not self._steps:
                    await self._publish(snapshot)
        except Exception as error:
            _log.exception("Could not read %s", self.uri)
            self._give_up(repr(error))

    async def _publish(self, snapshot: Snapshot) -> None:
        revision = self._revision
        self._settle(snapshot)
        publication = await asyncio.to_thread(self.publisher.render, snapshot)
        if revision == self._revision:
            self.publisher.send(publication)

    def _report_failure(self, task: asyncio.Task[None]) -> None:
        if not task.cancelled() and (error := task.exception()):
            _log.error("A task failed", exc_info=error)
            self._warn(f"Internal error: {error!r}")


def _take(steps: Sequence[Step], snapshot: Snapshot) -> Snapshot:
    for step in steps:
        snapshot = step(snapshot)
    return snapshot
