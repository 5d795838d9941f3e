"""MINERful's specifications, in JSON and in CSV. Each constraint is one conjunct."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence

from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.events import activating
from ltlf_ls.logic.formula import Op, atom
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.document import Document, assemble
from ltlf_ls.syntax.formats.declare.constraints import named_template, wrong_arity
from ltlf_ls.syntax.formats.declare.doubts import FORBIDS_ITSELF, bans_itself
from ltlf_ls.syntax.formats.declare.words import trim
from ltlf_ls.syntax.formats.json_text import Json
from ltlf_ls.syntax.lines import LineIndex
from ltlf_ls.syntax.model import Notice, ReadError, Span
from ltlf_ls.syntax.names import clean_name, shown
from ltlf_ls.syntax.pieces import Linked, Piece, StatementPart, Tree

_COLUMNS = ("template", "activation", "target")
_OLDER = {
    "name": "constraint",
    "constraint template": "template",
    "implying activity": "activation",
    "implied activity": "target",
}
"""What older versions call the columns."""
_SEPARATORS = ";,\t"
_HEAD = 5_000  # characters in which the header is looked for


def _constraint(
    length: int, title: str, parameters: Sequence[Sequence[str]], excluded: bool = False
) -> Piece:
    """A parameter with several activities stands for any one of them. Raises `ReadError`."""
    span = Span(0, length)
    template, count = named_template(title, span)
    if len(parameters) != template.arity:
        raise ReadError(span, wrong_arity(template, len(parameters)))
    names = [[clean_name(name).strip() for name in parameter] for parameter in parameters]
    if not all(choices and all(choices) for choices in names):
        raise ReadError(span, "An activity's name is missing.")
    arguments = [joined_by(Op.OR, map(atom, choices)) for choices in names]
    entry, formula = Piece(), template(*arguments, count=count)
    entry.span, entry.marked, entry.tree = span, excluded, Tree(formula, *span)
    entry.tree.written = Op.ATOM  # Its arguments have no text of their own.
    entry.parts = [StatementPart(entry.tree, *span, (span, None) if excluded else None, False)]
    entry.atoms = [name for choices in names for name in choices]
    entry.sentence = f"{clean_name(title)}({', '.join([' or '.join(it) for it in names])})"
    entry.unfolded = count if template.counted else 0
    shared = [name for name in names[0] if name in names[-1]] if len(names) > 1 else []
    if shared and set(names[0]) != set(names[1]):
        message = (
            f"{shown(shared[0])} is in both parameters. Here one such event counts as an activation"
            " and as a target at once, which MINERful may read otherwise."
        )
        entry.notices = [Notice("warning", "same-activity", span, message)]
    elif shared and bans_itself(template.name):
        entry.notices = [Notice("warning", "same-activity", span, FORBIDS_ITSELF)]
    return entry


def _broken(length: int, notice: Notice) -> Piece:
    entry = Piece()
    entry.span, entry.broken, entry.notices = Span(0, length), True, [notice._replace(fixes=())]
    return entry


def _document(text: str, entries: list[tuple[int, Piece]]) -> Document:
    """Each entry comes with its start, and takes the text up to the next one."""
    entries = [(0, Piece()), *entries]
    ends = [*[start for start, _ in entries[1:]], len(text)]
    for (start, entry), end in zip(entries, ends, strict=True):
        entry.source = text[start:end]
    return assemble("minerful", [entry for _, entry in entries if entry.source], Linked({}, {}))


def is_json_model(root: Json) -> bool:
    constraints = root.value.get("constraints") if isinstance(root.value, dict) else None
    if not isinstance(constraints, list):
        return False
    return "tasks" in root.members or any(
        isinstance(c, dict) and "template" in c for c in constraints
    )


def read_json_model(text: str, root: Json) -> Document:
    entries = []
    for item in root.members["constraints"].items[: limits.MAX_CONJUNCTS + 1]:
        length = item.span.end - item.span.start
        try:
            entry = _constraint(length, item.string("template"), _parameters(item, length))
        except ReadError as bad:
            entry = _broken(length, bad.notice)
        entries.append((item.span.start, entry))
    return _document(text, entries)


def _parameters(item: Json, length: int) -> list[list[str]]:
    listed = item.members.get("parameters")
    if listed is None or not isinstance(listed.value, list):
        message = 'A constraint needs its activities, as in `"parameters": [["a"], ["b"]]`.'
        raise ReadError(Span(0, length), message)
    return [[name.string() for name in found.items or [found]] for found in listed.items]


class _Table:
    """How the header line says that the rows are written."""

    def __init__(self, header: str) -> None:
        self._separator = max(_SEPARATORS, key=header.count)
        self.columns = [_OLDER.get(name.lower(), name.lower()) for name in self.cells(header)]

    def cells(self, line: str) -> list[str]:
        """MINERful quotes with `'` and escapes nothing. A spreadsheet adds quotes of its own."""
        if '"' in line and re.search(f'(?:^|{self._separator}) *"', line):
            line_cells = next(csv.reader([line], delimiter=self._separator, skipinitialspace=True))
        else:
            cell = (
                f"(?:^|{self._separator})( *'.*?' *(?={self._separator}|$)|[^{self._separator}]*)"
            )
            line_cells = re.findall(cell, line)
        return [re.sub(r"^'(.*)'$", r"\1", cell.strip()).strip() for cell in line_cells]


def _lines(text: str) -> Iterator[Span]:
    """Those with more than separators."""
    index = LineIndex(text)
    for number in range(len(index.starts)):
        span = index.line_span(number)
        if trim(text, *span).of(text).strip(f"{_SEPARATORS}'\" "):
            yield span


def _header(text: str) -> tuple[_Table, int] | None:
    """And where it ends. A spreadsheet may have put a title above it."""
    head = text[:_HEAD]
    for span in _lines(head) if "emplate" in head or "EMPLATE" in head else ():
        table = _Table(span.of(head))
        if all(name in table.columns for name in _COLUMNS):
            return table, span.end
    return None


def is_csv_model(text: str) -> bool:
    return _header(text) is not None


def read_csv_model(text: str) -> Document:
    """For a text that `is_csv_model`."""
    header = _header(text)
    assert header is not None
    table, start = header
    entries: list[tuple[int, Piece]] = []
    for span in _lines(text):
        if span.start > start and len(entries) <= limits.MAX_CONJUNCTS:
            try:
                entry = _row(table, span.of(text))
            except ReadError as bad:
                entry = _broken(span.end - span.start, bad.notice)
            entries.append((span.start, entry))
    return _document(text, entries)


def _row(table: _Table, line: str) -> Piece:
    span = Span(0, len(line))
    try:
        cells = table.cells(line)
    except csv.Error as error:
        raise ReadError(span, f"This row cannot be read: {error}.") from None
    due = max(index for index, name in enumerate(table.columns) if name) + 1
    if len(cells) < due or (cells[-1].startswith("'") and not line.rstrip().endswith("'")):
        message = f"This row ends in column {len(cells)} of {due}. The file may be cut short."
        raise ReadError(span, message)
    if any(cells[len(table.columns) :]):
        raise ReadError(span, f"This row has {len(cells)} columns, and the header has {due}.")
    row = dict(zip(table.columns, cells, strict=False))
    title, activation, target = [row[name] for name in _COLUMNS]
    template = named_template(title, span)[0]
    parameters = [
        _activities(cell, row.get("constraint", "")) for cell in (activation, target) if cell
    ]
    # Precedence is activated by its second activity. The whole constraint, if given, settles it.
    as_listed = row.get("constraint") == f"{title}({', '.join([it[0] for it in parameters])})"
    if activating(template.name) == (1,) and not as_listed:
        parameters.reverse()
    excluded = row.get("marked for exclusion", "").lower() == "true"
    return _constraint(len(line), title, parameters, excluded)


def _activities(cell: str, constraint: str) -> list[str]:
    """Newer versions write `[a]`, and `{a, b}` for either of two."""
    if cell[0] + cell[-1] == "[]" and cell not in constraint:
        cell = cell[1:-1]
    return cell[1:-1].split(",") if cell[:1] + cell[-1:] == "{}" else [cell]
