"""Each conjunct's conflict numbers, shown after it."""

from __future__ import annotations

from collections.abc import Sequence

from lsprotocol import types

from ltlf_ls.features.results.conflicts import Conflict
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.views import Conjunct

_MOST_NUMBERS = 5


def register(server: Server) -> None:
    server.query(types.TEXT_DOCUMENT_INLAY_HINT)(_hints)


def _hints(snapshot: Snapshot, params: types.InlayHintParams) -> list[types.InlayHint]:
    if not snapshot.settings.inlay_hints:
        return []
    start, end = snapshot.span(params.range)
    document, membership = snapshot.document, snapshot.findings.membership
    places = sorted(
        ((_after(member, document), found) for member, found in membership.items()),
        key=lambda place: place[0],
    )
    return [
        types.InlayHint(snapshot.position(offset), _label(conflicts), padding_left=True)
        for offset, conflicts in places
        if start <= offset <= end
    ]


def _after(member: Conjunct, document: Document) -> int:
    """In a Declare model, after the constraint's `| | |` too."""
    statement = document.statement_at(member.span.start) if document.language == "decl" else None
    return (statement.span if statement else member.outer).end


def _label(conflicts: Sequence[Conflict]) -> str:
    numbers = ", ".join(str(conflict.number) for conflict in conflicts[:_MOST_NUMBERS])
    rest = len(conflicts) - _MOST_NUMBERS
    label = f"conflict{'s' if len(conflicts) > 1 else ''} {numbers}"
    return f"{label} and {rest} more" if rest > 0 else label
