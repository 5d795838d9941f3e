"""The paths of `@accept` and `@reject`: completed, followed and watched, on the disk."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ltlf_ls.features.editing.completion import Completion
from ltlf_ls.features.editing.completion_items import Item
from ltlf_ls.runs.paths import is_run_file, matching
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span

_MOST_ENTRIES = 5000
_IN_PATH = r"""@(?:accept|reject)\s*["']([^"']*[/\\])?([^"'/\\]*)$"""


def complete_path(document: Document, offset: int, folder: str | None) -> Completion | None:
    """`None` unless the cursor is in a path. `folder` is the document's, if it has been saved."""
    start = max(document.lines.line_at(offset).start, offset - 1000)
    lead = r"\s*#\s*" if document.language == "decl" else r"\s*"
    if not (found := re.match(lead + _IN_PATH, document.text[start:offset])):
        return None
    span = Span(offset - len(found[2]), offset)
    if folder is None:
        return Completion(span, [])
    try:
        with os.scandir(os.path.join(folder, found[1] or "")) as entries:
            names = [it.name + "/" * it.is_dir() for it in islice(entries, _MOST_ENTRIES)]
    except (OSError, ValueError):
        names = []
    wanted = [n for n in sorted(names) if n[0] != "." and (n[-1] == "/" or is_run_file(n))]
    return Completion(span, [Item(n, "folder" if n[-1] == "/" else "file", n) for n in wanted])


def linked_files(document: Document, folder: str) -> Iterator[tuple[Span, list[str]]]:
    """Each path, with the files that it stands for."""
    for line, subject in document.run_lines:
        paths = [os.path.normpath(os.path.join(folder, it)) for it in matching(line.path, folder)]
        yield line.path_span.moved(subject.span.start), list(filter(os.path.isfile, paths))


def file_stamps(document: Document, folder: str) -> list[tuple[str, int, int]]:
    """They differ once a file of runs has changed, come or gone."""
    stamps = []
    for path in (path for _, paths in linked_files(document, folder) for path in paths):
        with suppress(OSError):
            status = os.stat(path)
            stamps.append((path, status.st_mtime_ns, status.st_size))
    return stamps
