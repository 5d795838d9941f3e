"""Telling the client about a snapshot, in as many ways as it understands."""

from __future__ import annotations

from collections.abc import Callable
from time import thread_time
from typing import NamedTuple

from lsprotocol import types

from ltlf_ls.engine.protocol import Finished
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.status import Status, status_of
from ltlf_ls.lsp.connection import Connection, file_name
from ltlf_ls.lsp.encoding.diagnostics import Encoder
from ltlf_ls.lsp.progress import Progress
from ltlf_ls.lsp.snapshot import Snapshot


class Publication(NamedTuple):
    status: Status
    finished: Finished | None
    diagnostics: bytes
    notification: bytes | None
    """`ltlf/status`, for clients that asked for it."""
    decorations: object
    """Differs whenever the code lenses or inlay hints do."""


class Publisher:
    def __init__(
        self,
        connection: Connection,
        uri: str,
        diagnostics_on: Callable[[Snapshot], list[Diagnostic]],
    ) -> None:
        self.progress: Progress | None = None
        self.cost = 0.0
        """The seconds that the last publication took to render."""
        self._connection = connection
        self._diagnostics_on = diagnostics_on
        self._uri = uri
        self._last = Publication(Status("edited", ""), None, b"", None, None)
        self._announced = ""
        self._encoder: Encoder | None = None

    def render(self, snapshot: Snapshot) -> Publication:
        """Runs in a thread."""
        began = thread_time()
        status = status_of(snapshot.findings)
        encoder = self._encoder.reuse_for(snapshot) if self._encoder else Encoder(snapshot)
        self._encoder = encoder
        diagnostics = encoder.diagnostics(self._diagnostics_on(snapshot))
        wanted = self._connection.understands("ltlfStatus")
        notification = encoder.status(status) if wanted else None
        conflicts = snapshot.findings.conflicts if snapshot.settings.inlay_hints else ()
        hints = [(number, [member.span for member in members]) for number, members in conflicts]
        self.cost = thread_time() - began
        finished = snapshot.findings.finished
        return Publication(status, finished, diagnostics, notification, (status, hints))

    def send(self, new: Publication) -> None:
        old, self._last = self._last, new
        # Every check is answered, even if it finds just what the last one did.
        check_ended = new.finished is not None and new.finished is not old.finished
        if check_ended or new.diagnostics != old.diagnostics:
            self._connection.transport.send_encoded(new.diagnostics)
        if new.notification and (check_ended or new.notification != old.notification):
            self._connection.transport.send_encoded(new.notification)
        if new.decorations != old.decorations:
            self._connection.refresh_decorations()
        if new.status != old.status:
            self._show_progress(new.status)
            self._announce(new.status)

    def close(self) -> None:
        self._show_progress(Status("edited", "Closed"))
        self._connection.text_document_publish_diagnostics(
            types.PublishDiagnosticsParams(uri=self._uri, diagnostics=[])
        )

    def _show_progress(self, status: Status) -> None:
        if status.state != "checking":
            if self.progress:
                self.progress.end(status.message)
                self.progress = None
        elif self.progress:
            self.progress.report(status.message)
        elif self._connection.supports("window.work_done_progress"):
            self.progress = Progress(self._connection, file_name(self._uri))

    def _announce(self, status: Status) -> None:
        """A client with nowhere to show the state gets each new result as a message."""
        connection = self._connection
        if connection.understands("ltlfStatus") or connection.supports("text_document.code_lens"):
            return
        if status.state in ("consistent", "inconsistent") and status.message != self._announced:
            connection.say(f"{file_name(self._uri)}: {status.message}")
            self._announced = status.message
