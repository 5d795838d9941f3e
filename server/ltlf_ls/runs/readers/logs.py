"""What XES and CSV logs share: from cases to batches."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from functools import cache, partial
from itertools import accumulate, chain
from typing import Any, NamedTuple
from unicodedata import normalize

from ltlf_ls.logic.events import GAP
from ltlf_ls.runs.model import BadRunError, Batch, Block, Remark, Remarks, Settings
from ltlf_ls.runs.rules import Rules
from ltlf_ls.syntax.names import clean_name, shown, suggestion

BATCH = 16_000
"""How many events are evaluated at once."""

Event = list[Any]
"""These fields, and then a cell for each of `attributes_of`."""
LINE, INSTANT, TIME, ACTIVITY, LIFECYCLE, ATTRIBUTES = range(6)


class Case(NamedTuple):
    name: str | None
    line: int
    events: list[Event]


def attributes_of(rules: Rules, settings: Settings) -> dict[str, str]:
    """The log's key for each name that may be an attribute: outside Declare, also an atom."""
    return {
        name: settings.column_of(name.removesuffix(" (attribute)"))
        for name, domain in rules.used.items()
        if name != GAP.name and (domain or not rules.exclusive)
    }


def plain_name(name: str) -> str:
    """In lower case, and without spaces or punctuation."""
    return re.sub(r"[\W_]", "", normalize("NFKC", name).casefold())


class Log:
    def __init__(self, rules: Rules, settings: Settings, remarks: Remarks) -> None:
        self.attributes = attributes_of(rules, settings)
        self.timed = GAP.name in rules.used
        self._settings = settings
        self._remarks = remarks
        self._atoms = [name for name, domain in rules.used.items() if domain is None]
        renamed = {name: f"{name} (not mapped)" for name in self._atoms}
        renamed |= {settings.column_of(name): name for name in self._atoms}
        self._activity = cache(lambda cell: renamed.get(name := clean_name(cell).strip(), name))
        self._activities: set[str] = set()
        self._lifecycles: dict[str, set[str]] = {"start": set(), "complete": set()}
        self._filled: set[str] = set()

    def batches(
        self,
        cases: Iterable[Case],
        keys: Collection[str],
        absent: frozenset[str] = frozenset(),
        decimal_comma: bool = False,
    ) -> Iterator[Batch]:
        """`keys` are the attributes that the log has, once all its cases are read."""
        make = partial(self._batch, absent=absent, decimal_comma=decimal_comma)
        held: list[Case] = []
        size = count = 0
        for case in self._with_events(cases):
            if size >= BATCH:
                yield make(held)
                held, size = [], 0
            held.append(case)
            size += len(case.events)
            count += 1
        if not count:
            kept = self._settings.lifecycle
            which = f"{shown(kept)} events" if kept else "events"
            raise BadRunError(f"This log has no {which}, so it has no runs.", code="no-runs")
        yield make(held)
        if (key := self._settings.activity) and self._activities == {""}:
            raise BadRunError(f"No event has {shown(key)}, which `--activity` names.")
        self._remark_on_lifecycles()
        self._remark_on_names(keys, absent)

    def _with_events(self, cases: Iterable[Case]) -> Iterator[Case]:
        wanted = self._settings.lifecycle
        empty, first = 0, None
        for case in cases:
            if wanted:
                kept = ("", wanted.lower())
                case.events[:] = [e for e in case.events if e[LIFECYCLE].strip().lower() in kept]
            if case.events:
                yield case
            else:
                empty, first = empty + 1, first or case.line
        if empty:
            which = "This case has" if empty == 1 else f"This case and {empty - 1:,} more have"
            message = f"{which} no events. A run has at least one step, so such cases are left out."
            self._remarks.add(Remark("warning", "empty-case", message, first))

    def _batch(self, cases: list[Case], absent: frozenset[str], decimal_comma: bool) -> Batch:
        fields = list(zip(*chain.from_iterable(case.events for case in cases), strict=True))
        named = zip(self.attributes, fields[ATTRIBUTES:], strict=True)
        columns = {name: cells for name, cells in named if any(cells)}
        activities = list(map(self._activity, fields[ACTIVITY]))
        self._filled.update(columns)
        for activity, lifecycle in set(zip(activities, fields[LIFECYCLE], strict=True)):
            self._activities.add(activity)
            self._lifecycles.get(lifecycle.lower(), set()).add(activity)
        if "" in activities:
            message = "This event has no activity. Such events are steps at which none happens."
            self._remarks.add(
                Remark("information", "no-activity", message, fields[LINE][activities.index("")])
            )
        if any(fields[TIME]):
            self._filled.add(GAP.name)
        else:
            absent |= {GAP.name}
        block = Block(0, fields[LINE], columns, activities, fields[TIME], fields[INSTANT])
        starts = list(accumulate([len(case.events) for case in cases[:-1]], initial=0))
        names = [case.name for case in cases]
        return Batch("log", names, starts, lambda _: [block], absent, decimal_comma)

    def _remark_on_lifecycles(self) -> None:
        if both := self._lifecycles["start"] & self._lifecycles["complete"]:
            message = (
                f"{shown(min(both))} has `start` and `complete` events, and both count."
                " To count it once, use `--lifecycle complete`."
            )
            self._remarks.add(Remark("warning", "lifecycle", message))

    def _remark_on_names(self, keys: Collection[str], absent: frozenset[str]) -> None:
        """A name that the log never has may be a slip, which would make its rules pass."""

        def warn(name: str, message: str, near: str | None = None) -> None:
            if near:
                flag = shown(f"--map {name}={near}", 200)
                message += f" If it is {shown(near)}, use {flag}."
            self._remarks.add(Remark("warning", "not-in-log", message), name)

        for name, key in self.attributes.items():
            if name not in (*self._filled, *absent, *self._atoms):
                message = f"No event has {shown(key)}, so every comparison on it is false."
                warn(key, message, suggestion(key, set(keys) - {key}))
        if self.timed and GAP.name not in self._filled:
            warn(GAP.name, "No event has a time, so time conditions are not judged.")
        unseen = [name for name in self._atoms if name not in self._activities | self._filled]
        spare = self._activities.difference(self._atoms)
        for name in unseen:
            if near := suggestion(name, spare):
                warn(name, f"{shown(name)} never happens in this log.", near)
        spellings = {plain_name(name): name for name in self._atoms}
        for activity in sorted(spare):
            if meant := spellings.get(plain_name(activity)):
                warn(meant, f"The log's {shown(activity)} is not taken for {shown(meant)}.")
        if unseen and unseen == self._atoms:
            warn("", "None of the specification's activities happens in this log.")
