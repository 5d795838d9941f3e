"""The smallest parts of a line."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from ltlf_ls.syntax.model import ReadError, Span, Token
from ltlf_ls.syntax.names import SPACES, clean_name

QUOTED = r"""(?<!\w)(?:'[^']*'|"[^"]*"|‘[^‘’]*’|“[^“”]*”)"""

# The lengths keep a slip of the keyboard from asking for a number with a billion digits.
_NUMBER = re.compile(r"[+-]?(?:\d{1,99}(?:\.\d{0,99})?|\.\d{1,99})(?:[eE][+-]?\d{1,3})?", re.ASCII)
_COMMA = re.compile(f"{QUOTED}|(,)")
_NEEDS_QUOTES = re.compile(r"[,()<>=#]|^[ABT]\.|(?i:(?:^|\s)(?:and|or|is|not)\s)")


class Mention(NamedTuple):
    """An attribute's name, or one of its values, as it stands in a line."""

    span: Span
    attribute: str
    value: str | None = None

    @property
    def name(self) -> str:
        return self.attribute if self.value is None else self.value


def trim(source: str, start: int, end: int) -> Span:
    text = source[start:end].lstrip(SPACES)
    start = end - len(text)
    return Span(start, start + len(text.rstrip(SPACES)))


def split(source: str, span: Span, separator: str) -> list[Span]:
    """The trimmed parts, empty ones too."""
    spans, start = [], span.start
    for part in span.of(source).split(separator):
        spans.append(trim(source, start, start + len(part)))
        start += len(part) + 1
    return spans


def split_values(source: str, span: Span) -> list[Span]:
    """At the commas that are not in quotes."""
    commas = [found.start() for found in _COMMA.finditer(source, *span) if found[1]]
    starts = [span.start, *[comma + 1 for comma in commas]]
    return [trim(source, *ends) for ends in zip(starts, [*commas, span.end], strict=True)]


def activity(source: str, span: Span) -> Token:
    name = clean_name(span.of(source))
    if not name:
        raise ReadError(span, "An activity's name is missing.")
    return Token("atom", span, name)


def is_quoted(text: str) -> bool:
    return re.fullmatch(QUOTED, text) is not None


def value_name(text: str) -> str:
    return clean_name(text[1:-1] if is_quoted(text) else text)


def number_in(text: str) -> Fraction | None:
    return Fraction(text) if _NUMBER.fullmatch(text) else None


def spell_value(value: str) -> str:
    """In quotes if a list or a condition would cut it short, or take it for something else."""
    if not _NEEDS_QUOTES.search(value):
        return value
    return f'"{value}"' if "'" in value else f"'{value}'"
