"""The `ltlf` command. A small file takes less time to check than most modules take to import,
so this one starts the worker before it imports much, and never tidies up.
"""

from __future__ import annotations

import gc
import os
import sys

TYPE_CHECKING = False  # As in `typing`, which is slow to import.
if TYPE_CHECKING:
    from typing import NoReturn

    from ltlf_ls.worker.fork import Fork
    from ltlf_ls.worker.launch import Child

_NEED_THE_ENGINE = ("check", "explain", "report", "replay")


def main() -> NoReturn:
    gc.set_threshold(100_000, 50, 100)  # Importing and parsing make many objects and no cycles.
    try:
        _open_standard_streams()
        os._exit(_guarded(sys.argv[1:]))
    except KeyboardInterrupt:
        os._exit(130)


def _run(words: list[str]) -> int:
    child = _start_worker() if words and words[0] in _NEED_THE_ENGINE else None

    from importlib import import_module

    from ltlf_ls.cli.arguments import parse_arguments
    from ltlf_ls.cli.terminal import prepare_streams

    prepare_streams()
    try:
        arguments = parse_arguments(words)
    except SystemExit as leaving:
        return int(leaving.code or 0)
    arguments.child = child
    return int(import_module(f"ltlf_ls.cli.{arguments.command}").run(arguments))


def _guarded(words: list[str]) -> int:
    try:
        status = _run(words)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        return 141  # As if by SIGPIPE: the reader has seen enough.
    except Exception as error:
        from ltlf_ls.cli.terminal import complain
        from ltlf_ls.worker.wire import describe

        if isinstance(error, OSError):
            complain(str(error.strerror or error))
            return 2
        complain("out of memory" if isinstance(error, MemoryError) else describe(error))
        return 3


def _open_standard_streams() -> None:
    """If one was left closed, the next pipe would take its number."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode))


def _start_worker() -> Child | Fork | None:
    try:
        if sys.platform == "linux":
            from ltlf_ls.worker.fork import Fork

            return Fork()
        from ltlf_ls.worker.launch import Child

        return Child()
    except OSError:
        return None  # The first check tries again, and tells the user.
