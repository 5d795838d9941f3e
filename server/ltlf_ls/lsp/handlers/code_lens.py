"""The line above the file that tells the state of its check, and a link on each scenario."""

from __future__ import annotations

from collections.abc import Iterator

from lsprotocol import types

from ltlf_ls.features.results.status import stopped_at_limit
from ltlf_ls.lsp.handlers.check_commands import CHECK, FIND_MORE, STOP
from ltlf_ls.lsp.handlers.reports import EXAMPLE_TRACE, EXPLAIN, check_command
from ltlf_ls.lsp.jobs.checks import MOST_CORES
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.lsp.summary import Summary, summary_of
from ltlf_ls.syntax.model import Span

_MOST_GROUPS = 2


def register(server: Server) -> None:
    @server.query(types.TEXT_DOCUMENT_CODE_LENS)
    def lenses(snapshot: Snapshot, _: types.CodeLensParams) -> list[types.CodeLens]:
        summary = summary_of(snapshot, server.diagnostics_on(snapshot))
        top = snapshot.range(Span(0, 0))
        state = [
            types.CodeLens(top, types.Command(title, command, arguments=[snapshot.uri]))
            for title, command in _state(snapshot, summary)
        ]
        hinted = snapshot.settings.inlay_hints and server.supports("text_document.inlay_hint")
        return [*state, *_groups(snapshot), *_checks(snapshot, hinted)]


def _state(snapshot: Snapshot, summary: Summary) -> list[tuple[str, str]]:
    findings, (state, message) = snapshot.findings, summary.status
    if summary.stoppable:
        return [(message, ""), ("Stop", STOP)]
    if findings.finished is None:
        return [(message, ""), ("Check now", CHECK)]
    if stopped_at_limit(findings) and len(findings.conflicts) < MOST_CORES:
        return [(message, ""), ("Find more conflicts", FIND_MORE)]
    if state == "consistent":
        return [(message, CHECK), ("Show example trace", EXAMPLE_TRACE)]
    return [(message, CHECK)]


def _groups(snapshot: Snapshot) -> Iterator[types.CodeLens]:
    """What many conflicts share is the likely mistake, so it stands above the file."""
    findings = snapshot.findings
    for group in findings.groups[:_MOST_GROUPS]:
        arguments = [snapshot.uri, group.conflicts[0].number]
        command = types.Command(findings.headline(group), EXPLAIN, arguments=arguments)
        yield types.CodeLens(snapshot.range(Span(0, 0)), command)


def _checks(snapshot: Snapshot, hinted: bool) -> Iterator[types.CodeLens]:
    """Unless an inlay hint tells the state, the lens does."""
    answers = snapshot.notes.answers
    for number, answer in enumerate(answers.checks if answers else (), 1):
        if answer.holds is not None:
            start = answer.question.conjunct.span.start
            command = check_command(snapshot.uri, number, answer)
            if not hinted:
                command.title = f"{answer.state.capitalize()}. {command.title}"
            yield types.CodeLens(snapshot.range(Span(start, start)), command)
