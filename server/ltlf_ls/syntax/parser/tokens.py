"""Where tokens begin and end. That is the same in every dialect, but for BLACK's braces."""

from __future__ import annotations

import re
from functools import cache

from ltlf_ls.syntax import run_lines
from ltlf_ls.syntax.formats.dialects import COMMON
from ltlf_ls.syntax.names import SPACES
from ltlf_ls.syntax.parser.lexemes import NUMERIC_OPERATORS

QUOTES = {'"': '"', "'": "'", "“": "”“", "”": "”", "„": "“”", "‘": "’", "’": "’", "{": "}"}
_BRACKETS = 40  # the most that fits between the brackets of `F[1..3]`


@cache
def token_pattern(only_ascii: bool, braces: bool = False) -> re.Pattern[str]:
    """Group 1 is a token, and the space after it is skipped. With `braces`, those are quotes.

    On ASCII text the two patterns match alike, and the plain one compiles in half the time.
    """
    spaces = "".join(space for space in SPACES if space.isascii() or not only_ascii)
    quotes = [
        (left, right)
        for left, right in QUOTES.items()
        if (left.isascii() or not only_ascii) and (braces or left != "{")
    ]
    signs = (*COMMON, *QUOTES, *[operator.text for operator in NUMERIC_OPERATORS])
    symbols = "".join(spelling for spelling in signs if not spelling.isascii())
    # Anything beyond ASCII may be in a word here, since `\w` leaves out combining accents.
    letters = r"\w++" if only_ascii else rf"[^\x00-/:-@\[-^`{{-\x7f{spaces}{symbols}]++"
    space = f"[{spaces}]*+"
    digits = rf"\[[0-9.:,!$M{spaces}]{{1,{_BRACKETS}}}\]"
    tokens = (
        r"[()~,;\r\n]|!=?",
        rf"{letters}(?:[-.]{letters})*+(?:{space}(?::=?|{digits}))?",
        r"&&?|\|\|?|<?(?:--?|=)>|<>|/\\|\\/|\[\]|[<>=:]=|>>|\.\.|<-(?![0-9])",
        # `--` begins a comment in SMV. It is an error here, but what follows it is no formula.
        r"(?:#|//|--(?![0-9(]))[^\r\n]*|/\*(?s:.*?)(?:\*/|\Z)",
        run_lines.PATTERN,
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
