r"""Offsets to lines and columns and back, as LSP counts them: from 0, and only `\n`, `\r\n`
and `\r` end a line.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from itertools import accumulate

from ltlf_ls.syntax.model import Span

LINE_END = re.compile(r"\r\n?|\n")
_CHUNK = 1024


def line_ending(text: str) -> str:
    """What a line added to this text should end with."""
    found = LINE_END.search(text)
    return found[0] if found else "\n"


def _width(text: str, encoding: str) -> int:
    if encoding == "utf-8":
        return len(text.encode("utf-8", "surrogatepass"))
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


class LineIndex:
    """Immutable. `encoding` is the unit of columns: "utf-8", "utf-16" or "utf-32" (code points)."""

    __slots__ = ("_chunks", "starts", "text")

    def __init__(self, text: str, starts: list[int] | None = None) -> None:
        self.text = text
        self.starts = starts or [0, *[found.end() for found in LINE_END.finditer(text)]]
        self._chunks: dict[str, list[int]] = {}

    def edit(self, span: Span, text: str) -> LineIndex:
        new = self.text[: span.start] + text + self.text[span.end :]
        growth = len(new) - len(self.text)
        # One character either side is read again: an edit can join or split a \r\n.
        end = span.end + growth
        found = [m.end() for m in LINE_END.finditer(new, max(span.start - 1, 0), end + 1)]
        before = self.starts[: max(bisect_left(self.starts, span.start), 1)]
        after = [start + growth for start in self.starts[bisect_right(self.starts, span.end) :]]
        return LineIndex(new, before + [start for start in found if start <= end] + after)

    def line(self, offset: int) -> int:
        return bisect_right(self.starts, offset) - 1

    def line_span(self, line: int) -> Span:
        """Without the line's ending."""
        start = self.starts[line]
        if line + 1 == len(self.starts):
            return Span(start, len(self.text))
        end = self.starts[line + 1]
        return Span(start, end - (2 if self.text.endswith("\r\n", start, end) else 1))

    def line_at(self, offset: int) -> Span:
        return self.line_span(self.line(offset))

    def position(self, offset: int, encoding: str = "utf-32") -> tuple[int, int]:
        line = bisect_right(self.starts, offset) - 1
        start = self.starts[line]
        if encoding == "utf-32" or self.text.isascii():
            return line, offset - start
        return line, self._between(start, offset, encoding)

    def offset(self, line: int, column: int, encoding: str = "utf-32") -> int:
        """A position past the end of its line, or of the text, means that end."""
        if line >= len(self.starts):
            return len(self.text)
        start, end = self.line_span(max(line, 0))
        end = min(start + max(column, 0), end)
        if encoding == "utf-32" or self.text.isascii():
            return end
        offsets = range(start + 1, end + 1)
        return start + bisect_right(
            offsets, column, key=lambda at: self._between(start, at, encoding)
        )

    def _between(self, start: int, end: int, encoding: str) -> int:
        if end - start <= _CHUNK:
            return _width(self.text[start:end], encoding)
        return self._before(end, encoding) - self._before(start, encoding)

    def _before(self, offset: int, encoding: str) -> int:
        # Running totals keep many positions on one huge line from costing its square.
        if encoding not in self._chunks:
            chunks = (self.text[at : at + _CHUNK] for at in range(0, len(self.text), _CHUNK))
            self._chunks[encoding] = [0, *accumulate(_width(chunk, encoding) for chunk in chunks)]
        whole = offset // _CHUNK
        return self._chunks[encoding][whole] + _width(self.text[whole * _CHUNK : offset], encoding)
