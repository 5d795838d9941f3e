"""Standard output in the order of the files, whichever finishes first, above a progress line."""

from __future__ import annotations

import sys
from threading import Lock

from ltlf_ls.cli.spool import Spool
from ltlf_ls.cli.terminal import columns, harmless, is_terminal, tell
from ltlf_ls.features.prose.conjunct_names import width

_ERASE = "\r\x1b[K"


class Screen:
    """May be used from any thread. Files are numbered from 0."""

    def __init__(self, separator: str) -> None:
        self._separator = separator
        self._printing: int | None = None
        """The file whose text was printed last."""
        self._written: set[int] = set()
        self._divided: set[int] = set()
        self._lock = Lock()
        self._turn = 0
        self._waiting: dict[int, Spool] = {}
        self._ended: set[int] = set()
        self._has_progress = is_terminal(sys.stderr)
        self._progress_shown = False
        self._inside_line = False

    def write(self, number: int, text: str) -> None:
        if not text:
            return
        with self._lock:
            if number in self._divided:
                self._divided.remove(number)
                text = self._separator + text
            self._written.add(number)
            if number == self._turn:
                self._print(text)
            else:
                self._waiting.setdefault(number, Spool()).write(text)

    def divide(self, number: int) -> None:
        """Puts the separator between what the file has written and what it may yet write."""
        with self._lock:
            if number in self._written:
                self._divided.add(number)

    def end(self, number: int) -> None:
        with self._lock:
            self._ended.add(number)
            while self._turn in self._ended:
                self._turn += 1
                for text in self._waiting.pop(self._turn, Spool()).drain():
                    self._print(text)

    def progress(self, message: str) -> None:
        """An empty message takes the line away."""
        if self._has_progress and self._lock.acquire(timeout=0.1):
            try:
                self._erase()
                if message and not self._inside_line:
                    tell(_fitted(harmless(message)))
                    self._progress_shown = True
            finally:
                self._lock.release()

    def _erase(self) -> None:
        if self._progress_shown:
            tell(_ERASE)
            self._progress_shown = False

    def _print(self, text: str) -> None:
        if text:
            self._erase()
            if self._printing not in (None, self._turn):
                sys.stdout.write(self._separator)
            self._printing = self._turn
            sys.stdout.write(text)
            sys.stdout.flush()
            self._inside_line = not text.endswith("\n") and sys.stdout.isatty()


def _fitted(message: str) -> str:
    """A line that wraps cannot be erased. Its end says the most."""
    room = (columns(sys.stderr) or 80) - 1
    while width(message) > room:
        message = message[1:]
    return message
