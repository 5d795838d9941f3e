"""Opening, changing, saving and closing, and the diagnostics that every document has."""

from __future__ import annotations

from lsprotocol import types

from ltlf_ls.features.editing.unused import unused_notices
from ltlf_ls.features.results.diagnostics import (
    disabled_diagnostics,
    nothing_checked_diagnostics,
    unfinished_diagnostics,
)
from ltlf_ls.features.results.status import status_of
from ltlf_ls.lsp.jobs.checks import check_after_edit, start_check
from ltlf_ls.lsp.server import Server


def register(server: Server) -> None:
    server.diagnostics += [
        lambda snapshot: snapshot.document.notices,
        lambda snapshot: unused_notices(snapshot.document),
        lambda snapshot: unfinished_diagnostics(status_of(snapshot.findings)),
        lambda snapshot: nothing_checked_diagnostics(snapshot.document),
        lambda snapshot: disabled_diagnostics(snapshot.findings),
    ]

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        start_check(server, server.open_session(params.text_document))

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        if session := server.sessions.get(params.text_document.uri):
            session.change(params.text_document.version, params.content_changes)
            check_after_edit(server, session)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        if session := server.sessions.get(params.text_document.uri):
            start_check(server, session)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        server.close_session(params.text_document.uri)
