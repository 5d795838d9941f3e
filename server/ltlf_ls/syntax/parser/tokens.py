"""Where tokens begin and end. That is the same in every dialect."""

from __future__ import annotations

import re
from functools import cache

from ltlf_ls.syntax.formats.dialects import COMMON
from ltlf_ls.syntax.names import SPACES

QUOTES = {'"': '"', "'": "'", "“": "”“", "”": "”", "„": "“”", "‘": "’", "’": "’", "{": "}"}
_BRACKETS = 40  # the most that fits between the brackets of `F[1..3]`


@cache
def token_pattern(only_ascii: bool) -> re.Pattern[str]:
    """Group 1 is a token, and the space after it is skipped.

    On ASCII text the two patterns match alike, and the plain one compiles in half the time.
    """
    spaces = "".join(space for space in SPACES if space.isascii() or not only_ascii)
    quotes = [pair for pair in QUOTES.items() if pair[0].isascii() or not only_ascii]
    symbols = "".join(spelling for spelling in (*COMMON, *QUOTES) if not spelling.isascii())
    # Anything beyond ASCII may be in a word here, since `\w` leaves out combining accents.
    letters = r"\w++" if only_ascii else rf"[^\x00-/:-@\[-^`{{-\x7f{spaces}{symbols}]++"
    space = f"[{spaces}]*+"
    tokens = (
        r"[()!~,;\r\n]",
        rf"{letters}(?:[-.]{letters})*+(?:{space}(?::=?|\[[^\[\]\r\n#/]{{1,{_BRACKETS}}}\]))?",
        r"&&?|\|\|?|<?(?:--?|=)>|<>|/\\|\\/|\[\]",
        r"(?:#|//)[^\r\n]*|/\*(?s:.*?)(?:\*/|\Z)",
        rf"@dialect\b(?:{space}[\w-]+)?|@\w*",
        *[rf"{left}[^{right}\r\n]*+[{right}]?" for left, right in quotes],
        f"[^{spaces}]",
    )
    return re.compile(f"({'|'.join(tokens)}){space}", re.ASCII if only_ascii else 0)


def horizon(text: str, offset: int) -> int:
    """A token that ends before the result is the same whatever is edited from `offset` on."""
    bracket = text.rfind("[", max(offset - _BRACKETS - 1, 0), offset)
    edge = max(min(offset - 3, offset if bracket < 0 else bracket), 0)
    while edge and text[edge - 1] in SPACES:
        edge -= 1
    return edge
