"""Rename."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from ltlf_ls.features.editing.rename import RenameError, renamable, rename
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot


def register(server: Server) -> None:
    server.query(types.TEXT_DOCUMENT_PREPARE_RENAME)(_prepare)
    server.query(types.TEXT_DOCUMENT_RENAME)(_rename)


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
