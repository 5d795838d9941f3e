"""Hover."""

from __future__ import annotations

from lsprotocol import types

from ltlf_ls.features.editing.hover import hover
from ltlf_ls.lsp.encoding.markup import markup
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot


def register(server: Server) -> None:
    @server.query(types.TEXT_DOCUMENT_HOVER)
    def hovered(snapshot: Snapshot, params: types.HoverParams) -> types.Hover | None:
        found = hover(snapshot.findings, snapshot.offset(params.position))
        if found is None:
            return None
        abilities = server.client_capabilities.text_document
        formats = abilities and abilities.hover and abilities.hover.content_format
        known = (kind for kind in formats or () if isinstance(kind, types.MarkupKind))
        markdown = next(known, None) == types.MarkupKind.Markdown  # The first is its favourite.
        return types.Hover(markup(found.sections, markdown), snapshot.range(found.span))
