"""A copy of this process that looks for cores on a second processor core.

The two tell each other of every core and trace that they find. The copy runs the same code on
the same formulas, so its cores are certified as ours are. It is made by `fork`, which hands it
every solver and lemma at no cost, and so exists only on Linux.
"""

from __future__ import annotations

import gc
import os
import pickle
from collections.abc import Iterator
from contextlib import suppress
from signal import SIGKILL
from socket import MSG_NOSIGNAL, socket, socketpair
from typing import Any, NoReturn, Self

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.cores.found import Cores
from ltlf_ls.engine.encoding.bits import members_of

_HEADER = 4


class _Channel:
    """One end. Neither waits for the other."""

    def __init__(self, cores: Cores, end: socket) -> None:
        end.setblocking(False)
        self._cores = cores
        self._evidence = cores.oracle.evidence
        self._end = end
        self._incoming = bytearray()
        self._outgoing = bytearray()
        self._shared = self._counts()

    def exchange(self) -> bool:
        """Says whether the other end has proved that there is no further core."""
        self._queue(complete=False)
        with suppress(OSError):  # It has no room now, or it is gone.
            del self._outgoing[: self._end.send(self._outgoing, MSG_NOSIGNAL)]
        with suppress(OSError):
            while chunk := self._end.recv(1 << 16):
                self._incoming += chunk
        complete = False
        for cores, traces, last in self._messages():
            for core in cores:
                self._cores.add(core)
            for witness, violated in traces:
                self._evidence.add(witness, members_of(violated))
            complete = last
        self._shared = self._counts()
        return complete

    def finish(self) -> None:
        """Send the rest, and that it is all."""
        self._queue(complete=True)
        self._end.setblocking(True)
        self._end.sendall(self._outgoing)

    def _counts(self) -> tuple[int, int]:
        return len(self._cores.found), len(self._evidence.witnesses)

    def _queue(self, complete: bool) -> None:
        (cores, traces), evidence = self._shared, self._evidence
        news = zip(evidence.witnesses[traces:], evidence.corrections[traces:], strict=True)
        message = pickle.dumps((self._cores.found[cores:], list(news), complete))
        self._outgoing += len(message).to_bytes(_HEADER) + message

    def _messages(self) -> Iterator[tuple[list[Any], list[Any], bool]]:
        data = self._incoming
        while len(data) >= (end := _HEADER + int.from_bytes(data[:_HEADER])):
            yield pickle.loads(data[_HEADER:end])
            del data[:end]


class _WhileParentLives(Budget):
    def __init__(self, parent: Budget, process: int) -> None:
        super().__init__(None, parent)
        self._process = process

    def check(self) -> None:
        if os.getppid() != self._process:
            raise Interrupted("cancelled")
        super().check()


class Partner:
    """Leaving the `with` block ends it. If it fails, nothing is lost but its help."""

    def __init__(self, cores: Cores, search: Iterator[object]) -> None:
        """Its `search` pauses often, and ends when all cores are found. May raise `OSError`."""
        self._end, theirs = socketpair()
        self.exchange = _Channel(cores, self._end).exchange
        parent = os.getpid()
        with theirs:
            self._pid = os.fork()
            if not self._pid:
                _assist(cores, search, theirs, parent)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._end.close()
        with suppress(OSError):  # If children are set to be ignored, it is gone already.
            os.kill(self._pid, SIGKILL)
            os.waitpid(self._pid, 0)


def _assist(cores: Cores, search: Iterator[object], end: socket, parent: int) -> NoReturn:
    try:
        gc.disable()  # A finaliser might want a lock that another thread held during the fork.
        os.nice(tuning.PARTNER_NICENESS)
        os.closerange(0, end.fileno())
        os.closerange(end.fileno() + 1, os.sysconf("SC_OPEN_MAX"))
        cores.oracle.budget = _WhileParentLives(cores.oracle.budget, parent)
        channel = _Channel(cores, end)
        for _ in search:
            channel.exchange()
        channel.finish()
    finally:
        os._exit(0)
