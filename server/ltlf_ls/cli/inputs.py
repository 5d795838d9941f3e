"""From the command's arguments to specifications."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator

from ltlf_ls.specification import Specification, load, only, unread
from ltlf_ls.syntax.files import (
    EXTENSIONS,
    MAX_BYTES,
    Source,
    UnreadableError,
    decode,
    read_source,
)

STDIN = "-"


def expand(paths: Iterable[str]) -> list[str]:
    """Each file once. A folder with no specification stays, and fails when it is opened."""
    found: list[str] = []
    for path in (match for pattern in paths for match in _matches(pattern)):
        found += (path != STDIN and os.path.isdir(path) and list(_walk(path))) or [path]
    return list(dict.fromkeys(found))


def _matches(pattern: str) -> list[str]:
    """Windows's shells leave `*` and `?` to the program. With no match, the pattern stays."""
    if not any(wildcard in pattern for wildcard in "*?") or os.path.lexists(pattern):
        return [pattern]
    from glob import glob

    # Brackets are common in names there, and are no wildcards.
    return sorted(glob(pattern.replace("[", "[[]"), recursive=True)) or [pattern]


def _walk(top: str) -> Iterator[str]:
    closed: list[OSError] = []
    for folder, folders, names in os.walk(top, onerror=closed.append):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if name.lower().endswith(EXTENSIONS) and not name.startswith("."):
                yield os.path.join(folder, name).removeprefix(os.curdir + os.sep)
    yield from (error.filename for error in closed)


def open_inputs(path: str, arguments: Namespace) -> Iterator[Specification]:
    """One for each component. Never fails: see `Specification.failure`."""
    seconds, component = getattr(arguments, "timeout", None), getattr(arguments, "component", None)
    step = getattr(arguments, "step", None)
    try:
        yield from load(
            path, arguments.dialect, arguments.language, _read, seconds, component, step
        )
    except OSError as error:
        yield unread(path, f"Cannot read this file: {error.strerror or error}.")


def open_input(path: str, arguments: Namespace) -> Specification:
    """For commands that take one file and one component."""
    return only(open_inputs(one_file(path), arguments), "Name one with --component.")


def one_file(pattern: str) -> str:
    matches = _matches(pattern)
    return matches[0] if len(matches) == 1 else pattern


def _read(path: str) -> Source:
    if path == STDIN:
        return decode(sys.stdin.buffer.read(MAX_BYTES + 1))
    if os.path.isdir(path):
        if os.listdir(path) and any(_walk(path)):
            raise UnreadableError("This is a folder. Name one file in it.")
        raise UnreadableError(f"This folder has no specification ({', '.join(EXTENSIONS)}).")
    if len(matches := _matches(path)) > 1:
        raise UnreadableError(f"This pattern matches {len(matches)} files. Name one.")
    return read_source(path)


def shown_path(path: str) -> str:
    return "<stdin>" if path == STDIN else path
