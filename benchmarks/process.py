"""Times a whole process, with its children."""

import os
import signal
import subprocess
from collections.abc import Callable, Sequence
from contextlib import suppress
from threading import Event, Thread
from time import perf_counter
from typing import NamedTuple

import psutil

# Looking costs time that the process could use, so it is done seldom.
_POLL_SECONDS = 0.25


class Ending(NamedTuple):
    lines: list[tuple[float, str]]
    """Its output, with the seconds at which each line came."""
    seconds: float
    status: int
    """Negative if it was stopped."""
    megabytes: float
    """The most seen resident in any one process."""


def run(
    command: Sequence[str],
    limit: float,
    enough: Callable[[str], bool] | None = None,
    poll: float = _POLL_SECONDS,
) -> Ending:
    """Stops it after `limit` seconds, or at a line that is `enough`. `poll` is for its memory."""
    # Installed programs start from cached bytecode.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    start = perf_counter()
    process = subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        env=environment,
        start_new_session=True,
    )
    over, resident = Event(), [0]
    watcher = Thread(target=_watch, args=(process.pid, start + limit, poll, over, resident))
    watcher.start()
    lines = []
    try:
        for line in process.stdout or ():
            lines.append((perf_counter() - start, line))
            if enough and enough(line):
                _stop(process.pid)
                break
        status = process.wait()
        seconds = perf_counter() - start
    finally:
        over.set()
        watcher.join()
        _stop(process.pid)
    return Ending(lines, seconds, status, max(resident) / 2**20)


def _watch(pid: int, deadline: float, poll: float, over: Event, resident: list[int]) -> None:
    pause = poll / 4
    while not over.wait(min(pause, deadline - perf_counter())):
        if perf_counter() >= deadline:
            _stop(pid)
            return
        pause = min(2 * pause, poll)
        with suppress(psutil.Error):
            parent = psutil.Process(pid)
            resident += [p.memory_info().rss for p in (parent, *parent.children(recursive=True))]


def _stop(group: int) -> None:
    with suppress(ProcessLookupError):
        os.killpg(group, signal.SIGKILL)
