"""What the operating system enforces on the worker, even inside a solver's native code."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable

MEMORY_VARIABLE = "LTLF_MEMORY_MB"
DEFAULT_MEMORY_MB = 2048
SIGKILL, SIGSEGV = 9, 11  # Importing `signal` for these would slow every start.


def cap_memory() -> None:
    """Past the cap, allocation fails. Only Linux enforces such a cap."""
    if sys.platform == "linux":
        import resource

        wanted = os.environ.get(MEMORY_VARIABLE, str(DEFAULT_MEMORY_MB))
        if not wanted.isdecimal() or not 0 < int(wanted) < 2**40:
            sys.exit(f"{MEMORY_VARIABLE} must be a number of megabytes, not {wanted!r}")
        cap = int(wanted) * 2**20
        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if soft == resource.RLIM_INFINITY or cap < soft:
            resource.setrlimit(resource.RLIMIT_DATA, (cap, hard))
        # A solver that cannot allocate aborts, which must leave no core file in the user's folder.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def reap(pid: int, wait: Callable[[], int]) -> tuple[int, bool]:
    """The child's status, and whether it crashed with over half of its cap in use.

    python-sat uses memory that it has failed to get, so running out can look like a crash.
    The cap also counts what is only reserved.
    """
    if sys.platform != "linux":
        return wait(), False
    from resource import RLIMIT_DATA, RUSAGE_CHILDREN, RUSAGE_SELF, getpagesize, getrusage, prlimit

    try:
        cap, _ = prlimit(pid, RLIMIT_DATA)
    except OSError:
        return wait(), False
    before, status, after = getrusage(RUSAGE_CHILDREN), wait(), getrusage(RUSAGE_CHILDREN)
    used = 1024 * after.ru_maxrss
    if after.ru_maxrss <= max(before.ru_maxrss, getrusage(RUSAGE_SELF).ru_maxrss):
        # That peak may be another's, but the pages that it touched are its own.
        used = min(used, getpagesize() * (after.ru_minflt - before.ru_minflt))
    return status, status == -SIGSEGV and 0 < cap < 2 * used


def die_with_parent(lifeline: int) -> None:
    """Has Linux kill this process when the parent's end of the pipe `lifeline` closes.

    Everywhere, the worker also leaves when its input ends, but that takes the interpreter lock.
    `PR_SET_PDEATHSIG` would not do: it fires when the parent's starting *thread* ends.
    """
    if sys.platform == "linux":
        import fcntl

        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
