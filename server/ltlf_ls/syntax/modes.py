"""Finds the mode that a text calls for: its dialect, and whether `=` compares."""

from __future__ import annotations

import re

from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.incremental import Mode, Reading, choose_mode, read
from ltlf_ls.syntax.model import Language

_COMPARING = r"@(?:input|output|var|const|define) | [<>]=? | != "


def likely_mode(text: str, language: Language, asked: str | None) -> Mode:
    """Only a guess, since the signs may be in a comment, but it saves reading most files twice."""
    declared = re.search(r"@dialect +(\w+)", text) if "@dialect" in text else None
    name = declared[1] if declared and declared[1] in DIALECTS else asked
    comparing = "=" in text and re.search(_COMPARING, text) is not None
    return choose_mode(language, name, "[!]" in text, comparing)


def settle(text: str, reading: Reading, asked: str | None) -> Reading:
    """Read the text again if what was read calls for another mode than the one guessed."""
    pieces = [reading.pieces[index] for index in reading.notable]
    name = next((piece.directives[0][0] for piece in pieces if piece.directives), asked)
    strong_next = not name and any(piece.strong_next for piece in pieces)
    mode = choose_mode(reading.mode.language, name, strong_next, reading.comparing > 0)
    if mode == reading.mode:
        return reading
    if mode.dialect == reading.mode.dialect and mode.named == reading.mode.named:
        return read(text, mode) if "=" in text else reading._replace(mode=mode)
    reading = read(text, mode)  # In Spot's dialect, `+` is no arithmetic.
    mode = mode._replace(comparing=reading.comparing > 0)
    return reading if mode == reading.mode else read(text, mode)
