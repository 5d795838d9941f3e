"""XES event logs, read case by case. No DTD is read, so no entity is fetched or expanded."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NoReturn
from xml.parsers import expat

from ltlf_ls.runs.model import BadRunError, Batch, Remarks, Settings
from ltlf_ls.runs.readers.logs import (
    ACTIVITY,
    ATTRIBUTES,
    INSTANT,
    LIFECYCLE,
    LINE,
    TIME,
    Case,
    Event,
    Log,
)
from ltlf_ls.runs.readers.times import Clock
from ltlf_ls.runs.rules import Rules
from ltlf_ls.syntax.names import shown

_NAME = "concept:name"
_LOG, _TRACE, _EVENT, _ATTRIBUTE = range(1, 5)
"""Depths. What lies deeper is nested in an attribute, and is no attribute of the event."""


def read_xes(
    chunks: Iterable[bytes], encoding: str, rules: Rules, settings: Settings, remarks: Remarks
) -> Iterator[Batch]:
    log = Log(rules, settings, remarks)
    reader = _Reader(log, settings, Clock(settings.time_format, log.timed, remarks), encoding)
    return log.batches(reader.cases(chunks), reader.fields)


class _Reader:
    def __init__(self, log: Log, settings: Settings, clock: Clock, encoding: str) -> None:
        self._timed = log.timed
        self._clock = clock
        self._case_key = settings.case or _NAME
        self._attributes = list(enumerate(log.attributes.values(), ATTRIBUTES))
        self.fields: dict[str, list[int]] = {}
        """For each key that was seen or is wanted, where it goes in an `Event`."""
        for field, key in [
            (ACTIVITY, settings.activity or _NAME),
            (TIME, settings.time or "time:timestamp"),
            (LIFECYCLE, "lifecycle:transition"),
            *self._attributes,
        ]:
            self.fields.setdefault(key, []).append(field)
        self._blank: Event = [0, None, *[""] * (ATTRIBUTES - TIME + len(self._attributes))]
        self._depth = 0
        self._done: list[Case] = []
        self._case: Case | None = None
        self._of_case: dict[str, str] = {}
        self._event: Event | None = None
        # An editor that saves as UTF-16 leaves the XML declaration as it was.
        self._parser = parser = expat.ParserCreate("UTF-16" if "16" in encoding else None)
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.StartDoctypeDeclHandler = self._refuse_dtd

    def cases(self, chunks: Iterable[bytes]) -> Iterator[Case]:
        for chunk in chain(chunks, [b""]):
            try:
                self._parser.Parse(chunk, not chunk)
            except expat.ExpatError as error:
                cause = expat.ErrorString(error.code)
                if cause == expat.errors.XML_ERROR_INVALID_TOKEN:
                    cause = "a stray `<` or `&`, or a byte that is not in the declared encoding"
                cause = f"is not well formed at column {error.offset + 1}: {cause}"
                message = f"This XML {cause if chunk else 'is cut short here'}."
                raise BadRunError(message, error.lineno) from None
            except (ValueError, LookupError) as error:
                message = f"This XML's encoding cannot be read ({error}). Save it as UTF-8."
                raise BadRunError(message, 1) from None
            yield from self._done
            self._done.clear()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        depth = self._depth = self._depth + 1
        if depth == _ATTRIBUTE:
            if (event := self._event) is not None:
                key = attributes.get("key", "")
                if (fields := self.fields.get(key)) is None:
                    self.fields[key] = []
                elif fields and "value" in attributes:
                    for field in fields:
                        event[field] = attributes["value"] or " "  # Empty would be missing.
        elif depth < _ATTRIBUTE:
            self._start_above(tag.rpartition(":")[2], attributes)

    def _start_above(self, tag: str, attributes: dict[str, str]) -> None:
        line = self._parser.CurrentLineNumber
        if self._depth == _EVENT and self._case:
            self._event = None
            if tag == "event":
                self._event = [line, *self._blank[1:]]
                self._case.events.append(self._event)
            elif "key" in attributes and "value" in attributes:
                self._of_case[attributes["key"]] = attributes["value"] or " "
        elif self._depth == _TRACE and tag == "trace":
            self._case, self._of_case = Case(None, line, []), {}
        elif self._depth == _TRACE and tag == "event":
            raise BadRunError("This event is in no `<trace>`, so its case is not known.", line)
        elif self._depth == _LOG and tag != "log":
            raise BadRunError(
                f"This XML starts with {shown(f'<{tag}>')}, and XES with `<log>`.", line
            )

    def _end(self, _: str) -> None:
        self._depth -= 1
        if self._depth == _LOG and self._case:
            self._done.append(self._finished(self._case))
            self._case = self._event = None

    def _finished(self, case: Case) -> Case:
        for field, key in self._attributes:
            if value := self._of_case.get(key) or self._of_case.get(key.removeprefix("case:")):
                for event in case.events:
                    event[field] = event[field] or value
        for key in self._of_case.keys() - self.fields.keys():
            self.fields[key] = []
        for event in case.events if self._timed else ():
            event[INSTANT] = self._clock.read(event[TIME], event[LINE])
        return case._replace(name=self._of_case.get(self._case_key))

    def _refuse_dtd(self, *_: object) -> NoReturn:
        raise BadRunError(
            "This XML has a DTD, which XES never needs and whose entities are not read."
            " Remove the `<!DOCTYPE>`.",
            self._parser.CurrentLineNumber,
        )
