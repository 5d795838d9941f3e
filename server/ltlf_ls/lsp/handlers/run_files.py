"""The paths of `@accept` and `@reject` as links."""

from __future__ import annotations

from pathlib import Path

from lsprotocol import types

from ltlf_ls.features.editing.run_paths import linked_files
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Span

_TOP = types.Range(types.Position(0, 0), types.Position(0, 0))


def register(server: Server) -> None:
    @server.query(types.TEXT_DOCUMENT_DOCUMENT_LINK, types.DocumentLinkOptions())
    def links(snapshot: Snapshot, _: types.DocumentLinkParams) -> list[types.DocumentLink]:
        return [
            types.DocumentLink(snapshot.range(span), uris[0], tooltip=_tooltip(len(uris)))
            for span, uris in _targets(snapshot)
            if uris
        ]


def files_at(snapshot: Snapshot, offset: int) -> list[types.Location]:
    """For "go to definition", which also serves editors that have no document links."""
    targets = [uris for span, uris in _targets(snapshot) if span.start - 1 <= offset <= span.end]
    return [types.Location(uri, _TOP) for uris in targets for uri in uris]


def _targets(snapshot: Snapshot) -> list[tuple[Span, list[str]]]:
    found = linked_files(snapshot.document, snapshot.folder) if snapshot.folder else ()
    return [(span, [Path(path).as_uri() for path in paths]) for span, paths in found]


def _tooltip(files: int) -> str | None:
    return f"Open the first of {files:,} files" if files > 1 else None
