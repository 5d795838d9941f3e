"""Opening, changing, saving and closing, and the diagnostics that every document has."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from weakref import WeakKeyDictionary

from lsprotocol import types

from ltlf_ls.features.editing.near_misses import near_miss_notices
from ltlf_ls.features.editing.typo_index import Spelling
from ltlf_ls.features.editing.unused import unused_notices
from ltlf_ls.features.results.diagnostics import (
    Diagnostic,
    disabled_diagnostics,
    nothing_checked_diagnostics,
)
from ltlf_ls.lsp.jobs.checks import check_after_edit, start_check
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Notice


def register(server: Server) -> None:
    spellings: WeakKeyDictionary[Session, Spelling] = WeakKeyDictionary()

    def near_misses(snapshot: Snapshot) -> list[Notice]:
        if (session := server.sessions.get(snapshot.uri)) is None:
            return []
        return near_miss_notices(snapshot.document, spellings.setdefault(session, Spelling()))

    server.diagnostics += [
        _of_findings,
        lambda snapshot: snapshot.document.notices,
        _nothing_checked,
        lambda snapshot: disabled_diagnostics(snapshot.document),
        _unused,
        near_misses,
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


def _nothing_checked(snapshot: Snapshot) -> Iterable[Diagnostic]:
    """Only after a check: it lists every conjunct, which is too slow for each keystroke."""
    return (
        nothing_checked_diagnostics(snapshot.document)
        if snapshot.findings.conflicts.finished
        else ()
    )


def _of_findings(snapshot: Snapshot) -> Iterator[Diagnostic]:
    for outcome in snapshot.findings.outcomes.values():
        yield from outcome.diagnostics
        yield from outcome.notes
        yield from outcome.remedies.hints if outcome.remedies else ()


def _unused(snapshot: Snapshot) -> list[Diagnostic]:
    """The one lint that needs no check."""
    if not snapshot.settings.lint_unused or not snapshot.document.names:
        return []
    return [Diagnostic(*notice, faded=True) for notice in unused_notices(snapshot.document)]
