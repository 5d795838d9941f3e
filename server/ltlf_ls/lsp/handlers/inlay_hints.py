"""After a conjunct, the numbers of its conflicts or dead ends. After a scenario, its state."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lsprotocol import types

from ltlf_ls.features.results.questions.answers import Answers
from ltlf_ls.lsp.handlers.reports import check_command
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.views import Conjunct

_MOST_NUMBERS = 4
_SIGNS = {True: "✓", False: "✗", None: "?"}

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
    total = len(snapshot.findings.conflicts)
    for member, conflicts in snapshot.findings.membership.items():
        yield member, _numbered("conflict", [conflict.number for conflict in conflicts], total)
    if answers := snapshot.notes.answers:
        yield from _dead_ends(answers)
        yield from _checks(snapshot.uri, answers)


def _dead_ends(answers: Answers) -> Iterator[tuple[Conjunct, Label]]:
    numbers: dict[Conjunct, list[int]] = {}
    for number, dead_end in enumerate(answers.dead_ends, 1):
        for member in answers.conjuncts(dead_end.members):
            numbers.setdefault(member, []).append(number)
    total = len(answers.dead_ends)
    return ((member, _numbered("dead end", found, total)) for member, found in numbers.items())


def _checks(uri: str, answers: Answers) -> Iterator[tuple[Conjunct, Label]]:
    for number, answer in enumerate(answers.checks, 1):
        conjunct, text = answer.question.conjunct, f"{_SIGNS[answer.holds]} {answer.state}"
        if answer.holds is not None:
            command = check_command(uri, number, answer)
            yield conjunct, [types.InlayHintLabelPart(text, command=command)]
        elif not answers.running:
            yield conjunct, text


def _after(member: Conjunct, document: Document) -> int:
    """In a Declare model, after the constraint's `| | |` too."""
    statement = document.statement_at(member.span.start) if document.language == "decl" else None
    return (statement.span if statement else member.outer).end


def _numbered(noun: str, numbers: Sequence[int], total: int) -> str:
    if len(numbers) > _MOST_NUMBERS:
        return f"in {'all' if len(numbers) == total else f'{len(numbers):,} of'} {total:,} {noun}s"
    return f"{noun}{'s' if len(numbers) > 1 else ''} {', '.join(map(str, numbers))}"
