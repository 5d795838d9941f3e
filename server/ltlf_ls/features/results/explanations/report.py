"""A page of prose and traces, for an editor's panel or as plain text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from textwrap import TextWrapper
from typing import NamedTuple

from ltlf_ls.features.prose.conjunct_names import width
from ltlf_ls.logic.trace import Trace, Value, atoms_at, values_at
from ltlf_ls.syntax.writing.printer import show_number

_WIDTH = 88
_PROSE = TextWrapper(_WIDTH, "  ", "    ", break_long_words=False, break_on_hyphens=False)
_NUMBERED = TextWrapper(_WIDTH, "  ", "     ", break_long_words=False, break_on_hyphens=False)
_NUMBER = re.compile(r"\d\. ")
_MOST_QUIET_ATOMS = 12
_FOLD_FROM = 24
"""In a trace this long, equal steps in a row share a column of the text."""


class Timeline(NamedTuple):
    atoms: list[str]
    steps: list[list[str]]
    """The atoms true at each step."""
    mark: int | None
    """The step that the caption speaks of, from 0."""
    caption: str
    variables: Sequence[str] = ()
    values: Sequence[Mapping[str, str]] = ()
    """Of the variables at each step, or empty. One that is missing may have any value."""
    free: Sequence[Sequence[str]] = ()
    """The atoms that may be either true or false at each step, or empty."""
    numbers: Sequence[int] = ()
    """Of the steps, if they are an excerpt from a longer run."""
    unit: str = "step"
    groups: Mapping[str, Sequence[str]] = {}
    """All rows under headings such as "inputs", or empty."""
    marked: str = ""
    """What happens at `mark`, in a few words."""
    stuck: Sequence[str] = ()
    """The rows for which no value will do at `mark`."""
    against: Sequence[str] = ()
    """The label or text of each conjunct that an environment defeats by watching the outputs."""

    @property
    def rows(self) -> list[str]:
        grouped = [name for names in self.groups.values() for name in names]
        return grouped or [*self.atoms, *self.variables]


class Section(NamedTuple):
    heading: str
    paragraphs: list[str]
    trace: Timeline | None = None


class Report(NamedTuple):
    title: str
    sections: list[Section]
    pending: bool = False
    """A fuller report with the same title will follow."""

    def lines(self) -> Iterator[str]:
        yield self.title
        for heading, paragraphs, trace in self.sections:
            yield from ("", heading) if heading else ("",)
            for paragraph in paragraphs:
                yield from (_NUMBERED if _NUMBER.match(paragraph) else _PROSE).wrap(paragraph)
            if trace:
                yield from _PROSE.wrap(trace.caption)
                yield from table_lines(trace)

    def as_data(self) -> dict[str, object]:
        sections = [
            {"heading": heading, "paragraphs": paragraphs, "trace": trace and trace._asdict()}
            for heading, paragraphs, trace in self.sections
        ]
        text = "\n".join(self.lines())
        return {"title": self.title, "sections": sections, "text": text, "pending": self.pending}


def timeline(trace: Trace, names: Iterable[str], mark: int | None, caption: str) -> Timeline:
    """`names` orders the rows. Atoms that are never true get one only if they are few."""
    used = {name for step in trace for name in atoms_at(step)}
    values = [{name: _shown(value) for name, value in sorted(values_at(s).items())} for s in trace]
    valued = {name for step in values for name in step}
    rows = dict.fromkeys([*names, *sorted(used), *sorted(valued)])
    atoms = [name for name in rows if name not in valued]
    if (quiet := len(atoms) - len(used)) > _MOST_QUIET_ATOMS:
        atoms = [name for name in atoms if name in used]
        caption += f" The {quiet:,} atoms that are never true are not shown."
    variables = [name for name in rows if name in valued]
    return Timeline(atoms, [atoms_at(step) for step in trace], mark, caption, variables, values)


def _shown(value: Value) -> str:
    return value if isinstance(value, str) else show_number(value)


class _Column(NamedTuple):
    cells: list[str]
    """Its title, and one for each row."""
    marked: bool

    @property
    def width(self) -> int:
        return 2 + max(map(width, self.cells))


def table_lines(trace: Timeline) -> Iterator[str]:
    indent = "  " * bool(trace.groups)
    names = [trace.unit, *[indent + _printable(name) for name in trace.rows]]
    headings = {trace.rows.index(rows[0]) + 1: heading for heading, rows in trace.groups.items()}
    margin = max(map(width, names))
    for block in _blocks(_columns(trace), room=max(_WIDTH - margin - 4, 40)):
        rows = [(name, [column.cells[at] for column in block]) for at, name in enumerate(names)]
        if any(column.marked for column in block):
            rows.append(("", ["^" * column.marked for column in block]))
        widths = [column.width for column in block]
        yield ""
        for at, (name, cells) in enumerate(rows):
            if at in headings:
                yield f"    {headings[at]}"
            sized = (" " * (room - width(c)) + c for c, room in zip(cells, widths, strict=True))
            line = f"    {name}{' ' * (margin - width(name))}{''.join(sized)}".rstrip()
            yield f"{line} {_printable(trace.marked)}".rstrip() if at == len(names) else line


def _printable(text: str) -> str:
    return text if text.isprintable() else ascii(text)[1:-1]


def _columns(trace: Timeline) -> Iterator[_Column]:
    fold = len(trace.steps) >= _FOLD_FROM

    def cells(step: int) -> list[str]:
        true, free = set(trace.steps[step]), set(trace.free[step] if trace.free else ())
        values = trace.values[step] if trace.values else {}
        row = {a: "x" if a in true else "" if a in free else "." for a in trace.atoms}
        row |= {name: _printable(values.get(name, "")) for name in trace.variables}
        row |= dict.fromkeys(trace.stuck if step == trace.mark else (), "?")
        return [row[name] for name in trace.rows]

    def sameness(step: int) -> object:
        return cells(step) if fold and step != trace.mark else step

    numbers = trace.numbers or range(1, len(trace.steps) + 1)
    for _, run in groupby(range(len(trace.steps)), sameness):
        first, *more = run
        title = f"{numbers[first]}-{numbers[more[-1]]}" if more else str(numbers[first])
        yield _Column([title, *cells(first)], first == trace.mark)


def _blocks(columns: Iterable[_Column], room: int) -> list[list[_Column]]:
    blocks: list[list[_Column]] = []
    used = room
    for column in columns:
        if used + column.width > room:
            blocks.append([])
            used = 0
        blocks[-1].append(column)
        used += column.width
    return blocks
