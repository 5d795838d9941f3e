"""JSON values that know their place in the text, so that a notice can point at them."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from ltlf_ls.syntax.model import ReadError, Span
from ltlf_ls.syntax.names import SPACES

# Python refuses a whole number of thousands of digits, and no format here needs one.
_DECODER = json.JSONDecoder(parse_int=lambda text: int(text) if len(text) < 99 else float(text))
_BETWEEN = re.compile(r"[ \t\r\n,:]*")
_CHARACTER = re.compile(r"(?i:\\ud[89ab]..\\ud[c-f]..)|\\u....|\\.|.", re.DOTALL)
_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")
_BLANK = SPACES + "\r\n"


class Json:
    """Asking for what is not there gives nothing rather than an error: files hold anything."""

    def __init__(self, text: str, start: int) -> None:
        self._text = text
        value, end = _DECODER.raw_decode(text, start)
        self.value: object = value
        self.span = Span(start, end)

    @cached_property
    def items(self) -> list[Json]:
        """Of an array."""
        return list(self._inside()) if isinstance(self.value, list) else []

    @cached_property
    def members(self) -> dict[str, Json]:
        """Of an object."""
        inside = self._inside() if isinstance(self.value, dict) else iter(())
        return {str(key.value): next(inside) for key in inside}

    def string(self, key: str | None = None) -> str:
        """This value, or that of its member `key`. Empty if it is no string."""
        value = self.value
        if key is not None:
            value = value.get(key) if isinstance(value, dict) else None
        return _HALF_A_CHARACTER.sub("\ufffd", value) if isinstance(value, str) else ""

    def offsets(self) -> Sequence[int]:
        """Where each character of a string is written, and then its closing quote."""
        start, end = self.span.start + 1, self.span.end
        if self._text.find("\\", start, end) < 0:
            return range(start, end)
        return [found.start() for found in _CHARACTER.finditer(self._text, start, end)]

    def _inside(self) -> Iterator[Json]:
        at = self.span.start + 1
        while (gap := _BETWEEN.match(self._text, at)) and gap.end() < self.span.end - 1:
            found = Json(self._text, gap.end())
            yield found
            at = found.span.end


def read_json(text: str) -> Json:
    """Raises `ReadError`."""
    start, end = len(text) - len(text.lstrip(_BLANK)), len(text.rstrip(_BLANK))
    try:
        root = Json(text, start)
    except json.JSONDecodeError as error:
        raise _explained(error, end) from None
    except RecursionError:
        raise ReadError(
            Span(start, start + 1), "This JSON nests too deeply.", code="limit"
        ) from None
    if rest := text[root.span.end : end].lstrip(_BLANK):
        at = end - len(rest)
        raise ReadError(Span(at, at + 1), "This is not valid JSON: text follows its end.")
    return root


def _explained(error: json.JSONDecodeError, end: int) -> ReadError:
    if not end:
        return ReadError(Span(0, 0), "This file is empty, where JSON is expected.")
    # What is left may be the start of a word, a number or an escape.
    at_end = re.fullmatch(r"[\w\\.+-]{0,12}", error.doc[error.pos : end])
    if error.msg.startswith("Unterminated") or (at_end and error.doc.lstrip(_BLANK)[0] in "[{"):
        message = "This JSON breaks off here. The file may be cut short: export it again."
        return ReadError(Span(end - 1, end), message)
    cause = error.msg.removesuffix(" at").removesuffix(" starting")
    message = f"This is not valid JSON: {cause[0].lower()}{cause[1:]}."
    return ReadError(Span(error.pos, error.pos + 1), message)
