"""What handlers share: the open documents, the worker, the client's abilities, and the hooks."""

from __future__ import annotations

import asyncio
import logging
import os
from collections.abc import Awaitable, Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from math import inf
from time import monotonic
from typing import IO, Any, NoReturn, TypeVar
from urllib.parse import unquote
from weakref import WeakKeyDictionary

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams
from pygls.lsp.server import LanguageServer

from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.settings import Settings
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.lsp.transport import Protocol, Transport
from ltlf_ls.syntax.model import Fix, Notice, Span
from ltlf_ls.version import __version__
from ltlf_ls.worker.launch import Child
from ltlf_ls.worker.supervisor import Worker
from ltlf_ls.worker.wire import Ended, EndReason

Query = TypeVar("Query", bound=Callable[[Snapshot, Any], object])

_log = logging.getLogger(__name__)
_REFRESH_DELAY = 0.05
_REPEAT_DELAY = 2.0


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self, child: Child | None, source: IO[bytes], sink: IO[bytes]) -> None:
        super().__init__("ltlf-ls", __version__, protocol_cls=Protocol)
        self.diagnostics: list[Callable[[Snapshot], Iterable[Diagnostic | Notice]]] = []
        """Sources of diagnostics, and so of their fixes. Called in a thread on every keystroke."""
        self.actions: list[Callable[[Snapshot, Span], Iterable[Fix | types.Command]]] = []
        """Sources of code actions at a place. Called in a thread."""
        self.follow_ups: list[Callable[[Session, Snapshot], Awaitable[None]]] = []
        """Awaited in turn after each check, and cancelled by an edit or the next check."""

        self.sessions: dict[str, Session] = {}
        self.settings = Settings()
        self.initial_settings: object = None
        self.configured = asyncio.Event()
        """Set once the client's settings are known, so that no file is read in a wrong dialect."""
        self.shutting_down = False
        self.transport = Transport(self.protocol, source, sink)
        self._loop = asyncio.get_running_loop()
        self._loop.set_default_executor(ThreadPoolExecutor(32))
        self.worker = Worker(child, on_loss=self._on_worker_loss)
        self._diagnostics: WeakKeyDictionary[Snapshot, list[Diagnostic]] = WeakKeyDictionary()
        self._refresh_due = False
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

    @property
    def encoding(self) -> str:
        return types.PositionEncodingKind(self.workspace.position_encoding).value

    def supports(self, capability: str) -> bool:
        """A path of attributes, such as "workspace.apply_edit"."""
        found: object = self.client_capabilities
        for name in capability.split("."):
            found = found and getattr(found, name)
        return bool(found)

    def understands(self, extension: str) -> bool:
        """A name among the client's `experimental` capabilities."""
        experimental = self.client_capabilities.experimental
        return isinstance(experimental, dict) and bool(experimental.get(extension))

    @staticmethod
    def name_of(uri: str) -> str:
        return unquote(uri.rpartition("/")[2])

    def say(self, message: str, kind: types.MessageType = types.MessageType.Info) -> None:
        self.window_show_message(types.ShowMessageParams(kind, message))

    def warn(self, message: str) -> None:
        self.say(message, types.MessageType.Warning)

    def refresh_decorations(self) -> None:
        """Has the client ask for code lenses and inlay hints again, soon and once."""

        def refresh() -> None:
            self._refresh_due = False
            if self.supports("workspace.code_lens.refresh_support"):
                self.workspace_code_lens_refresh(None)
            if self.supports("workspace.inlay_hint.refresh_support"):
                self.workspace_inlay_hint_refresh(None)

        if not self._refresh_due:
            self._refresh_due = True
            self._loop.call_later(_REFRESH_DELAY, refresh)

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
