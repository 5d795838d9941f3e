"""Standard input and output, each with a thread, so that the event loop waits for neither.

pygls's own transport encodes and writes on the loop, and answers no message that it cannot read.
"""

from __future__ import annotations

import asyncio
import logging
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from threading import Event, Thread
from typing import IO, Any

from ltlf_ls.lsp.rpc.decoding import Decoder, LostText, Refusal
from ltlf_ls.lsp.rpc.protocol import Protocol

_log = logging.getLogger(__name__)
# Not anchored: after a length that was too short, the rest of that body precedes the header.
_LENGTH = re.compile(rb"content-length: *(\d{1,10})\s*$", re.IGNORECASE)


class Transport:
    def __init__(self, protocol: Protocol, source: IO[bytes], sink: IO[bytes]) -> None:
        self._protocol = protocol
        self._source = source
        self._sink = sink
        self._loop = asyncio.get_running_loop()
        self._incoming: asyncio.Queue[Any] = asyncio.Queue()

    async def serve(self, on_lost_text: Callable[[str], None]) -> None:
        """Returns when the client has closed either pipe."""
        Thread(target=self._read, daemon=True).start()
        Thread(target=self._write, daemon=True).start()
        while (message := await self._incoming.get()) is not None:
            try:
                if isinstance(message, Refusal):
                    self.send_encoded(message.encoded())
                elif isinstance(message, LostText):
                    on_lost_text(message.uri)
                else:
                    self._protocol.handle_message(message)
            except Exception:
                _log.exception("Could not handle a message")
            # An async handler begins, and notes which text it is about, before the next edit.
            await asyncio.sleep(0)

    def send_encoded(self, body: bytes) -> None:
        self._protocol.outgoing.put(body)

    def drain(self, seconds: float) -> None:
        """Blocks until everything sent so far is written."""
        written = Event()
        self._protocol.outgoing.put(written)
        written.wait(seconds)

    def _read(self) -> None:
        decoder = Decoder(self._protocol)
        try:
            with suppress(OSError):
                for body in _bodies(self._source):
                    if (message := decoder.decode(body)) is not None:
                        self._loop.call_soon_threadsafe(self._incoming.put_nowait, message)
        finally:
            self._loop.call_soon_threadsafe(self._incoming.put_nowait, None)

    def _write(self) -> None:
        with suppress(OSError):
            while True:
                message = self._protocol.outgoing.get()
                if isinstance(message, Event):
                    message.set()
                elif body := self._encode(message):
                    self._sink.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
                    self._sink.flush()
        self._loop.call_soon_threadsafe(self._incoming.put_nowait, None)

    def _encode(self, message: object) -> bytes | None:
        try:
            return message if isinstance(message, bytes) else self._protocol.encode(message)
        except Exception:
            _log.exception("Could not encode a message")
            return None


def _bodies(source: IO[bytes]) -> Iterator[bytes]:
    length = None
    while header := source.readline():
        if found := _LENGTH.search(header):
            length = int(found[1])
        elif length is not None and not header.strip():
            yield source.read(length)
            length = None
