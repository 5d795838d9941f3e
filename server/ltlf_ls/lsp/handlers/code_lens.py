"""The line above the file that tells the state of its check."""

from __future__ import annotations

from lsprotocol import types

from ltlf_ls.features.results.status import status_of, stopped_at_limit
from ltlf_ls.lsp.handlers.check_commands import CHECK, FIND_MORE, STOP
from ltlf_ls.lsp.handlers.reports import EXAMPLE_TRACE
from ltlf_ls.lsp.jobs.checks import MOST_CORES
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Span


def register(server: Server) -> None:
    server.query(types.TEXT_DOCUMENT_CODE_LENS)(_lenses)


def _lenses(snapshot: Snapshot, _: types.CodeLensParams) -> list[types.CodeLens]:
    findings = snapshot.findings
    state, message = status_of(findings)
    if state == "checking":
        lenses = [(message, ""), ("Stop", STOP)]
    elif findings.finished is None:
        lenses = [(message, ""), ("Check now", CHECK)]
    elif stopped_at_limit(findings) and len(findings.conflicts) < MOST_CORES:
        lenses = [(message, ""), ("Find more conflicts", FIND_MORE)]
    elif state == "consistent":
        lenses = [(message, CHECK), ("Show example trace", EXAMPLE_TRACE)]
    else:
        lenses = [(message, CHECK)]
    top = snapshot.range(Span(0, 0))
    return [
        types.CodeLens(top, types.Command(title, command, arguments=[snapshot.uri]))
        for title, command in lenses
    ]
