"""Typing, requests and memory, measured over LSP."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from random import Random
from statistics import median, quantiles
from time import sleep

import psutil

from benchmarks.endless import ENDLESS
from benchmarks.generators import simple
from benchmarks.lsp_client import Client, File, Json, position

_MOST_CONJUNCTS = 200
_LINES = 10_000
_ROUNDS = 1000
_WARM_ROUNDS = 100
_KEY_GAP = 0.05


def rows() -> Iterator[tuple[str, str]]:
    with Client({}) as client:
        yield from spread(f"Keystroke to diagnostics, {_LINES:,} lines", list(_keystrokes(client)))
    with Client({"timeout": 0}) as client:
        requests = _requests(client)
    slowest = max(requests, key=lambda name: _percentile_95(requests[name]))
    yield from spread("Any request during a check", list(chain(*requests.values())))
    yield from spread(f"The slowest kind, {slowest}", requests[slowest])
    with Client({}) as client:
        for rounds, (server, worker) in _memory(client):
            yield f"The server after {rounds:,} saves", f"{server:.0f} MB"
            yield f"Its worker after {rounds:,} saves", f"{worker:.0f} MB"


def timed_check(file: File) -> tuple[float | None, float]:
    """The seconds from a save until a conflict is on show, if any, and until the check ends."""
    saved, first = file.save(), None
    while True:
        # A status follows the diagnostics that it describes.
        time, message = file.status(lambda state: state != "edited")
        if first is None and message["params"]["conflicts"]:
            first = time - saved
        if message["params"]["state"] != "checking":
            return first, time - saved


def _keystrokes(client: Client) -> Iterator[float]:
    """A stray parenthesis, typed and deleted all over a checked file that has a conflict."""
    random = Random(0)
    with File(client, "G !p0\n" + simple(_LINES - 1)) as file:
        timed_check(file)
        for _ in range(100):
            line = random.randrange(2, _LINES)
            for end, text in ((1, "()"), (2, "(")):
                sleep(_KEY_GAP)
                sent = file.edit((line, 0), (line, end), text)
                yield file.diagnostics(lambda _: True).time - sent


def _requests(client: Client) -> dict[str, list[float]]:
    times: dict[str, list[float]] = {}
    with File(client, "G a\nG !a\n" + simple(_MOST_CONJUNCTS - 3) + ENDLESS) as file:
        for line in range(0, _MOST_CONJUNCTS, 4):
            # A new text each time, so that no answer is left over from the last round.
            file.edit((line, 0), (line, 0), " ")
            file.save()
            file.status(lambda state: state == "checking")
            for name, params in _questions(line).items():
                params = {"textDocument": file.id, **params}
                times.setdefault(name, []).append(client.request(f"textDocument/{name}", params))
    return times


def _questions(line: int) -> dict[str, Json]:
    place = {"position": position(line, 4)}
    screen = {"range": {"start": position(line, 0), "end": position(line + 50, 0)}}
    cursor = {"range": {"start": position(line, 4), "end": position(line, 4)}}
    return {
        "hover": place,
        "completion": place,
        "documentHighlight": place,
        "references": {**place, "context": {"includeDeclaration": True}},
        "selectionRange": {"positions": [position(line, 4)]},
        "codeAction": {**cursor, "context": {"diagnostics": []}},
        "inlayHint": screen,
        "codeLens": {},
        "documentSymbol": {},
        "foldingRange": {},
        "semanticTokens/full": {},
        "formatting": {"options": {"tabSize": 4, "insertSpaces": True}},
    }


def _memory(client: Client) -> Iterator[tuple[int, tuple[float, float]]]:
    """Every round brings a formula and an atom never seen before, and flips the verdict."""
    with File(client, "true\n" + simple(100)) as file:
        for number in range(1, _ROUNDS + 1):
            rule = f"G(!p0 & new{number})" if number % 2 else f"G(p{number % 100} -> F new{number})"
            file.edit((0, 0), (1, 0), f"{rule}\n")
            file.status(lambda state: state == "edited")
            timed_check(file)
            if number in (_WARM_ROUNDS, _ROUNDS):
                server = psutil.Process(client.process.pid)
                workers = sum(child.memory_info().rss for child in server.children(recursive=True))
                yield number, (server.memory_info().rss / 2**20, workers / 2**20)


def _percentile_95(times: Sequence[float]) -> float:
    return quantiles(times, n=20, method="inclusive")[-1] if len(times) > 1 else times[0]


def spread(title: str, times: Sequence[float]) -> Iterator[tuple[str, str]]:
    if times:
        yield f"{title}: median", f"{median(times) * 1000:.1f} ms"
        yield f"{title}: 95% within", f"{_percentile_95(times) * 1000:.1f} ms"
