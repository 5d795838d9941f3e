"""Gives a model's lines the meaning that they take from its other lines."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, cast

from ltlf_ls.logic.event_formulas import count_cases
from ltlf_ls.logic.events import GAP
from ltlf_ls.syntax.formats.declare.constraints import Written
from ltlf_ls.syntax.formats.declare.doubts import doubts
from ltlf_ls.syntax.formats.declare.lines import LinePiece
from ltlf_ls.syntax.formats.declare.meaning import Context, tree_of
from ltlf_ls.syntax.formats.declare.schema import Schema
from ltlf_ls.syntax.formats.declare.type_checks import check_types
from ltlf_ls.syntax.model import Variable
from ltlf_ls.syntax.pieces import Linked, Part, Piece, Tree


def link(pieces: Sequence[Piece]) -> Linked:
    """Runs after every edit. Pieces that the edit did not reach are the same objects as before."""
    schema = Schema(pieces)
    replaced = {index: _linked(schema.lines[index], schema) for index in schema.conditioned}
    used = list(schema.variables.values())
    if any(cast(Written, line.says).time for line in replaced.values()):
        used.append(GAP)
    for index, notice in doubts(schema):
        line = replaced[index] = _copy(replaced.get(index) or schema.lines[index])
        line.notices = [*line.notices, notice]
    return Linked(replaced, {node.name: Variable(node.domain) for node in used})


class _Deferred(Sequence[Part]):
    """A constraint's one part, built when it is first asked for.

    A new value changes the formula of every line that names its attribute, and a keystroke must
    not wait for all of those.
    """

    def __init__(self, line: LinePiece, written: Written, context: Context) -> None:
        self._sources = written, context, line.off

    @cached_property
    def _parts(self) -> list[Part]:
        written, context, off = self._sources
        return [Part(tree_of(written, context), written.title.start, written.end, off, False)]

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


def _linked(line: LinePiece, schema: Schema) -> LinePiece:
    written = cast(Written, line.says)
    context = Context(
        {name: schema.variables[name] for name in line.attributes},
        tuple([name for name in line.attributes if name in schema.domains]),
        tuple([schema.attributes_of(name) for name in line.atoms]),
    )
    known = line.linked
    if known is None or known[0] != context:
        known = line.linked = context, _typed(line, written, context)
    return known[1]


def _typed(line: LinePiece, written: Written, context: Context) -> LinePiece:
    typed, notices = _copy(line, _TypedLine), list(check_types(line, written, context))
    if not line.off:
        typed.notices = [*line.notices, *notices]
    if any(notice.severity == "error" for notice in notices):
        typed.broken = True
        return typed
    typed.parts = _Deferred(line, written, context)
    if line.related:
        typed.unfolded += count_cases(context.variables[name] for name in line.related)
    return typed
