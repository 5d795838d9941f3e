"""Gives a model's lines the meaning that they take from its other lines."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, cast

from ltlf_ls.logic.event_formulas import count_cases
from ltlf_ls.logic.events import GAP
from ltlf_ls.syntax.formats.declare.conditions import Use
from ltlf_ls.syntax.formats.declare.constraints import Written
from ltlf_ls.syntax.formats.declare.doubts import doubts
from ltlf_ls.syntax.formats.declare.lines import LinePiece
from ltlf_ls.syntax.formats.declare.meaning import Context, tree_of
from ltlf_ls.syntax.formats.declare.schema import Schema
from ltlf_ls.syntax.formats.declare.type_checks import check_types
from ltlf_ls.syntax.model import Variable
from ltlf_ls.syntax.pieces import Linked, Piece, StatementPart, Tree


def link(pieces: Sequence[Piece]) -> Linked:
    """Runs after every edit. Pieces that the edit did not reach are the same objects as before."""
    schema = Schema(pieces)
    linked = _Linker(schema).linked
    replaced = {index: linked(schema.lines[index]) for index in schema.conditioned}
    used = list(schema.variables.values())
    if any(cast(Written, line.says).time for line in replaced.values()):
        used.append(GAP)
    for index, notice in doubts(schema):
        line = replaced[index] = _copy(replaced.get(index) or schema.lines[index])
        line.notices = [*line.notices, notice]
    return Linked(replaced, {node.name: Variable(node.domain) for node in used})


class _Deferred(Sequence[StatementPart]):
    """A constraint's one part, built when it is first asked for.

    A new value changes the formula of every line that names its attribute, and a keystroke must
    not wait for all of those.
    """

    def __init__(self, line: LinePiece, written: Written, context: Context) -> None:
        self._sources = written, context, line.off

    @cached_property
    def _parts(self) -> list[StatementPart]:
        written, context, off = self._sources
        return [
            StatementPart(tree_of(written, context), written.title.start, written.end, off, False)
        ]

    def __len__(self) -> int:
        return 1

    def __getitem__(self, index: Any) -> Any:
        return self._parts[index]


class _TypedLine(LinePiece):
    @cached_property
    def tree(self) -> Tree | None:  # type: ignore[override]
        return self.parts[0].tree if self.parts else None


def _copy(line: LinePiece, kind: type[LinePiece] | None = None) -> LinePiece:
    copy = (kind or type(line))()
    vars(copy).update(vars(line), linked=None)
    return copy


class _Linker:
    """Types the lines of one version of a model. A line whose context is as before is reused."""

    def __init__(self, schema: Schema) -> None:
        self._schema = schema
        self._contexts: dict[object, Context] = {}
        self._sound: set[Use] = set()

    def linked(self, line: LinePiece) -> LinePiece:
        key = line.attributes, *line.atoms
        context = self._contexts.get(key) or self._contexts.setdefault(key, self._context(line))
        known = line.linked
        if known is None or known[0] != context:
            known = line.linked = context, self._typed(line, context)
        return known[1]

    def _context(self, line: LinePiece) -> Context:
        schema = self._schema
        return Context(
            {name: schema.variables[name] for name in line.attributes},
            tuple(filter(schema.domains.__contains__, line.attributes)),
            tuple(map(schema.attributes_of, line.atoms)),
        )

    def _typed(self, line: LinePiece, context: Context) -> LinePiece:
        written, typed = cast(Written, line.says), _copy(line, _TypedLine)
        if notices := check_types(line, written, context, self._sound):
            typed.notices = () if line.off else [*line.notices, *notices]
            typed.broken = any(notice.severity == "error" for notice in notices)
        if not typed.broken:
            typed.parts = _Deferred(line, written, context)
            if line.related:
                typed.unfolded += count_cases(*map(context.variables.__getitem__, line.related))
        return typed
