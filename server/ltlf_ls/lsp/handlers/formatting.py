"""Formatting a document or a selection. The client's tab size is not used: there is one layout."""

from __future__ import annotations

from lsprotocol import types

from ltlf_ls.features.editing.formatting import formatting_edits
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot


def register(server: Server) -> None:
    server.query(types.TEXT_DOCUMENT_FORMATTING)(_whole)
    server.query(types.TEXT_DOCUMENT_RANGE_FORMATTING)(_part)


def _whole(snapshot: Snapshot, _: types.DocumentFormattingParams) -> list[types.TextEdit]:
    return snapshot.text_edits(formatting_edits(snapshot.document))


def _part(snapshot: Snapshot, params: types.DocumentRangeFormattingParams) -> list[types.TextEdit]:
    return snapshot.text_edits(formatting_edits(snapshot.document, snapshot.span(params.range)))
