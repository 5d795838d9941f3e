"""After a check that found the file consistent: its lints."""

from __future__ import annotations

import asyncio
from functools import partial

from ltlf_ls.analysis.facts import Linted
from ltlf_ls.analysis.jobs import LintJob
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.lints import lint_diagnostics
from ltlf_ls.lsp.jobs.analyses import analyse
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.snapshot import Snapshot

_SECONDS = 10.0
_MOST_SHOWN = 1000


def register(server: Server) -> None:
    server.follow_ups.append(partial(_lint, server))
    server.diagnostics.append(_diagnostics)


def _diagnostics(snapshot: Snapshot) -> list[Diagnostic]:
    return list(snapshot.notes.lints[:_MOST_SHOWN])


async def _lint(server: Server, session: Session, snapshot: Snapshot) -> None:
    document, repair = snapshot.document, snapshot.findings.repair
    if not snapshot.notes.lints_due or repair is None:
        return
    found: list[object] = []
    finished = False

    async def show(facts: list[object]) -> None:
        nonlocal finished
        found.extend(facts)
        lints = await asyncio.to_thread(lint_diagnostics, document, found.copy())
        finished = any(isinstance(fact, Linted) for fact in found)
        session.note(lints=lints, lints_due=not finished)

    problem = await asyncio.to_thread(problem_of, document)
    job = LintJob(problem, repair.witness, snapshot.settings.lint_kinds, _SECONDS)
    await analyse(server, job, _SECONDS, show)
    session.note(lints_due=False, lints_unfinished=not finished)
