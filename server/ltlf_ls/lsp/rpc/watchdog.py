"""Noticing that the client has died, even if some other process keeps its pipes open."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from threading import Thread
from time import sleep

_INTERVAL = 0.5


def watch_process(pid: int, on_death: Callable[[], object]) -> None:
    """A process that cannot be seen even now is on another machine or in another container."""

    def watch() -> None:
        while _exists(pid):
            sleep(_INTERVAL)
        on_death()

    if pid > 0 and _exists(pid):
        Thread(target=watch, daemon=True).start()


def _exists(pid: int) -> bool:
    if sys.platform == "win32":  # Where `os.kill` would kill.
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid)
        except OSError:
            return False
        running = _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
        _winapi.CloseHandle(handle)
        return running
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    except PermissionError:
        pass
    return True
