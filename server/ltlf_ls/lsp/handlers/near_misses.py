"""The warning for a mistyped atom, with an index of names kept for each open document."""

from __future__ import annotations

from weakref import WeakKeyDictionary

from ltlf_ls.features.editing.near_misses import near_miss_notices
from ltlf_ls.features.editing.typo_index import Spelling
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Notice


def register(server: Server) -> None:
    indexes: WeakKeyDictionary[Session, Spelling] = WeakKeyDictionary()

    def notices(snapshot: Snapshot) -> list[Notice]:
        session = server.sessions.get(snapshot.uri)
        if session is None:
            return []
        return near_miss_notices(snapshot.document, indexes.setdefault(session, Spelling()))

    server.diagnostics.append(notices)
