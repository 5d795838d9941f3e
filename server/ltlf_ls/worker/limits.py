"""What the operating system enforces on the worker, even inside a solver's native code."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from math import inf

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


def memory_cap(pid: int) -> float:
    """In bytes, of a child that has not yet been waited for."""
    if sys.platform == "linux":
        import resource

        with suppress(OSError):
            soft, _ = resource.prlimit(pid, resource.RLIMIT_DATA)
            return inf if soft == resource.RLIM_INFINITY else soft
    return inf


def crashed_at_cap(status: int, cap: float) -> bool:
    """python-sat uses memory that it has failed to get, so running out can look like a crash.

    The cap also counts what is only reserved, so half of it in use is taken for all.
    """
    if sys.platform == "linux" and status == -SIGSEGV:
        import resource

        return 2 * 1024 * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss > cap
    return False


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
