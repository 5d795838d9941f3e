"""After a check that found the file consistent: what is vacuous, redundant or trivial in it."""

from __future__ import annotations

import asyncio
from functools import partial

from ltlf_ls.analysis.jobs import LintJob
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.lint_kinds import KINDS
from ltlf_ls.features.results.lints import lint_diagnostics
from ltlf_ls.lsp.jobs.analyses import analyse
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.snapshot import Snapshot

_NOTE = "lints"
_SECONDS = 10.0
_MOST_SHOWN = 1000


def register(server: Server) -> None:
    server.follow_ups.append(partial(_lint, server))
    server.diagnostics.append(_diagnostics)


def _diagnostics(snapshot: Snapshot) -> list[Diagnostic]:
    note = snapshot.notes.get(_NOTE)
    return note if isinstance(note, list) else []


async def _lint(server: Server, session: Session, snapshot: Snapshot) -> None:
    document, repair = snapshot.document, snapshot.findings.repair
    kinds = frozenset([kind for kind in KINDS if getattr(snapshot.settings, f"lint_{kind}")])
    if not kinds or repair is None or repair.removed or not document.valid:
        return
    found: list[object] = []

    async def show(facts: list[object]) -> None:
        found.extend(facts)
        if diagnostics := await asyncio.to_thread(lint_diagnostics, document, found[:_MOST_SHOWN]):
            session.note(_NOTE, diagnostics)

    problem = await asyncio.to_thread(problem_of, document)
    await analyse(server, LintJob(problem, repair.witness, kinds, _SECONDS), _SECONDS, show)
