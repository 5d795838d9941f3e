"""Showing a report in the best way that the client has."""

from __future__ import annotations

import asyncio
from pathlib import Path
from tempfile import NamedTemporaryFile

from lsprotocol import types

from ltlf_ls.features.results.explanations.report import Report
from ltlf_ls.lsp.connection import Connection


class ReportDisplay:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._file: Path | None = None
        self._newest = 0

    @property
    def takes_pending(self) -> bool:
        """Whether the client can replace a report with a fuller one."""
        return all(map(self._connection.understands, ("ltlfReport", "ltlfPendingReports")))

    async def show(self, uri: str, report_id: int, report: Report) -> None:
        data = await asyncio.to_thread(report.as_data)
        if report_id < self._newest:  # The last word of a report that another has replaced.
            return
        self._newest = report_id
        connection, text = self._connection, str(data["text"])
        if connection.understands("ltlfReport"):
            connection.protocol.notify("ltlf/report", {"uri": uri, "id": report_id, **data})
        elif (file := self._save(text)) is None:
            connection.say(text)
        elif connection.supports("window.show_document.support"):
            connection.window_show_document(
                types.ShowDocumentParams(file.as_uri(), take_focus=True)
            )
        else:  # A message may be cut short, and soon goes.
            title, _, rest = text.partition("\n")
            connection.say(f"{title}\n(To read this in a buffer, open {file})\n{rest}")

    def _save(self, text: str) -> Path | None:
        """In place of the last report. A new name makes sure that the editor reads it again."""
        try:
            if self._file:
                self._file.unlink(missing_ok=True)
            with NamedTemporaryFile(prefix="ltlf-report-", suffix=".txt", delete=False) as file:
                self._file = Path(file.name)
                file.write(f"{text}\n".encode(errors="replace"))
        except OSError:
            return None
        return self._file
