"""Comments with a meaning: the lines right above a statement, and marks."""

from __future__ import annotations

import re

from ltlf_ls.syntax.model import Language

DECLARE_OFF = "# @off"
"""What disables a line of a .decl file. Other tools see a comment."""
INTENDED = "@intended"
"""What answers a lint, in a comment."""

_MOST_LINES = 10
_LONGEST_LINE = 1000
_COMMENT = re.compile(r"\s*(?:(?:#+|//+)(.*)|/\*+(.*?)\*+/\s*)")
_HEADING = re.compile(r"[-=*~_#]{2}|@(?:off|accept|reject)\b|$")


def off_mark(language: Language) -> str:
    return DECLARE_OFF if language == "decl" else "@off"


def comment_above(text: str, offset: int) -> tuple[int, str]:
    """For the statement at `offset`: where it begins with its comment, and that comment's words.

    A heading such as `# --- Alarms` is no part of it, and neither is what lies above one.
    """
    start = _line_start(text, offset)
    if text[start:offset].strip():
        return offset, ""
    lines: list[str] = []
    while start and len(lines) < _MOST_LINES:
        end = start - 1 - text.endswith("\r\n", 0, start)
        above = _line_start(text, end)
        found = _COMMENT.fullmatch(text, above, end)
        words = (found[1] or found[2] or "").strip() if found else ""
        if _HEADING.match(words):
            break
        lines += [] if words.startswith(INTENDED) else [words]
        start = above
    return start, " ".join(reversed(lines))


def _line_start(text: str, offset: int) -> int:
    edge = max(offset - _LONGEST_LINE, 0)
    return max(edge, *[text.rfind(ending, edge, offset) + 1 for ending in "\r\n"])
