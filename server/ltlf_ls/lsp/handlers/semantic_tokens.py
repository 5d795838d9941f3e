"""Semantic tokens.

Clients ask for all of them after each edit. Each token is encoded relative to the one before, so
a piece's numbers, but for the first two, hold wherever it moves and are worked out only once.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple
from weakref import WeakKeyDictionary

from lsprotocol import types

from ltlf_ls.features.editing.semantic_tokens import Role, roles
from ltlf_ls.lsp.encoding.raw_json import json_result
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.lines import LineIndex
from ltlf_ls.syntax.model import Token
from ltlf_ls.syntax.pieces import Piece

_TYPES: dict[Role, str] = {
    "atom": "variable",
    "comment": "comment",
    "connective": "operator",
    "constant": "enumMember",
    "directive": "macro",
    "keyword": "keyword",
    "label": "type",
    "template": "function",
}
_NUMBERS = {role: number for number, role in enumerate(_TYPES)}


class _Run(NamedTuple):
    """Tokens that follow one another."""

    first: int
    """The offset of the first token."""
    extent: tuple[int, int]
    """The step from there to the last one."""
    numbers: str
    """Without the first token's line and column."""


def register(server: Server) -> None:
    legend = types.SemanticTokensLegend(list(_TYPES.values()), [])
    known: WeakKeyDictionary[Piece, _Run | None] = WeakKeyDictionary()

    @server.query(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, legend)
    def whole(snapshot: Snapshot, _: types.SemanticTokensParams) -> bytes:
        def run_of(piece: Piece) -> _Run | None:
            if (run := known.get(piece)) is None:
                run = _run(LineIndex(piece.source), piece.tokens(0), snapshot.encoding)
                known[piece] = run
            return run

        return _encode(snapshot, ((run_of(piece), at) for piece, at in snapshot.document.pieces()))

    @server.query(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, legend)
    def part(snapshot: Snapshot, params: types.SemanticTokensRangeParams) -> bytes:
        document = snapshot.document
        tokens = document.tokens(snapshot.span(params.range))
        return _encode(snapshot, [(_run(document.lines, tokens, snapshot.encoding), 0)])


def _run(lines: LineIndex, tokens: Iterable[Token], encoding: str) -> _Run | None:
    numbers: list[str] = []
    first = 0
    origin = before = (0, 0)
    for (start, end), role in roles(lines.text, tokens):
        place = lines.position(start, encoding)
        if numbers:
            numbers.append("{},{}".format(*_step(before, place)))
        else:
            first, origin = start, place
        numbers.append(f"{lines.position(end, encoding)[1] - place[1]},{_NUMBERS[role]},0")
        before = place
    return _Run(first, _step(origin, before), ",".join(numbers)) if numbers else None


def _encode(snapshot: Snapshot, runs: Iterable[tuple[_Run | None, int]]) -> bytes:
    position, encoding = snapshot.document.lines.position, snapshot.encoding
    numbers = []
    before = (0, 0)
    for run, start in runs:
        if run:
            first, (down, right), rest = run
            line, column = place = position(start + first, encoding)
            lines, columns = _step(before, place)
            numbers.append(f"{lines},{columns},{rest}")
            before = (line + down, right if down else column + right)
    return b'{"data":%b}' % json_result(numbers)


def _step(before: tuple[int, int], place: tuple[int, int]) -> tuple[int, int]:
    down = place[0] - before[0]
    return down, place[1] if down else place[1] - before[1]
