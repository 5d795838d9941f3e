"""Just enough of an editor to time a real server. Messages are timed as their last byte is read."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Callable
from itertools import count
from queue import SimpleQueue
from threading import Thread
from time import perf_counter
from typing import IO, Any, NamedTuple, Self, cast

Json = dict[str, Any]

_PATIENCE = 120
_CAPABILITIES = {
    "textDocument": {
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
        "codeLens": {},
    },
    "window": {"workDoneProgress": True},
    "experimental": {"ltlfStatus": True},
}


class Arrival(NamedTuple):
    time: float
    message: Json


class Client:
    def __init__(self, settings: Json) -> None:
        command = [sys.executable, "-m", "ltlf_ls", "server"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._arrivals: SimpleQueue[tuple[float, bytes]] = SimpleQueue()
        self._numbers = count()
        Thread(target=self._read, daemon=True).start()
        self.request(
            "initialize", {"capabilities": _CAPABILITIES, "initializationOptions": settings}
        )
        self.notify("initialized", {})

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()

    def notify(self, method: str, params: Json) -> float:
        """Returns when it was sent."""
        return self._send({"method": method, "params": params})

    def request(self, method: str, params: Json) -> float:
        """Returns the seconds until the answer."""
        return self.ask(method, params)[0]

    def ask(self, method: str, params: Json) -> tuple[float, Any]:
        """Returns the seconds until the answer, and its result."""
        number = next(self._numbers)
        sent = self._send({"id": number, "method": method, "params": params})
        answer = self.until(lambda message: message.get("id") == number and "method" not in message)
        if "error" in answer.message:
            raise RuntimeError(f"{method} failed: {answer.message['error']}")
        return answer.time - sent, answer.message["result"]

    def until(self, wanted: Callable[[Json], object]) -> Arrival:
        """Drops the messages before the wanted one."""
        while True:
            time, body = self._arrivals.get(timeout=_PATIENCE)
            message = json.loads(body)
            if "id" in message and "method" in message:
                self._send({"id": message["id"], "result": None})
            elif wanted(message):
                return Arrival(time, message)

    def _send(self, message: Json) -> float:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        stream, now = cast(IO[bytes], self.process.stdin), perf_counter()
        stream.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        stream.flush()
        return now

    def _read(self) -> None:
        stream = cast(IO[bytes], self.process.stdout)
        while header := stream.readline():
            stream.readline()
            body = stream.read(int(header.partition(b":")[2]))
            self._arrivals.put((perf_counter(), body))


class File:
    """Opens empty and is then pasted in, so that its first check is that of a save."""

    _numbers = count()

    def __init__(self, client: Client, text: str) -> None:
        self.client = client
        self.id = {"uri": f"file:///benchmark/{next(self._numbers)}.ltlf"}
        self.version = 0
        item = {**self.id, "languageId": "ltlf", "version": 0, "text": ""}
        client.notify("textDocument/didOpen", {"textDocument": item})
        self.settled()
        self.edit((0, 0), (0, 0), text)
        self.status(lambda _: True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.client.notify("textDocument/didClose", {"textDocument": self.id})

    def edit(self, start: tuple[int, int], end: tuple[int, int], text: str) -> float:
        self.version += 1
        change = {"range": {"start": position(*start), "end": position(*end)}, "text": text}
        params = {"textDocument": {**self.id, "version": self.version}, "contentChanges": [change]}
        return self.client.notify("textDocument/didChange", params)

    def save(self) -> float:
        return self.client.notify("textDocument/didSave", {"textDocument": self.id})

    def diagnostics(self, wanted: Callable[[list[Json]], object]) -> Arrival:
        method = "textDocument/publishDiagnostics"
        return self._until(method, lambda params: wanted(params["diagnostics"]))

    def status(self, wanted: Callable[[str], bool]) -> Arrival:
        return self._until("ltlf/status", lambda params: wanted(params["state"]))

    def settled(self) -> Arrival:
        return self.status(lambda state: state not in ("checking", "edited"))

    def _until(self, method: str, wanted: Callable[[Json], object]) -> Arrival:
        def matches(message: Json) -> object:
            if message.get("method") != method:
                return False
            params = message["params"]
            current = (params["uri"], params.get("version")) == (self.id["uri"], self.version)
            return current and wanted(params)

        return self.client.until(matches)


def position(line: int, character: int) -> Json:
    return {"line": line, "character": character}
