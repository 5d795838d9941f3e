"""A client that writes any bytes it is told to, for messages that a library would not send."""

import json
import subprocess
from contextlib import contextmanager
from itertools import count
from queue import SimpleQueue
from threading import Thread

from tests.lsp.editor import COMMAND, PATIENCE


@contextmanager
def start_wire():
    with subprocess.Popen(COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            yield Wire(process)
        finally:
            process.kill()


class Wire:
    def __init__(self, process):
        self.process = process
        self._received = SimpleQueue()
        self._numbers = count(1)
        Thread(target=self._read, daemon=True).start()

    def _read(self):
        while header := self.process.stdout.readline():
            self.process.stdout.readline()
            self._received.put(json.loads(self.process.stdout.read(int(header.split()[1]))))

    def write(self, body, header=b"Content-Length"):
        self.process.stdin.write(b"%b: %d\r\n\r\n%b" % (header, len(body), body))
        self.process.stdin.flush()

    def notify(self, method, params=None, **more):
        message = {"jsonrpc": "2.0", "method": method, **more}
        self.write(
            json.dumps(message if params is None else {**message, "params": params}).encode()
        )

    def request(self, method, params=None):
        number = next(self._numbers)
        self.notify(method, params, id=number)
        return self.until(lambda message: message.get("id") == number)

    def until(self, wanted):
        while not wanted(message := self._received.get(timeout=PATIENCE)):
            pass
        return message

    def notification(self, method, wanted=lambda params: True):
        return self.until(lambda m: m.get("method") == method and wanted(m["params"]))["params"]

    def initialize(self, capabilities, **more):
        answer = self.request("initialize", {"capabilities": capabilities, **more})
        self.notify("initialized", {})
        return answer["result"]

    def open(self, uri, text):
        item = {"uri": uri, "languageId": "ltlf", "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})

    def change(self, uri, version, *changes):
        target = {"uri": uri, "version": version}
        self.notify("textDocument/didChange", {"textDocument": target, "contentChanges": changes})

    def status(self, state):
        return self.notification("ltlf/status", lambda status: status["state"] == state)
