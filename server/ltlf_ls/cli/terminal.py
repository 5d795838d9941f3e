"""Writing for people: colour where it is wanted, and nothing that a terminal would obey."""

from __future__ import annotations

import codecs
import os
import sys
from contextlib import suppress
from io import TextIOWrapper
from typing import TextIO

_STYLES = {
    "error": "1;31",
    "warning": "1;33",
    "information": "1;36",
    "hint": "1;36",
    "good": "1;32",
    "strong": "1",
    "margin": "34",
}
_SPELT_OUT = {"…": "...", "’": "'", "‘": "'", "“": '"', "”": '"'}


def prepare_streams() -> None:
    """A character that the terminal's encoding lacks is escaped, and is no error."""
    codecs.register_error("ltlf", _escape)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(errors="ltlf")


def _escape(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(_SPELT_OUT.get(c) or ascii(c)[1:-1] for c in missing), error.end


def is_terminal(stream: TextIO) -> bool:
    """Whether it understands escape sequences, which the old Windows console does not."""
    modern = sys.platform != "win32" or "WT_SESSION" in os.environ or "TERM_PROGRAM" in os.environ
    # Windows calls NUL a terminal too, but it has no size.
    sized = stream.isatty() and columns(stream) is not None
    return modern and sized and os.environ.get("TERM") != "dumb"


def columns(stream: TextIO) -> int | None:
    try:
        return os.get_terminal_size(stream.fileno()).columns
    except (OSError, ValueError):
        return None


class Painter:
    """Follows the conventions of no-color.org and force-color.org."""

    def __init__(self, stream: TextIO) -> None:
        wanted = is_terminal(stream) or bool(os.environ.get("FORCE_COLOR"))
        self._on = wanted and not os.environ.get("NO_COLOR")

    def __call__(self, style: str, text: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self._on else text


def harmless(text: str) -> str:
    """One line of the user's text, with control and invisible characters spelt out."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def tell(text: str) -> None:
    """On standard error, where failing to write is no reason to fail."""
    with suppress(OSError):
        sys.stderr.write(text)
        sys.stderr.flush()


def complain(message: str) -> None:
    tell(f"ltlf: error: {harmless(message)}\n")
