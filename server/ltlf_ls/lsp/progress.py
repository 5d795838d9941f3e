"""The client's own progress indicator. For a client that has none, it does nothing."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from itertools import count

from lsprotocol import types

from ltlf_ls.lsp.connection import Connection

_numbers = count()


class Progress:
    def __init__(
        self, connection: Connection, title: str, message: str, on_cancel: Callable[[], None]
    ) -> None:
        self._token = f"ltlf-{next(_numbers)}"
        self._connection = connection
        connection.cancellable[self._token] = on_cancel
        # Nothing may be sent before the client has accepted the token.
        self._waiting: list[object] | None = [
            types.WorkDoneProgressBegin(title=title, message=message, cancellable=True)
        ]
        if connection.supports("window.work_done_progress"):
            request = types.WorkDoneProgressCreateParams(self._token)
            connection.window_work_done_progress_create(request).add_done_callback(self._accepted)

    def report(self, message: str) -> None:
        self._send(types.WorkDoneProgressReport(message=message))

    def end(self, message: str | None = None) -> None:
        del self._connection.cancellable[self._token]
        self._send(types.WorkDoneProgressEnd(message=message))

    def _accepted(self, answer: Future[None]) -> None:
        if not answer.cancelled() and answer.exception() is None:
            waiting, self._waiting = self._waiting or [], None
            for value in waiting:
                self._send(value)

    def _send(self, value: object) -> None:
        if self._waiting is None:
            self._connection.progress(types.ProgressParams(self._token, value))
        else:
            self._waiting[1:] = [value]
