"""Telling the client about a snapshot, in as many ways as it understands."""

from __future__ import annotations

from collections.abc import Callable
from json import dumps
from time import thread_time
from typing import NamedTuple

from lsprotocol import types

from ltlf_ls.engine.protocol import Finished
from ltlf_ls.features.results.diagnostics import Diagnostic, Status
from ltlf_ls.lsp.connection import Connection, file_name
from ltlf_ls.lsp.encoding.places import Places, encode_diagnostic
from ltlf_ls.lsp.encoding.raw_json import json_array, json_notification
from ltlf_ls.lsp.encoding.status import status_fields
from ltlf_ls.lsp.progress import Progress
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.lsp.summary import Summary, summary_of


class Publication(NamedTuple):
    summary: Summary
    finished: Finished | None = None
    diagnostics: bytes = b""
    notification: bytes | None = None
    """`ltlf/status`, for clients that asked for it."""
    decorations: object = None
    """Differs whenever the code lenses or inlay hints do."""


class Publisher:
    def __init__(
        self,
        connection: Connection,
        uri: str,
        diagnostics_on: Callable[[Snapshot], list[Diagnostic]],
        stop: Callable[[], None],
    ) -> None:
        """`stop` is called if the user cancels the check's progress."""
        self.cost = 0.0
        """The seconds that the last publication took to render."""
        self._connection = connection
        self._diagnostics_on = diagnostics_on
        self._uri = uri
        self._stop = stop
        self._progress: Progress | None = None
        self._last = Publication(Summary(Status("edited", "")))
        self._announced = ""
        self._places: Places | None = None

    def render(self, snapshot: Snapshot) -> Publication:
        """Runs in a thread."""
        began, findings = thread_time(), snapshot.findings
        if self._places is None or self._places.document is not snapshot.document:
            self._places = Places(snapshot)
        places, shown = self._places, self._diagnostics_on(snapshot)
        items = [encode_diagnostic(diagnostic, places) for diagnostic in shown]
        about = {"uri": dumps(snapshot.uri), "version": str(snapshot.version)}
        diagnostics = json_notification(
            types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, **about, diagnostics=json_array(items)
        )
        summary, notification = summary_of(findings, shown), None
        if self._connection.understands("ltlfStatus"):
            fields = status_fields(findings, summary, places)
            notification = json_notification("ltlf/status", **about, **fields)
        hints = [(f.number, f.subject, outcome.culprits(f)) for outcome, f in findings]
        decorations = summary, snapshot.settings.inlay_hints and hints
        self.cost = thread_time() - began
        return Publication(
            summary, findings.conflicts.finished, diagnostics, notification, decorations
        )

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
        if new.summary != old.summary:
            self._show_progress(new.summary)
            self._announce(new.summary)

    def close(self) -> None:
        self._show_progress(Summary(Status("edited", "Closed")))
        self._connection.text_document_publish_diagnostics(
            types.PublishDiagnosticsParams(uri=self._uri, diagnostics=[])
        )

    def _show_progress(self, summary: Summary) -> None:
        message = summary.status.message
        if not summary.busy or self._connection.understands("ltlfStatusBar"):
            if self._progress:
                self._progress.end(message)
                self._progress = None
        elif self._progress:
            self._progress.report(message)
        else:
            self._progress = Progress(self._connection, file_name(self._uri), message, self._stop)

    def _announce(self, summary: Summary) -> None:
        """A client with nowhere to show the state gets each new result as a message."""
        connection, (state, message) = self._connection, summary.status
        if connection.understands("ltlfStatus") or connection.supports("text_document.code_lens"):
            return
        final = state in ("consistent", "inconsistent") and not summary.searching
        if final and message != self._announced:
            connection.say(f"{file_name(self._uri)}: {message}")
            self._announced = message
