"""The places that share a name: highlights, references, the definition, and rename."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from json import dumps

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from ltlf_ls.features.editing.navigation import definition, highlights, references
from ltlf_ls.features.editing.rename import RenameError, renamable, rename
from ltlf_ls.lsp.encoding.raw_json import json_range, json_result
from ltlf_ls.lsp.handlers.run_files import files_at
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot


def register(server: Server) -> None:
    server.query(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)(_highlights)
    server.query(types.TEXT_DOCUMENT_REFERENCES)(_references)
    server.query(types.TEXT_DOCUMENT_DEFINITION)(_definition)
    server.query(types.TEXT_DOCUMENT_PREPARE_RENAME)(_prepare)
    server.query(types.TEXT_DOCUMENT_RENAME)(_rename)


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


def _prepare(snapshot: Snapshot, params: types.PrepareRenameParams) -> types.PrepareRenameResult:
    with _refusing():
        token = renamable(snapshot.document, snapshot.offset(params.position))
    return types.PrepareRenamePlaceholder(snapshot.range(token.span), token.name)


def _rename(snapshot: Snapshot, params: types.RenameParams) -> types.WorkspaceEdit:
    with _refusing():
        edits = rename(snapshot.document, snapshot.offset(params.position), params.new_name)
    return snapshot.workspace_edit(edits)


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except RenameError as refusal:
        raise JsonRpcException(str(refusal), types.LSPErrorCodes.RequestFailed) from None
