"""The parent's end of one worker process. Threads tend its pipes, so no caller ever blocks."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from threading import Lock, Thread
from time import sleep
from typing import IO, TYPE_CHECKING, Any, cast

from ltlf_ls.worker import limits
from ltlf_ls.worker.wire import Ended, Start, encode, receive

if TYPE_CHECKING:
    from ltlf_ls.worker.fork import Fork
    from ltlf_ls.worker.launch import Child

_OUT_OF_MEMORY = ("MemoryError", "bad_alloc", "OutOfMemory", "out of memory", "allocate memory")
_LAST_WORDS = 2000
_BACKLOG = 16


class Inbox(SimpleQueue[list[Any]]):
    """A job's batches. While it is bounded, a slow reader slows the job and costs no memory."""

    bounded = True

    def wait_for_room(self) -> None:
        while self.bounded and self.qsize() > _BACKLOG:
            sleep(0.02)


class Connection:
    def __init__(self, child: Child | Fork, on_death: Callable[[Ended], None]) -> None:
        """`on_death` is called, from a thread, if the process ends without being killed here."""
        self._child = child
        self._on_death = on_death
        self._lock = Lock()
        self._inboxes: dict[int, Inbox] = {}
        self._outgoing: SimpleQueue[bytes | None] = SimpleQueue()
        self._last_words = b""
        self._fate: Ended | None = None
        self._listener = Thread(target=self._keep_last_words, daemon=True)
        self._listener.start()
        Thread(target=self._write, daemon=True).start()
        Thread(target=self._read, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._fate is None

    @property
    def pid(self) -> int:
        return self._child.pid

    def start(self, message: Start, inbox: Inbox) -> None:
        """The job's batches arrive in `inbox`. The last ends in `Ended`, whatever happens."""
        with self._lock:
            if self._fate is not None:
                inbox.put([self._fate])
                return
            self._inboxes[message.number] = inbox
        self.send(message)

    def is_running(self, number: int) -> bool:
        return number in self._inboxes

    def send(self, message: object) -> None:
        self._outgoing.put(encode(message))

    def kill(self, fate: Ended) -> None:
        """Returns at once. Every job still running ends with `fate`."""
        self._seal(fate)
        self._child.kill()

    def _seal(self, fate: Ended) -> bool:
        with self._lock:
            if self._fate is not None:
                return False
            self._fate = fate
            for inbox in self._inboxes.values():
                inbox.put([fate])
            self._inboxes.clear()
        self._outgoing.put(None)
        return True

    def _write(self) -> None:
        with suppress(OSError), cast(IO[bytes], self._child.stdin) as stream:
            while (data := self._outgoing.get()) is not None:
                stream.write(data)
                stream.flush()

    def _read(self) -> None:
        fate = None
        try:
            with cast(IO[bytes], self._child.stdout) as stream:
                for number, events in receive(stream):
                    self._deliver(number, events)
        except Exception as error:
            fate = Ended("crashed", f"its answer could not be read: {error!r}")
            self._child.kill()
        status, starved = limits.reap(self._child.pid, self._child.wait)
        self._child.cut_lifeline()
        self._listener.join(1)
        fate = fate or _cause_of_death(status, starved, self._last_words.decode(errors="replace"))
        if self._seal(fate):
            self._on_death(fate)

    def _deliver(self, number: int, events: list[Any]) -> None:
        with self._lock:
            if inbox := self._inboxes.get(number):
                inbox.put(events)
                if events and isinstance(events[-1], Ended):
                    del self._inboxes[number]
        if inbox:
            inbox.wait_for_room()

    def _keep_last_words(self) -> None:
        with cast(IO[bytes], self._child.stderr) as stream:
            for line in stream:
                self._last_words = (self._last_words + line)[-_LAST_WORDS:]


def _cause_of_death(status: int, starved: bool, last_words: str) -> Ended:
    if starved or any(sign in last_words for sign in _OUT_OF_MEMORY):
        return Ended("memory")
    if status < 0:
        return Ended("crashed", f"it was ended by signal {-status}")
    lines = last_words.strip().splitlines()
    return Ended("crashed", lines[-1] if lines else f"it left with status {status}")
