"""After a check that found conflicts: weakenings, smallest repairs, and who is not to blame."""

from __future__ import annotations

import asyncio
from functools import partial

from ltlf_ls.analysis.jobs import MendJob
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.explanations.analyses import Analyses
from ltlf_ls.features.results.fixes.weakening import WeakeningFixes, offered_at, weakening_fixes
from ltlf_ls.features.results.strong_next import weak_reading_diagnostic, weak_reading_job
from ltlf_ls.lsp.jobs.analyses import analyse
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.writing.weak_next import declare_weak_next

_MENDING = "mending"
_WEAK_READING = "weak reading"
_SECONDS = 5.0
_WEAK_READING_SECONDS = 1.0
_MOST_CORES = 20


def register(server: Server) -> None:
    server.follow_ups += [partial(_try_weak_reading, server), partial(_mend, server)]
    server.diagnostics += [_weak_reading, lambda snapshot: _mending(snapshot).innocent]
    # An edit that mends the whole file comes before any that only disables part of a conflict.
    server.actions.insert(0, lambda snapshot, span: offered_at(_mending(snapshot).cures, span))
    server.actions.append(lambda snapshot, span: offered_at(_mending(snapshot).others, span))


def _mending(snapshot: Snapshot) -> WeakeningFixes:
    note = snapshot.notes.get(_MENDING)
    return note if isinstance(note, WeakeningFixes) else WeakeningFixes([], [], [])


def _weak_reading(snapshot: Snapshot) -> list[Diagnostic]:
    note = snapshot.notes.get(_WEAK_READING)
    return [note] if isinstance(note, Diagnostic) else []


async def _try_weak_reading(server: Server, session: Session, snapshot: Snapshot) -> None:
    document, cores = snapshot.document, await asyncio.to_thread(snapshot.findings.cores)
    job = await asyncio.to_thread(weak_reading_job, document, cores)
    if job and await analyse(server, job, _WEAK_READING_SECONDS) == [True]:
        diagnostic = await asyncio.to_thread(weak_reading_diagnostic, document, cores)
        fix = await asyncio.to_thread(declare_weak_next, document)
        session.note(_WEAK_READING, diagnostic._replace(fixes=(fix,)))


async def _mend(server: Server, session: Session, snapshot: Snapshot) -> None:
    findings = snapshot.findings
    if not findings.conflicts:
        return
    cores = tuple(await asyncio.to_thread(findings.cores))
    numbers = {core: c.number for core, c in zip(cores, findings.conflicts, strict=True)}
    repair = findings.repair.removed if findings.repair else None
    problem = await asyncio.to_thread(problem_of, findings.document)
    job = MendJob(problem, cores, repair, cores[:_MOST_CORES], _SECONDS)
    analyses = Analyses(findings.document, job.chosen)

    async def show(facts: list[object]) -> None:
        for fact in facts:
            await asyncio.to_thread(analyses.add, fact)
        session.note(_MENDING, await asyncio.to_thread(weakening_fixes, analyses, numbers))

    await analyse(server, job, _SECONDS, show)
