"""pygls's protocol, with the private hooks that we override. Each has a test of its own."""

from __future__ import annotations

import json
import logging
from queue import SimpleQueue
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.protocol import JsonRPCProtocol, LanguageServerProtocol

# pygls's text store corrupts incremental edits, and its other handlers here keep a future for
# ever each time they are called. Without them, ours are called directly.
_REPLACED = (
    types.EXIT,
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
    types.WINDOW_WORK_DONE_PROGRESS_CANCEL,
)


def _is_fault(record: logging.LogRecord) -> bool:
    """pygls logs a traceback for every error answer, also for a refused rename."""
    error = record.exc_info[1] if record.exc_info else None
    expected = (types.LSPErrorCodes.RequestFailed, types.LSPErrorCodes.ContentModified)
    return not (isinstance(error, JsonRpcException) and error.code in expected)


class Protocol(LanguageServerProtocol):
    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.outgoing: SimpleQueue[object] = SimpleQueue()
        """Messages that the transport's thread has yet to encode and write."""
        logging.getLogger(JsonRPCProtocol.__module__).addFilter(_is_fault)
        for method in _REPLACED:
            del self.fm.builtin_features[method]

    def _send_data(self, data: Any) -> None:
        self.outgoing.put(data)

    def _send_response(self, msg_id: int | str, result: Any = None, error: Any = None) -> None:
        """A result of `bytes` is JSON already: pygls takes a second over 10,000 ranges."""
        if isinstance(result, bytes):
            number = json.dumps(msg_id).encode()
            self.outgoing.put(b'{"jsonrpc":"2.0","id":%b,"result":%b}' % (number, result))
        else:
            super()._send_response(msg_id, result, error)

    def _handle_cancel_notification(self, msg_id: int | str) -> None:
        if msg_id in self._request_futures:  # Being too late is normal, and needs no warning.
            super()._handle_cancel_notification(msg_id)

    def encode(self, message: object) -> bytes:
        return json.dumps(message, default=self._serialize_message).encode()
