"""The outline, the search for a name in all open files, folding, and "expand selection"."""

from __future__ import annotations

import asyncio
from itertools import islice
from json import dumps
from weakref import WeakKeyDictionary

from lsprotocol import types

from ltlf_ls.features.editing.folding import Fold, folds
from ltlf_ls.features.editing.outline import Kind, Symbol, search, symbols_in
from ltlf_ls.features.editing.selection import selections
from ltlf_ls.lsp.encoding.raw_json import json_range, json_result
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.pieces import Piece

MOST_SYMBOLS = 10_000

# Only kinds that the first version of the protocol had, which every client knows.
_KINDS: dict[Kind, int] = {
    "label": types.SymbolKind.Class.value,
    "conjunct": types.SymbolKind.Field.value,
    "atom": types.SymbolKind.Variable.value,
}


def register(server: Server) -> None:
    # Clients ask after each edit, and most edits leave most pieces at their line and column.
    known: WeakKeyDictionary[Piece, tuple[tuple[int, int], list[str]]] = WeakKeyDictionary()

    @server.query(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    def outlined(snapshot: Snapshot, _: types.DocumentSymbolParams) -> bytes:
        rich = server.supports("text_document.document_symbol.hierarchical_document_symbol_support")
        encode = _document_symbol if rich else _symbol_information
        position, encoding = snapshot.document.lines.position, snapshot.encoding
        symbols: list[str] = []
        for piece, start in snapshot.document.pieces():
            place, entry = position(start, encoding), known.get(piece)
            if entry is None or entry[0] != place:
                found = islice(symbols_in(piece, start), MOST_SYMBOLS)
                entry = known[piece] = place, [encode(snapshot, symbol) for symbol in found]
            symbols += entry[1]
            if len(symbols) >= MOST_SYMBOLS:
                break
        return json_result(symbols[:MOST_SYMBOLS])

    @server.feature(types.WORKSPACE_SYMBOL)
    async def searched(params: types.WorkspaceSymbolParams) -> bytes:
        snapshots = await asyncio.gather(*[one.current() for one in server.sessions.values()])
        found = (
            _symbol_information(snapshot, symbol)
            for snapshot in snapshots
            for symbol in search(snapshot.document, params.query)
        )
        return await asyncio.to_thread(json_result, found)

    @server.query(types.TEXT_DOCUMENT_FOLDING_RANGE)
    def folded(snapshot: Snapshot, _: types.FoldingRangeParams) -> bytes:
        abilities = server.client_capabilities.text_document
        folding = abilities.folding_range if abilities else None
        most = folding.range_limit if folding else None
        return json_result(map(_fold, folds(snapshot.document)[:most]))

    @server.query(types.TEXT_DOCUMENT_SELECTION_RANGE)
    def selected(snapshot: Snapshot, params: types.SelectionRangeParams) -> bytes:
        return json_result(_selection(snapshot, position) for position in params.positions)


def _document_symbol(snapshot: Snapshot, symbol: Symbol) -> str:
    whole = json_range(snapshot, symbol.span)
    focus = whole if symbol.focus == symbol.span else json_range(snapshot, symbol.focus)
    detail = dumps(symbol.detail)
    return f'{{{_head(symbol)},"detail":{detail},"range":{whole},"selectionRange":{focus}}}'


def _symbol_information(snapshot: Snapshot, symbol: Symbol) -> str:
    location = f'{{"uri":{dumps(snapshot.uri)},"range":{json_range(snapshot, symbol.span)}}}'
    return f'{{{_head(symbol)},"location":{location}}}'


def _head(symbol: Symbol) -> str:
    return f'"name":{dumps(symbol.name)},"kind":{_KINDS[symbol.kind]}'


def _fold(fold: Fold) -> str:
    kind = ',"kind":"comment"' if fold.comment else ""
    return f'{{"startLine":{fold.first},"endLine":{fold.last}{kind}}}'


def _selection(snapshot: Snapshot, position: types.Position) -> str:
    spans = selections(snapshot.document, snapshot.offset(position))
    nested = ',"parent":'.join(f'{{"range":{json_range(snapshot, span)}' for span in spans)
    return nested + "}" * len(spans)
