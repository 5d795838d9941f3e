"""The messages between the two processes: pickles on the child's standard input and output."""

from __future__ import annotations

import os
import pickle
from collections.abc import Iterator
from typing import IO, Any, Literal, NamedTuple

_HEADER = 8


class Start(NamedTuple):
    number: int
    key: str
    job: bytes
    """Pickled apart, so that unpickling a large job holds up no other message."""
    seconds: float
    urgent: bool
    """A check, which someone is waiting for. Other jobs make way for it."""


class Cancel(NamedTuple):
    number: int


class Forget(NamedTuple):
    key: str


class Batch(NamedTuple):
    """Events of one job. The first is empty and says that the job has arrived."""

    number: int
    events: list[Any]


EndReason = Literal["done", "arithmetic", "timeout", "cancelled", "memory", "crashed", "evicted"]


class Ended(NamedTuple):
    """The last event of every job. "done" only says that the job returned.

    "evicted": the worker was ended because of another job, and this one may be run again.
    """

    reason: EndReason
    detail: str = ""


def describe(error: Exception) -> str:
    """One line that is enough for a bug report."""
    from traceback import extract_tb

    place = extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({os.path.basename(place.filename)}:{place.lineno})"


def claim_output() -> IO[bytes]:
    """Standard output, for messages alone: whatever is printed from now on goes to stderr."""
    private = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return private


def encode(message: object) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return len(data).to_bytes(_HEADER, "big") + data


def receive(stream: IO[bytes]) -> Iterator[Any]:
    """Messages until the other side is gone. One that was cut short is dropped."""
    while len(header := stream.read(_HEADER)) == _HEADER:
        size = int.from_bytes(header, "big")
        data = stream.read(size)
        if len(data) < size:
            return
        yield pickle.loads(data)
