"""An explanation and its timelines as HTML."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from htpy import Node, div, figcaption, figure, h4, li, ol, p, span, strong, table, td, th, tr, ul

from ltlf_ls.features.prose.conjunct_names import width
from ltlf_ls.features.results.explanations.report import Section, Timeline

_MARKER = re.compile(r"- |(\d+)\. ")
_ROOM = 84
"""The characters that fit across a sheet of paper, which cannot scroll."""
_FOLD_FROM = 24
"""In a trace this long, equal steps in a row share a column."""


def sections(parts: Sequence[Section]) -> Node:
    return [
        [heading and h4[heading], _prose(paragraphs), trace and timeline(trace)]
        for heading, paragraphs, trace in parts
    ]


def _prose(paragraphs: Sequence[str]) -> Iterator[Node]:
    def marker(text: str) -> str:
        found = _MARKER.match(text)
        return "" if not found else "number" if found[1] else "bullet"

    for kind, texts in groupby(paragraphs, marker):
        if kind == "number":
            items = (text.partition(". ") for text in texts)
            yield ol[[li(value=number)[rest] for number, _, rest in items]]
        elif kind:
            yield ul[[li[text[2:]] for text in texts]]
        else:
            yield [p[text] for text in texts]


def timeline(trace: Timeline) -> Node:
    """Steps that do not fit go on in another table below."""
    rows, atoms = trace.rows, set(trace.atoms)
    numbers = trace.numbers or range(1, len(trace.steps) + 1)
    cells = [[_cell(trace, atoms, name, step) for name in rows] for step in range(len(numbers))]
    fold = len(cells) >= _FOLD_FROM
    room = _ROOM - max(map(width, [trace.unit, *rows]))
    blocks: list[list[tuple[str, int]]] = []
    used = room
    for _, run in groupby(range(len(cells)), lambda s: cells[s] if fold and s != trace.mark else s):
        first, *more = run
        title = f"{numbers[first]}–{numbers[more[-1]]}" if more else str(numbers[first])
        needed = 2 + max(2, len(title), *[width(text) for _, text in cells[first]])
        if used + needed > room:
            blocks.append([])
            used = 0
        blocks[-1].append((title, first))
        used += needed
    note = trace.marked and trace.mark is not None
    return figure(".timeline")[
        [div(".scroller")[_table(trace, block, cells)] for block in blocks],
        figcaption[note and [strong[f"Marked: {trace.marked}."], " "], trace.caption],
    ]


def _cell(trace: Timeline, atoms: set[str], name: str, step: int) -> tuple[str, str]:
    """Its class, and its text."""
    if step == trace.mark and name in trace.stuck:
        return "stuck", "✗"
    if name not in atoms:
        return "value", trace.values[step].get(name, "") if trace.values else ""
    if name in trace.steps[step]:
        return "true", ""
    return "any" if trace.free and name in trace.free[step] else "false", ""


def _table(
    trace: Timeline, columns: list[tuple[str, int]], cells: list[list[tuple[str, str]]]
) -> Node:
    headings = {names[0]: heading for heading, names in trace.groups.items() if names}

    def cell(row: int, step: int) -> Node:
        look, text = cells[step][row]
        same = step > columns[0][1] and cells[step - 1][row] == (look, text)
        shown = span(role="img", aria_label=look) if look in ("true", "false") else text
        return td(class_=[look, {"same": same, "marked": step == trace.mark}])[shown]

    def line(row: int, name: str) -> Node:
        return [
            name in headings and tr(".heading")[th(colspan=len(columns) + 1)[headings[name]]],
            tr[th(scope="row")[name], [cell(row, step) for _, step in columns]],
        ]

    titles = [th(scope="col", class_={"marked": s == trace.mark})[title] for title, s in columns]
    return table[
        tr(".steps")[th[trace.unit], titles], [line(*each) for each in enumerate(trace.rows)]
    ]
