"""After a conjunct, the numbers of its findings. After a scenario, its state."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lsprotocol import types

from ltlf_ls.lsp.handlers.reports import explain_command
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.views import Conjunct

_MOST_NUMBERS = 4
_SIGNS = {None: "✓", "error": "✗", "warning": "?"}

Label = str | list[types.InlayHintLabelPart]


def register(server: Server) -> None:
    server.query(types.TEXT_DOCUMENT_INLAY_HINT)(_hints)


def _hints(snapshot: Snapshot, params: types.InlayHintParams) -> list[types.InlayHint]:
    if not snapshot.settings.inlay_hints:
        return []
    start, end = snapshot.span(params.range)
    places = [(_after(conjunct, snapshot.document), label) for conjunct, label in _labels(snapshot)]
    return [
        types.InlayHint(snapshot.position(offset), label, padding_left=True)
        for offset, label in sorted(places, key=lambda place: place[0])
        if start <= offset <= end
    ]


def _labels(snapshot: Snapshot) -> Iterator[tuple[Conjunct, Label]]:
    for outcome in snapshot.findings.outcomes.values():
        for member, theirs in outcome.membership.items():
            yield (
                member,
                _numbered(
                    outcome.noun_of(theirs[0]), [f.number for f in theirs], len(outcome.findings)
                ),
            )
    for outcome, finding in snapshot.findings:
        if finding.subject:
            words = outcome.words(finding)
            command = explain_command(snapshot.uri, words.action, outcome.kind, finding.number)
            text = f"{_SIGNS[words.severity]} {words.state}"
            yield (
                finding.subject,
                [types.InlayHintLabelPart(text, command=command)] if words.action else text,
            )


def _after(member: Conjunct, document: Document) -> int:
    """In a Declare model, after the constraint's `| | |` too."""
    statement = document.statement_at(member.span.start) if document.language == "decl" else None
    return (statement.span if statement else member.outer).end


def _numbered(noun: str, numbers: Sequence[int], total: int) -> str:
    if len(numbers) > _MOST_NUMBERS:
        return f"in {'all' if len(numbers) == total else f'{len(numbers):,} of'} {total:,} {noun}s"
    return f"{noun}{'s' if len(numbers) > 1 else ''} {', '.join(map(str, numbers))}"
