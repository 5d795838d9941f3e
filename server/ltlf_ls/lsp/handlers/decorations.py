"""Code lenses and inlay hints.

A lens above the file tells the state of its check, and one on each scenario links to its report.
A hint gives the numbers of a conjunct's findings, or a scenario's state.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lsprotocol import types

from ltlf_ls.lsp.handlers.check_commands import CHECK, STOP, search_further
from ltlf_ls.lsp.handlers.reports import EXAMPLE_TRACE, explain_command
from ltlf_ls.lsp.jobs.checks import MOST_CORES
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.lsp.summary import Summary, summary_of
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.views import Conjunct

_MOST_GROUPS = 2
_MOST_NUMBERS = 4
_SIGNS = {None: "✓", "error": "✗", "warning": "?"}

Label = str | list[types.InlayHintLabelPart]


def register(server: Server) -> None:
    @server.query(types.TEXT_DOCUMENT_CODE_LENS)
    def lenses(snapshot: Snapshot, _: types.CodeLensParams) -> list[types.CodeLens]:
        findings, top = snapshot.findings, snapshot.range(Span(0, 0))
        commands = list(_state(snapshot, summary_of(findings, server.diagnostics_on(snapshot))))
        # What many findings share is the likely mistake, so it stands above the file.
        commands += [
            explain_command(snapshot.uri, group.headline, outcome.kind, group.findings[0].number)
            for outcome in findings.outcomes.values()
            for group in outcome.groups[:_MOST_GROUPS]
        ]
        hinted = snapshot.settings.inlay_hints and server.supports("text_document.inlay_hint")
        return [*[types.CodeLens(top, command) for command in commands], *_checks(snapshot, hinted)]

    server.query(types.TEXT_DOCUMENT_INLAY_HINT)(_hints)


def _state(snapshot: Snapshot, summary: Summary) -> Iterator[types.Command]:
    def command(title: str, name: str) -> types.Command:
        return types.Command(title, name, arguments=[snapshot.uri])

    conflicts, (state, message) = snapshot.findings.conflicts, summary.status
    further = summary.further and len(conflicts.findings) < MOST_CORES
    idle = not (summary.busy or further or conflicts.finished is None)
    yield command(message, CHECK if idle else "")
    if summary.busy:
        yield command("Stop", STOP)
    elif conflicts.finished is None:
        yield command("Check now", CHECK)
    elif further:
        yield search_further(snapshot)
    if state == "consistent":
        yield command("Show example trace", EXAMPLE_TRACE)


def _checks(snapshot: Snapshot, hinted: bool) -> Iterator[types.CodeLens]:
    """Unless an inlay hint tells the state, the lens does."""
    for outcome, finding in snapshot.findings:
        if finding.subject and (words := outcome.words(finding)).action:
            title = words.action if hinted else f"{words.state.capitalize()}. {words.action}"
            command = explain_command(snapshot.uri, title, outcome.kind, finding.number)
            start = finding.subject.span.start
            yield types.CodeLens(snapshot.range(Span(start, start)), command)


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
