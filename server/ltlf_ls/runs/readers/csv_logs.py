"""Event logs in CSV: a row for each event, with its case, its activity and mostly its time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from ltlf_ls.runs.model import BadRunError, Batch, Cells, Remark, Remarks, Settings
from ltlf_ls.runs.readers.logs import ATTRIBUTES, INSTANT, LINE, Case, Event, Log, plain_name
from ltlf_ls.runs.readers.sheets import Sheet
from ltlf_ls.runs.readers.streams import Lines
from ltlf_ls.runs.readers.tables import no_column
from ltlf_ls.runs.readers.times import Clock
from ltlf_ls.runs.rules import Rules
from ltlf_ls.syntax.names import shown

# In lower case and without punctuation. Where a log has several, the first here is taken.
_USUAL = {
    "case": "caseconceptname caseid case casename traceid trace",
    "activity": "conceptname activity activityname eventconceptname eventname event task",
    "time": "timetimestamp eventtimetimestamp timestamp completetimestamp completetime endtimestamp"
    " endtime enddate end eventtime datetime time date starttimestamp starttime startdate start",
    "lifecycle": "lifecycletransition eventlifecycletransition lifecycle",
}


class InterleavedError(Exception):
    """A case that was handed on has more events. Read the log again, gathering its cases."""


def is_usual(column: str) -> bool:
    return any(plain_name(column) in _USUAL[role].split() for role in ("case", "activity"))


def is_log(sheet: Sheet, rules: Rules, settings: Settings) -> bool:
    """Whether it is meant as one, even if it lacks a column."""
    if settings.case or settings.activity:
        return True
    variables = set(map(settings.column_of, rules.domains))
    case, activity = (set(_usual(sheet, role)) - variables for role in ("case", "activity"))
    is_table = not rules.exclusive or not variables.isdisjoint(sheet.header)
    return bool(case and activity if is_table else case or activity)


def _usual(sheet: Sheet, role: str) -> list[str]:
    names = _USUAL[role].split()
    found = [column for column in sheet.header if plain_name(column) in names]
    return sorted(found, key=lambda column: names.index(plain_name(column)))


class CsvLog:
    def __init__(
        self,
        sheet: Sheet,
        reopen: Callable[[], Sheet],
        rules: Rules,
        settings: Settings,
        remarks: Remarks,
    ) -> None:
        self._sheet = sheet
        self._reopen = reopen
        self._remarks = remarks
        self._log = Log(rules, settings, remarks)
        self._clock = Clock(settings.time_format, self._log.timed, remarks, self._all_times)
        self._time = self._find("time", settings.time)
        self._indices = [
            self._find("case", settings.case),
            self._time,
            self._find("activity", settings.activity),
            self._find("lifecycle", None),
        ]
        self._of_case: list[int] = []
        """The fields of an `Event` that hold for its whole case."""
        self._absent: set[str] = set()
        for field, (name, key) in enumerate(self._log.attributes.items(), ATTRIBUTES):
            index = sheet.index(key if key in sheet.header else f"case:{key}")
            self._indices.append(index)
            if index is not None and sheet.header[index].startswith("case:"):
                self._of_case.append(field)
            elif index is None and rules.domains[name]:
                self._absent.add(name)
                remarks.add(no_column(key, sheet.header, sheet.line), name)

    def batches(self, gather: bool) -> Iterator[Batch]:
        """Without `gather`, no more than a batch is held, and `InterleavedError` may be raised."""
        cases = map(self._in_order, self._gathered() if gather else self._contiguous())
        decimal_comma = self._sheet.delimiter == ";"
        return self._log.batches(cases, self._sheet.header, frozenset(self._absent), decimal_comma)

    def _find(self, role: str, given: str | None) -> int | None:
        sheet = self._sheet
        if given:
            return sheet.named(given, f"--{role}")
        found = _usual(sheet, role)
        if not found and role in ("case", "activity"):
            columns = ", ".join(
                [*map(shown, sheet.header[:12]), *["..."] * (len(sheet.header) > 12)]
            )
            message = f"Which column has each event's {role}? Name it with `--{role}`: {columns}."
            raise BadRunError(message, sheet.line)
        if not found and role == "time":
            message = "No column of times was found, so events keep their order. See `--time`."
            self._remarks.add(Remark("information", "column", message, sheet.line), role)
        elif len(found) > 1 and role != "lifecycle":
            first, second = map(shown, found[:2])
            message = f"The {role} is taken from {first}. For {second}, use `--{role}`."
            self._remarks.add(Remark("information", "column", message, sheet.line), role)
        return sheet.index(found[0]) if found else None

    def _stretches(self) -> Iterator[tuple[str, list[Event]]]:
        """Consecutive events of one case."""
        for name, rows in groupby(self._events(), itemgetter(0)):
            yield name, [event for _, event in rows]

    def _events(self) -> Iterator[tuple[str, Event]]:
        for piece in self._sheet.pieces():
            lines, (cases, times, *others) = _columns(self._sheet, piece, self._indices)
            instants = map(self._clock.read, times, lines)
            events = map(list, zip(lines, instants, times, *others, strict=True))
            for name, event in zip(map(str.strip, cases), events, strict=True):
                if name:
                    yield name, event
                elif "".join(event[INSTANT + 1 :]).strip():
                    raise BadRunError("This event's case is empty.", event[LINE])

    def _contiguous(self) -> Iterator[tuple[str, list[Event]]]:
        seen = set()
        for name, events in self._stretches():
            if name in seen:
                raise InterleavedError
            seen.add(name)
            yield name, events

    def _gathered(self) -> Iterator[tuple[str, list[Event]]]:
        cases: dict[str, list[Event]] = {}
        for name, event in self._events():
            cases.setdefault(name, []).append(event)
        yield from cases.items()

    def _in_order(self, case: tuple[str, list[Event]]) -> Case:
        """By time, and stably. An event with no time stays after the one above it."""
        name, events = case
        line = events[0][LINE]
        for field in self._of_case:
            value = next(filter(None, map(itemgetter(field), events)), "")
            for event in events:
                event[field] = event[field] or value
        time = float("-inf")
        times = [time := time if it[INSTANT] is None else it[INSTANT] for it in events]
        return Case(
            name, line, [events[at] for at in sorted(range(len(times)), key=times.__getitem__)]
        )

    def _all_times(self) -> Iterator[str]:
        sheet = self._reopen()
        for piece in sheet.pieces():
            yield from _columns(sheet, piece, [self._time])[1][0]


def _columns(
    sheet: Sheet, piece: Lines, indices: Sequence[int | None]
) -> tuple[Sequence[int], list[Cells]]:
    """A column that the sheet lacks is empty."""
    lines, found = sheet.split(piece, [index for index in indices if index is not None])
    present = iter(found)
    return lines, [[""] * len(lines) if index is None else next(present) for index in indices]
