"""Runs `ltlf` and the peer, and reads their answers."""

import json
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.process import run

LTLF = [sys.executable, "-m", "ltlf_ls", "check"]
_PEER_COMPLETE = 10
_REPEAT_BELOW = 1.5
_REPEATS = 3
_GENEROUS_SECONDS = 60


class Result(NamedTuple):
    verdict: str
    complete: bool
    cores: list[list[int]]
    seconds: float
    first: float | None
    """Seconds until the first core was printed."""
    megabytes: float


def ours(path: Path, limit: float, *flags: str, timed_first: bool = True) -> Result:
    """JSON comes at the end, so the first core is timed in a second run, on text output."""
    command = [*LTLF, str(path), "--timeout", str(limit), *flags]

    def once() -> Result:
        ending = run([*command, "--format", "json"], 2 * limit + 10)
        answer = json.loads(ending.lines[0][1])
        found = answer["verdict"], answer["complete"], answer["cores"]
        return Result(*found, ending.seconds, None, ending.megabytes)

    result = _steadied(once)
    if not result.cores or not timed_first:
        return result
    starts = [run(command, 2 * limit, _is_conflict) for _ in range(_REPEATS)]
    return result._replace(first=median(start.lines[-1][0] for start in starts))


def checked(path: Path, text: str, verdict: str, timed_first: bool = False) -> Result:
    """With the default limit of cores, on a file whose verdict is known."""
    path.write_text(text)
    result = ours(path, _GENEROUS_SECONDS, timed_first=timed_first)
    if result.verdict != verdict:
        raise SystemExit(f"{text[:80]!r} is {verdict}, but was called {result.verdict}")
    return result


def peer(command: Sequence[str], path: Path, limit: float) -> Result:
    """It prints a JSON line for each core, as mus2muc does, and exits with 10 after the last."""
    labels = [line.partition(":=")[0].strip() for line in path.read_text().splitlines()]
    numbers = {label: number for number, label in enumerate(labels)}

    def once() -> Result:
        ending = run([*command, str(path)], limit)
        lines = [(at, line) for at, line in ending.lines if line.endswith("}\n")]
        cores = [sorted(numbers[c] for c in json.loads(line)["conjuncts"]) for _, line in lines]
        complete = ending.status == _PEER_COMPLETE
        verdict = "inconsistent" if cores else "consistent" if complete else "unknown"
        first = lines[0][0] if lines else None
        return Result(verdict, complete, cores, ending.seconds, first, ending.megabytes)

    return _steadied(once)


def _is_conflict(line: str) -> bool:
    return ": error: Conflict " in line


def _steadied(once: Callable[[], Result]) -> Result:
    """Short runs are noisy: take the middle one of several."""
    results = [once()]
    if results[0].seconds < _REPEAT_BELOW:
        results += [once() for _ in range(_REPEATS - 1)]
    return sorted(results, key=lambda result: result.seconds)[len(results) // 2]
