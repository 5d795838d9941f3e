"""Hover, as Markdown in which users' text stays text, or as plain text."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lsprotocol import types

from ltlf_ls.features.editing.hover import hover
from ltlf_ls.features.prose.operator_help import Section
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot

# No more than is needed, since some clients show the backslashes.
_SPECIAL = re.compile(
    r"[\\`*~]|(?<![^\W_])_|_(?![^\W_])"  # code and emphasis
    r"|<(?=[\w/!?])|&(?=#?\w+;)"  # HTML
    r"|(?<=\])[(:]|(?<=\$)\(|:(?=//)|(?<=www)\.|(?<=\S)@"  # links and icons
    r"|\A[#>+=-]",  # blocks
    re.IGNORECASE,
)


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
        return types.Hover(_markup(found.sections, markdown), snapshot.range(found.span))


def escape(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", re.sub(r"\A(\d+)[.)] ", "\\g<1>.\u00a0", text))


def _markup(sections: Sequence[Section], markdown: bool) -> types.MarkupContent:
    if markdown:
        text = "\n\n---\n\n".join(map(_markdown, sections))
        return types.MarkupContent(types.MarkupKind.Markdown, text)
    return types.MarkupContent(types.MarkupKind.PlainText, "\n\n".join(map(_plain, sections)))


def _markdown(section: Section) -> str:
    heading = f"**{escape(section.title)}**" + (f": `{section.code}`" if section.code else "")
    return "\n\n".join([heading, *map(escape, section.paragraphs)])


def _plain(section: Section) -> str:
    heading = section.title + (f": {section.code}" if section.code else "")
    return "\n".join([heading, *section.paragraphs])
