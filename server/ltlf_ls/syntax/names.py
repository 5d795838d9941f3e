"""Names of atoms, labels and templates, and how users' text is shown in a message."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from ltlf_ls.logic.templates import TEMPLATES, Template

INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
WIDE_SPACES = (
    "\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
    "\u202f\u205f\u3000"
)
# Ctrl-Z ends some files saved under DOS.
SPACES = " \t\f\v\x1a\x85\u2028\u2029" + WIDE_SPACES + INVISIBLE

NUMBER = r"[0-9]+(?:\.[0-9]+)?(?:[eE]-?[0-9]+)?"

_PLAIN = str.maketrans("\t“”‘’" + WIDE_SPACES, " \"\"''" + " " * len(WIDE_SPACES), INVISIBLE)
_TEMPLATES = {name.lower(): template for name, template in TEMPLATES.items()}


def clean_name(text: str) -> str:
    """Names that look the same are the same, however an editor saved their accents or spaces."""
    if text.isascii():
        return text.replace("\t", " ")
    from unicodedata import normalize

    return normalize("NFC", text.translate(_PLAIN))


def is_identifier(word: str, digits: bool = False) -> bool:
    """With inner dots. `digits` lets it begin with a digit."""
    if not digits and not word[:1].isidentifier():
        return False
    return all(part and f"_{part}".isidentifier() for part in word.split("."))


def joins(left: str, right: str) -> bool:
    """Whether these two characters, side by side, would be part of one word."""
    return bool(left and right) and f"_{left}{right}".isidentifier()


def is_label(word: str) -> bool:
    return word.isidentifier() or is_identifier(word.replace("-", "."), digits=True)


@lru_cache(maxsize=256)
def find_template(written: str) -> tuple[Template | None, str]:
    """The template, whatever the case, spaces and hyphens, and the digits of its count."""
    key = "".join(clean_name(written).lower().replace("-", " ").replace("_", " ").split())
    name = key.rstrip("0123456789")
    return _TEMPLATES.get(name), key[len(name) :]


def template_count(digits: str) -> int:
    # Ten digits are past every limit, and Python refuses to read thousands.
    return int(digits.lstrip("0")[:10] or 0) if digits else 1


def suggestion(written: str, choices: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    by_lower = {choice.lower(): choice for choice in choices}
    close = get_close_matches(written[:60].lower(), by_lower, n=1, cutoff=0.7)
    return by_lower[close[0]] if close else None


def shown(text: str, longest: int = 40) -> str:
    """Short, in backticks, and with nothing that a terminal would act on."""
    text = text if len(text) <= longest else text[: longest - 3] + "..."
    return "`" + "".join(c if c.isprintable() else f"<U+{ord(c):04X}>" for c in text) + "`"


def without_bars(word: str) -> str:
    """A name that Spot's overline negates, without that. A macron counts only at the end."""
    return word[:-1].replace("\u0305", "")
