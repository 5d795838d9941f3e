"""A clock that counts work in *ticks*, as CaDiCaL does, and so reads the same on every run.

Solvers and long loops add an estimate of what they have just cost. A tick is about a microsecond
of an idle laptop. Each thread has its own count, as it has its own processor time.
"""

from threading import local

TICKS_A_SECOND = 1_000_000


class _Work(local):
    ticks = 0


WORK = _Work()
