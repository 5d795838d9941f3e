"""Formatting, and offering it for a file that is one huge line.

The client's tab size is not used: there is one layout.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from weakref import WeakKeyDictionary

from lsprotocol import types

from ltlf_ls.features.editing.formatting import formatting_edits
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Fix, Notice, Span

_HUGE = 300
_MOST_LINES = 10
"""Room for a few comments around the huge line."""
_BREAKS_AT = re.compile(r"[&;∧]|/\\")


def register(server: Server) -> None:
    server.query(types.TEXT_DOCUMENT_FORMATTING)(_whole)
    server.query(types.TEXT_DOCUMENT_RANGE_FORMATTING)(_part)
    # Some clients ask for code actions each time the cursor moves.
    known: WeakKeyDictionary[Document, Fix] = WeakKeyDictionary()

    def offers(snapshot: Snapshot, span: Span) -> Iterator[Fix]:
        document = snapshot.document
        if (line := _huge_line(document)) and line.touches(span):
            if document not in known:
                known[document] = Fix("Format the file", tuple(formatting_edits(document)))
            if known[document].edits:
                yield known[document]

    server.actions.append(offers)
    server.diagnostics.append(_advice)


def _whole(snapshot: Snapshot, _: types.DocumentFormattingParams) -> list[types.TextEdit]:
    return snapshot.text_edits(formatting_edits(snapshot.document))


def _part(snapshot: Snapshot, params: types.DocumentRangeFormattingParams) -> list[types.TextEdit]:
    return snapshot.text_edits(formatting_edits(snapshot.document, snapshot.span(params.range)))


def _advice(snapshot: Snapshot) -> Iterator[Notice]:
    if line := _huge_line(snapshot.document):
        message = "This file is one huge line. Format it to see where each result lies."
        yield Notice("information", "long-line", Span(line.start, line.start), message)


def _huge_line(document: Document) -> Span | None:
    """The one line that holds all the conjuncts, if it is long and can be broken."""
    lines = document.lines
    if len(lines.starts) > _MOST_LINES or document.language != "ltlf" or not document.valid:
        return None
    if not (enabled := document.enabled):
        return None
    start, end = enabled[0].span.start, enabled[-1].span.end
    if end - start < _HUGE or lines.line(start) != lines.line(end):
        return None
    # This runs for each publication, so tokens are listed only if nothing else can tell.
    signs = _BREAKS_AT.finditer(document.text, start, min(end, start + 10 * _HUGE))
    breakable = len(enabled) > 1 or any(
        token.span.start == sign.start()
        for sign in signs
        for token in document.tokens(Span(*sign.span()))
    )
    return lines.line_span(lines.line(start)) if breakable else None
