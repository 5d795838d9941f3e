"""What handlers share: the open documents, the worker, the settings, and the hooks."""

from __future__ import annotations

import asyncio
import logging
import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from math import inf
from time import monotonic
from typing import IO, Any, NoReturn, TypeVar
from weakref import WeakKeyDictionary

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.lsp.connection import Connection, file_name
from ltlf_ls.lsp.jobs.runner import Runner
from ltlf_ls.lsp.publisher import Publisher
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.settings import Settings
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Fix, Notice, Span
from ltlf_ls.worker.launch import Child
from ltlf_ls.worker.supervisor import Worker
from ltlf_ls.worker.wire import Ended, EndReason

Query = TypeVar("Query", bound=Callable[[Snapshot, Any], object])

_log = logging.getLogger(__name__)
_REPEAT_DELAY = 2.0


class Server(Connection):
    def __init__(self, child: Child | None, source: IO[bytes], sink: IO[bytes]) -> None:
        super().__init__(source, sink)
        self.diagnostics: list[Callable[[Snapshot], Iterable[Diagnostic | Notice]]] = []
        """Sources of diagnostics, and so of their fixes. Called in a thread on every keystroke."""
        self.actions: list[Callable[[Snapshot, Span], Iterable[Fix]]] = []
        """Sources of other fixes at a place. Called in a thread."""

        self.sessions: dict[str, Session] = {}
        self.settings = Settings()
        self.initial_settings: object = None
        self.configured = asyncio.Event()
        """Set once the client's settings are known, so that no file is read in a wrong dialect."""
        self.shutting_down = False
        self._loop = asyncio.get_running_loop()
        self._loop.set_default_executor(ThreadPoolExecutor(32))
        self.worker = Worker(child, on_loss=self._on_worker_loss)
        self._diagnostics: WeakKeyDictionary[Snapshot, list[Diagnostic]] = WeakKeyDictionary()
        self._last_loss = ("", -inf)

    def query(self, method: str, options: object = None) -> Callable[[Query], Query]:
        """Registers `answer(snapshot, params)`, run in a thread, for a request about a document."""

        def register(answer: Query) -> Query:
            async def handle(params: Any) -> object:
                session = self.sessions.get(params.text_document.uri)
                if session is None:
                    return None
                return await asyncio.to_thread(answer, await session.current(), params)

            self.feature(method, options)(handle)
            return answer

        return register

    def session(self, uri: str) -> Session:
        """For commands: the request fails if the document is not open."""
        if uri not in self.sessions:
            raise JsonRpcInvalidParams(f"{uri} is not open")
        return self.sessions[uri]

    def open_session(self, item: types.TextDocumentItem) -> Session:
        async def first_snapshot() -> Snapshot:
            await self.configured.wait()
            versioned = self.supports("workspace.workspace_edit.document_changes")
            return await asyncio.to_thread(
                Snapshot.opened, item, self.settings, self.encoding, versioned
            )

        uri = item.uri
        self.close_session(uri)
        give_up = partial(self.abandon, uri)
        publisher = Publisher(self, uri, self.diagnostics_on, lambda: self.sessions[uri].stop())
        session = Session(uri, first_snapshot, Runner(self.worker), publisher, self.warn, give_up)
        self.sessions[uri] = session
        return session

    def abandon(self, uri: str, cause: str = "the editor sent a malformed message") -> None:
        """For when our copy of the text may differ from the editor's: an edit could corrupt it."""
        self.warn(f"Could not read {file_name(uri)}: {cause}. Close it and open it again.")
        self.close_session(uri)

    def close_session(self, uri: str) -> None:
        if session := self.sessions.pop(uri, None):
            session.close()

    def diagnostics_on(self, snapshot: Snapshot) -> list[Diagnostic]:
        """Runs in a thread. A source that fails does not take the others with it."""
        if (diagnostics := self._diagnostics.get(snapshot)) is None:
            diagnostics = []
            for source in self.diagnostics:
                try:
                    diagnostics += [Diagnostic(*diagnostic) for diagnostic in source(snapshot)]
                except Exception:
                    _log.exception("A source of diagnostics failed")
            self._diagnostics[snapshot] = diagnostics
        return diagnostics

    def report_loss(self, reason: EndReason, detail: str) -> None:
        """Says once what became of the worker, and warms up another unless that keeps failing."""
        cause = "ran out of memory" if reason == "memory" else f"failed: {detail}"
        message, when = self._last_loss
        recent = monotonic() - when < _REPEAT_DELAY
        self._last_loss = cause, monotonic()
        if not recent or cause != message:
            self.warn(f"The LTLf checker {cause}. The next check starts afresh.")
        if not recent:
            self._loop.run_in_executor(None, self._warm_up)

    def _on_worker_loss(self, ended: Ended) -> None:
        self._loop.call_soon_threadsafe(self.report_loss, *ended)

    def _warm_up(self) -> None:
        with suppress(OSError):
            self.worker.connect()

    def leave(self) -> NoReturn:
        """From any thread. Threads that are parsing or reading could hold up an orderly exit."""
        self.worker.close()
        self.transport.drain(0.5)
        os._exit(0 if self.shutting_down else 1)
