"""After a check that found conflicts: weakenings, smallest repairs, and who is not to blame."""

from __future__ import annotations

import asyncio
from functools import partial

from ltlf_ls.features.results.explanations.analyses import Analyses
from ltlf_ls.features.results.fixes.weakening import weakening_fixes
from ltlf_ls.features.results.strong_next import weak_reading_diagnostic, weak_reading_job
from ltlf_ls.lsp.jobs.analyses import analyse
from ltlf_ls.lsp.jobs.topics import feed
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.writing.weak_next import declare_weak_next

_SECONDS = 5.0
_WEAK_READING_SECONDS = 1.0
_MOST_CORES = 20


def register(server: Server) -> None:
    server.follow_ups += [partial(_try_weak_reading, server), partial(_mend, server)]
    server.diagnostics += [
        lambda snapshot: filter(None, [snapshot.notes.weak_reading]),
        lambda snapshot: snapshot.notes.mending.innocent,
    ]


async def _try_weak_reading(server: Server, session: Session, snapshot: Snapshot) -> None:
    document, cores = snapshot.document, await asyncio.to_thread(snapshot.findings.cores)
    job = await asyncio.to_thread(weak_reading_job, document, cores)
    if job and await analyse(server, job, _WEAK_READING_SECONDS) == [True]:
        diagnostic = await asyncio.to_thread(weak_reading_diagnostic, document, cores)
        fix = await asyncio.to_thread(declare_weak_next, document)
        session.note(weak_reading=diagnostic._replace(fixes=(fix,)))


async def _mend(server: Server, session: Session, snapshot: Snapshot) -> None:
    findings = snapshot.findings
    if not findings.conflicts:
        return
    cores = tuple(await asyncio.to_thread(findings.cores))
    numbers = {core: c.number for core, c in zip(cores, findings.conflicts, strict=True)}
    repair = findings.repair.removed if findings.repair else None
    analyses = Analyses(findings.document, cores[:_MOST_CORES])
    job = await asyncio.to_thread(
        analyses.job,
        _SECONDS,
        explain=False,
        cores=cores,
        repair=repair,
        complete=findings.complete,
    )

    async def show(facts: list[object]) -> None:
        await feed(analyses.add, facts)
        session.note(mending=await asyncio.to_thread(weakening_fixes, analyses, numbers))

    await analyse(server, job, _SECONDS, show)
