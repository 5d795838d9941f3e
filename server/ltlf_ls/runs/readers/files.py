"""The way in for a file of runs, which is known by its content."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import TypeVar

from ltlf_ls.runs.model import BadRunError, Batch, Progress, Remark, Remarks, Settings
from ltlf_ls.runs.readers.csv_logs import CsvLog, InterleavedError, is_log, is_usual
from ltlf_ls.runs.readers.sheets import Sheet
from ltlf_ls.runs.readers.streams import read_bytes, read_lines
from ltlf_ls.runs.readers.tables import read_table
from ltlf_ls.runs.rules import Rules
from ltlf_ls.syntax.files import encoding_of
from ltlf_ls.syntax.names import shown

T = TypeVar("T")

_ARCHIVES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_runs(
    path: str,
    rules: Rules,
    settings: Settings,
    consume: Callable[[Iterable[Batch], Remarks], T],
    progress: Progress = lambda share: None,
) -> T:
    """What `consume` makes of the file's batches. It may be stopped and called a second time.

    Raises `BadRunError`.
    """
    try:
        try:
            reader = _Reader(path, rules, settings, progress)
            return consume(reader.batches(gather=False), reader.remarks)
        except InterleavedError:
            reader = _Reader(path, rules, settings, progress)
            return consume(reader.batches(gather=True), reader.remarks)
    except OSError as error:
        message = f"Cannot read this file: {error.strerror or error}."
        if os.path.isdir(path):
            message = "This folder has no file of runs."
        elif isinstance(error, FileNotFoundError) and not set("*?").isdisjoint(path):
            message = "No file matches this pattern."
        raise BadRunError(message, code="unreadable") from None


class _Reader:
    def __init__(self, path: str, rules: Rules, settings: Settings, progress: Progress) -> None:
        self._path = path
        self._rules = rules
        self._settings = settings
        self._progress = progress
        self.remarks = Remarks()

    def batches(self, gather: bool) -> Iterator[Batch]:
        context = self._rules, self._settings, self.remarks
        self._check_map()
        rest = read_bytes(self._path, self._progress)
        head = next(rest, b"")
        chunks = chain([head], rest)
        if head.startswith(_ARCHIVES):
            raise BadRunError(
                "This is a workbook or a zip file. Save the runs in it as CSV or XES."
            )
        mark, encoding = encoding_of(head)
        opening = head[len(mark) : 4096].decode(encoding, "ignore").lstrip()
        if opening.startswith("<"):
            from ltlf_ls.runs.readers.xes import read_xes

            self._remark_on_blanks()
            yield from read_xes(chunks, encoding, *context)
        elif opening.startswith(("{", "[")) and not self._path.lower().endswith((".csv", ".tsv")):
            from ltlf_ls.runs.readers.witnesses import read_witnesses

            text = "".join([lines.text for lines in read_lines(chunks, self.remarks)])
            yield from read_witnesses(text, *context)
        elif is_log(sheet := self._sheet(chunks), self._rules, self._settings):
            self._remark_on_blanks()
            yield from CsvLog(sheet, self._reopen, *context).batches(gather)
        else:
            yield read_table(sheet, *context)

    def _check_map(self) -> None:
        known = [name.removesuffix(" (attribute)") for name in self._rules.domains]
        for name, _ in self._settings.columns:
            if name not in known and name not in self._rules.domains:
                message = f"`--map` names {shown(name)}, which the specification does not have."
                self.remarks.add(Remark("warning", "no-column", message), name)

    def _sheet(self, chunks: Iterator[bytes]) -> Sheet:
        settings = self._settings
        named = {*map(settings.column_of, self._rules.domains), settings.case, settings.activity}
        lines = read_lines(chunks, self.remarks)
        return Sheet(lines, lambda column: column in named or is_usual(column), self.remarks)

    def _reopen(self) -> Sheet:
        return self._sheet(read_bytes(self._path, lambda _: self._progress(0)))

    def _remark_on_blanks(self) -> None:
        if self._settings.blank:
            message = "`--blank` is for tables. In a log, a comparison on what is missing is false."
            self.remarks.add(Remark("information", "blank", message))
