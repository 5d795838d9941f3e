"""Delimited text, as programs and spreadsheets save it: its header, and its cells by column."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from io import StringIO
from itertools import chain

from ltlf_ls.runs.model import BadRunError, Cells, Remark, Remarks
from ltlf_ls.runs.readers.streams import LONGEST_LINE, Lines
from ltlf_ls.syntax.names import clean_name, shown, suggestion

_DELIMITERS = ",;\t|"
_MOST_LINES_ABOVE = 50
_EXCEL_DELIMITER = re.compile(r'"?sep=."?', re.IGNORECASE)


class Sheet:
    def __init__(
        self, stream: Iterator[Lines], is_wanted: Callable[[str], bool], remarks: Remarks
    ) -> None:
        """The header is the first line that names a column that `is_wanted`, if one does."""
        self._stream = stream = _whole_rows(stream)
        *lines, rest = next(stream, Lines("", 1)).text.split("\n", _MOST_LINES_ABOVE)
        filled = [n for n, line in enumerate(lines) if line.strip(_DELIMITERS + " ")]
        filled = [n for n in filled if not _EXCEL_DELIMITER.match(lines[n])]
        if not filled:
            raise BadRunError("This file is empty, so it has no runs.", code="no-runs")
        at, self.delimiter = _find_header(lines, filled, is_wanted)
        if at != filled[0]:
            message = "This line is taken as the header, and those above it are skipped."
            remarks.add(Remark("information", "header", message, at + 1))
        end = at + 1
        while end < len(lines) and "".join(lines[at:end]).count('"') % 2:
            end += 1
        self.line = at + 1
        self.header = _names("\n".join(lines[at:end]), self.delimiter)
        self._below = Lines("\n".join([*lines[end:], rest]), end + 1)

    def index(self, column: str) -> int | None:
        found = [index for index, name in enumerate(self.header) if name == column]
        if len(found) > 1:
            raise BadRunError(f"Two columns are called {shown(column)}.", self.line)
        return found[0] if found else None

    def named(self, column: str, flag: str) -> int:
        if (index := self.index(column)) is None:
            message = f"There is no column {shown(column)}, which `{flag}` names."
            raise BadRunError(message + self.nearest(column), self.line)
        return index

    def nearest(self, column: str) -> str:
        near = suggestion(column, self.header)
        return f" The nearest is {shown(near)}." if near else ""

    def pieces(self, keep_empty_rows: bool = False) -> Iterator[Lines]:
        """The rows below the header, without the empty ones that spreadsheets leave at the end."""
        filler = " \n" if keep_empty_rows else " \n" + self.delimiter
        held = ""
        for text, first in chain([self._below], self._stream):
            text, first = held + text, first - held.count("\n")
            filled = len(text.rstrip(filler))
            end = filled and text.index("\n", filled) + 1
            held = text[end:]
            if end:
                yield Lines(text[:end], first)
            if len(held) > LONGEST_LINE:
                raise BadRunError("Millions of empty lines start here.", first, "limit")

    def split(self, piece: Lines, indices: Sequence[int]) -> tuple[Sequence[int], list[Cells]]:
        """The line of each row, and these columns."""
        text, first = piece
        delimiter, width = self.delimiter, len(self.header)
        if '"' not in text:  # `csv` takes three times as long.
            count = text.count("\n")
            cells = text.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
            cells.pop()
            if len(cells) == count * (width + 1) and cells[width :: width + 1] == ["\n"] * count:
                return range(first, first + count), [cells[at :: width + 1] for at in indices]
        rows = dict(self._rows(piece))
        return list(rows), [[row[at] for row in rows.values()] for at in indices]

    def _rows(self, piece: Lines) -> Iterator[tuple[int, list[str]]]:
        width = max([at + 1 for at, name in enumerate(self.header) if name], default=1)
        reader = csv.reader(
            StringIO(piece.text), delimiter=self.delimiter, skipinitialspace=True, strict=True
        )
        line = piece.first
        try:
            for row in reader:
                if len(row) >= width and not "".join(row[len(self.header) :]).strip():
                    yield line, row
                elif "".join(row).strip():
                    raise BadRunError(self._wrong_width(len(row), width), line)
                elif width == 1:
                    yield line, [""]
                line = piece.first + reader.line_num
        except csv.Error as error:
            cause = "a quote is never closed" if "end of data" in str(error) else str(error)
            raise BadRunError(f"This row cannot be read: {cause}.", line) from None

    def _wrong_width(self, cells: int, width: int) -> str:
        guess = "Is the file cut short?"
        if cells > width:
            guess = f"Does a cell with {shown(self.delimiter)} lack its quotes?"
        return f"This row has {cells} cell{'s' * (cells > 1)}, and the header has {width}. {guess}"


def _whole_rows(stream: Iterator[Lines]) -> Iterator[Lines]:
    """Joins the pieces that were cut inside a quoted cell."""
    held = None
    for piece in stream:
        held = Lines(held.text + piece.text, held.first) if held else piece
        if held.text.count('"') % 2 == 0 or len(held.text) > LONGEST_LINE:
            yield held
            held = None
    if held:
        yield held


def _find_header(
    lines: list[str], filled: list[int], is_wanted: Callable[[str], bool]
) -> tuple[int, str]:
    """Its index and its delimiter. Only comments and narrower lines, such as titles, are above."""

    def merit(at: int, delimiter: str) -> tuple[int, int]:
        names = list(filter(None, _names(lines[at], delimiter)))
        return sum(map(is_wanted, names)), len(names)

    def best(at: int) -> str:
        return max(_DELIMITERS, key=lambda delimiter: merit(at, delimiter))

    for at in filled:
        delimiter = best(at)
        wanted, width = merit(at, delimiter)
        above = [n for n in filled if n < at and not lines[n].startswith("#")]
        if wanted and all(merit(n, delimiter)[1] < max(width, 2) for n in above):
            return at, delimiter
    return filled[0], best(filled[0])


def _names(line: str, delimiter: str) -> list[str]:
    """R2U2 starts its header with `# `."""
    line = line.removeprefix("#").lstrip(" ")
    with suppress(csv.Error):
        names = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        return [clean_name(name).strip() for name in names]
    return []
