"""Highlights, references and the definition."""

from __future__ import annotations

from json import dumps

from lsprotocol import types

from ltlf_ls.features.editing.navigation import definition, highlights, references
from ltlf_ls.lsp.encoding.raw_json import json_range, json_result
from ltlf_ls.lsp.handlers.run_files import files_at
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot


def register(server: Server) -> None:
    server.query(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)(_highlights)
    server.query(types.TEXT_DOCUMENT_REFERENCES)(_references)
    server.query(types.TEXT_DOCUMENT_DEFINITION)(_definition)


def _highlights(snapshot: Snapshot, params: types.DocumentHighlightParams) -> bytes:
    offset = snapshot.offset(params.position)
    spans = highlights(snapshot.findings, offset)
    return json_result(f'{{"range":{json_range(snapshot, span)}}}' for span in spans)


def _references(snapshot: Snapshot, params: types.ReferenceParams) -> bytes:
    offset, uri = snapshot.offset(params.position), dumps(snapshot.uri)
    spans = references(snapshot.document, offset, params.context.include_declaration)
    return json_result(f'{{"uri":{uri},"range":{json_range(snapshot, span)}}}' for span in spans)


def _definition(
    snapshot: Snapshot, params: types.DefinitionParams
) -> types.Location | list[types.Location] | None:
    offset = snapshot.offset(params.position)
    if span := definition(snapshot.document, offset):
        return types.Location(snapshot.uri, snapshot.range(span))
    return files_at(snapshot, offset) or None
