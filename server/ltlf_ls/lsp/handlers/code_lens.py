"""The line above the file that tells the state of its check, and a link on each scenario."""

from __future__ import annotations

from collections.abc import Iterator

from lsprotocol import types

from ltlf_ls.lsp.handlers.check_commands import CHECK, STOP, search_further
from ltlf_ls.lsp.handlers.reports import EXAMPLE_TRACE, explain_command
from ltlf_ls.lsp.jobs.checks import MOST_CORES
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.lsp.summary import Summary, summary_of
from ltlf_ls.syntax.model import Span

_MOST_GROUPS = 2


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
