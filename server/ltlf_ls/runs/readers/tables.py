"""A table: one run, with a row for each step and a column for each variable."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator

from ltlf_ls.runs.model import BadRunError, Batch, Block, Cells, Remark, Remarks, Settings
from ltlf_ls.runs.readers.sheets import Sheet
from ltlf_ls.runs.readers.streams import Lines
from ltlf_ls.runs.rules import Rules
from ltlf_ls.syntax.names import shown, suggestion


def read_table(sheet: Sheet, rules: Rules, settings: Settings, remarks: Remarks) -> Batch:
    for _, column in settings.columns:
        sheet.named(column, "--map")
    found = {name: sheet.index(settings.column_of(name)) for name in rules.domains}
    indices = {name: index for name, index in found.items() if index is not None}
    spare = [column for index, column in enumerate(sheet.header) if index not in indices.values()]
    for name in rules.used:
        if name not in indices:
            remarks.add(no_column(name, spare, sheet.line, settings.blank == "open"), name)
    table = _Table(sheet, indices, settings)
    absent = frozenset(found.keys() - indices.keys())
    return Batch("table", [None], [0], table.blocks, absent, sheet.delimiter == ";")


def no_column(name: str, spare: list[str], line: int | None, left_open: bool = False) -> Remark:
    outcome = "it may be anything" if left_open else "what uses it is not judged"
    message = f"There is no column {shown(name)}, so {outcome}."
    if near := suggestion(name, spare):
        message += f" If it is {shown(near)}, use {shown(f'--map {name}={near}', 200)}."
    return Remark(
        "information" if left_open and not near else "warning", "no-column", message, line
    )


class _Table:
    """Keeps the text of its rows, which takes a tenth of the memory of their cells."""

    def __init__(self, sheet: Sheet, indices: dict[str, int], settings: Settings) -> None:
        self._sheet = sheet
        self._indices = indices
        self._blank = settings.blank
        self._starts: list[int] = []
        self._kept: list[tuple[Lines, dict[str, str]]] = []
        """Each block's text, and the row above it."""

    def blocks(self, step: int) -> Iterator[Block]:
        if not self._kept:
            yield from self._read()
            return
        for index in range(bisect_right(self._starts, step) - 1, len(self._kept)):
            yield self._block(self._starts[index], *self._kept[index])

    def _read(self) -> Iterator[Block]:
        start, above = 0, dict.fromkeys(self._indices, "")
        for piece in self._sheet.pieces(keep_empty_rows=self._blank is not None):
            block = self._block(start, piece, above)
            if block.lines:
                self._starts.append(start)
                self._kept.append((piece, above))
                yield block
                start += len(block.lines)
                above = {name: cells[-1] for name, cells in block.columns.items()}
        if not start:
            message = "This table has a header and no rows, so there is no run."
            raise BadRunError(message, self._sheet.line, "no-runs")

    def _block(self, start: int, piece: Lines, above: dict[str, str]) -> Block:
        lines, cells = self._sheet.split(piece, list(self._indices.values()))
        columns = dict(zip(self._indices, cells, strict=True))
        for name in columns if self._blank == "hold" and lines else ():
            columns[name] = _held(columns[name], above[name])
            if not columns[name][0]:
                message = f"Row 1: {shown(name)} is empty, and has no row above it to repeat."
                raise BadRunError(message, lines[0])
        return Block(start, lines, columns)


def _held(cells: Cells, above: str) -> Cells:
    return [above := cell.strip() or above for cell in cells]
