"""A page of prose and traces, for an editor's panel or as plain text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from textwrap import TextWrapper
from typing import NamedTuple

from ltlf_ls.features.prose.conjunct_names import width
from ltlf_ls.logic.trace import Trace, atoms_at

_WIDTH = 88
_PROSE = TextWrapper(_WIDTH, "  ", "    ", break_long_words=False, break_on_hyphens=False)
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


class Section(NamedTuple):
    heading: str
    paragraphs: list[str]
    trace: Timeline | None = None


class Report(NamedTuple):
    title: str
    sections: list[Section]

    def lines(self) -> Iterator[str]:
        yield self.title
        for heading, paragraphs, trace in self.sections:
            yield from ("", heading) if heading else ("",)
            for paragraph in paragraphs:
                yield from _PROSE.wrap(paragraph)
            if trace:
                yield from _PROSE.wrap(trace.caption)
                yield from _table(trace)

    def as_data(self) -> dict[str, object]:
        sections = [
            {"heading": heading, "paragraphs": paragraphs, "trace": trace and trace._asdict()}
            for heading, paragraphs, trace in self.sections
        ]
        return {"title": self.title, "sections": sections, "text": "\n".join(self.lines())}


def timeline(trace: Trace, atoms: Iterable[str], mark: int | None, caption: str) -> Timeline:
    """Of `atoms`, those that are never true get a row only if they are few."""
    used = {name for step in trace for name in atoms_at(step)}
    names = list(dict.fromkeys([*atoms, *sorted(used)]))
    if (quiet := len(names) - len(used)) > _MOST_QUIET_ATOMS:
        names = [name for name in names if name in used]
        caption += f" The {quiet:,} atoms that are never true are not shown."
    return Timeline(names, [atoms_at(step) for step in trace], mark, caption)


class _Column(NamedTuple):
    title: str
    true: list[str]
    marked: bool


def _table(trace: Timeline) -> Iterator[str]:
    names = [name if name.isprintable() else ascii(name)[1:-1] for name in trace.atoms]
    margin = max(map(width, ["step", *names]))
    for block in _blocks(_columns(trace), room=max(_WIDTH - margin - 4, 40)):
        rows = [("step", [column.title for column in block])]
        for name, atom in zip(names, trace.atoms, strict=True):
            rows.append((name, ["x" if atom in column.true else "." for column in block]))
        if any(column.marked for column in block):
            rows.append(("", ["^" * column.marked for column in block]))
        yield ""
        for name, cells in rows:
            sized = (c.rjust(len(column.title) + 2) for c, column in zip(cells, block, strict=True))
            yield f"    {name}{' ' * (margin - width(name))}{''.join(sized)}".rstrip()


def _columns(trace: Timeline) -> Iterator[_Column]:
    fold = len(trace.steps) >= _FOLD_FROM

    def sameness(step: int) -> object:
        return trace.steps[step] if fold and step != trace.mark else step

    for _, run in groupby(range(len(trace.steps)), sameness):
        first, *more = run
        title = f"{first + 1}-{more[-1] + 1}" if more else str(first + 1)
        yield _Column(title, trace.steps[first], first == trace.mark)


def _blocks(columns: Iterable[_Column], room: int) -> list[list[_Column]]:
    blocks: list[list[_Column]] = []
    used = room
    for column in columns:
        if used + len(column.title) + 2 > room:
            blocks.append([])
            used = 0
        blocks[-1].append(column)
        used += len(column.title) + 2
    return blocks
