"""Folding and selection ranges."""

from __future__ import annotations

from lsprotocol import types

from ltlf_ls.features.editing.folding import Fold, folds
from ltlf_ls.features.editing.selection import selections
from ltlf_ls.lsp.encoding.raw_json import json_range, json_result
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot


def register(server: Server) -> None:
    @server.query(types.TEXT_DOCUMENT_FOLDING_RANGE)
    def folded(snapshot: Snapshot, _: types.FoldingRangeParams) -> bytes:
        abilities = server.client_capabilities.text_document
        folding = abilities.folding_range if abilities else None
        most = folding.range_limit if folding else None
        return json_result(map(_fold, folds(snapshot.document)[:most]))

    @server.query(types.TEXT_DOCUMENT_SELECTION_RANGE)
    def selected(snapshot: Snapshot, params: types.SelectionRangeParams) -> bytes:
        return json_result(_selection(snapshot, position) for position in params.positions)


def _fold(fold: Fold) -> str:
    kind = ',"kind":"comment"' if fold.comment else ""
    return f'{{"startLine":{fold.first},"endLine":{fold.last}{kind}}}'


def _selection(snapshot: Snapshot, position: types.Position) -> str:
    spans = selections(snapshot.document, snapshot.offset(position))
    nested = ',"parent":'.join(f'{{"range":{json_range(snapshot, span)}' for span in spans)
    return nested + "}" * len(spans)
