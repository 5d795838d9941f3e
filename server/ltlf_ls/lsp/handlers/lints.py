"""After a check that found the file consistent: its lints."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator
from functools import partial

from lsprotocol import types

from ltlf_ls.analysis.jobs import LintJob
from ltlf_ls.features.editing.unused import unused_notices
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.lints.results import Lints
from ltlf_ls.lsp.handlers.reports import EXPLAIN_LINT
from ltlf_ls.lsp.jobs.analyses import analyse
from ltlf_ls.lsp.jobs.topics import find_offers, offered_at
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Fix, Span

_SECONDS = 10.0
_MOST_SHOWN = 1000


def register(server: Server) -> None:
    server.follow_ups.append(partial(_lint, server))
    server.diagnostics += [_unused, _diagnostics]
    server.actions.append(_offers)


def _unused(snapshot: Snapshot) -> list[Diagnostic]:
    """The one lint that needs no check."""
    if not snapshot.settings.lint_unused or not snapshot.document.names:
        return []
    return [Diagnostic(*notice, faded=True) for notice in unused_notices(snapshot.document)]


def _diagnostics(snapshot: Snapshot) -> list[Diagnostic]:
    lints = snapshot.notes.lints
    return [*lints.diagnostics[:_MOST_SHOWN], *lints.marks[:_MOST_SHOWN]] if lints else []


def _offers(snapshot: Snapshot, span: Span) -> Iterator[Fix | types.Command]:
    for group in snapshot.notes.lints.groups if snapshot.notes.lints else ():
        if any(place.touches(span) for place in group.places):
            arguments = [snapshot.uri, group.number]
            yield types.Command(f"Explain: {group.title}", EXPLAIN_LINT, arguments=arguments)
    yield from (offer.fix for offer in offered_at(snapshot.notes.lint_fixes, span))


async def _lint(server: Server, session: Session, snapshot: Snapshot) -> None:
    document, repair = snapshot.document, snapshot.findings.repair
    if not snapshot.notes.lints_due or repair is None:
        return
    found: list[object] = []
    lints = Lints(document, ())

    async def show(facts: list[object]) -> None:
        nonlocal found, lints
        found = found + facts
        lints = await asyncio.to_thread(Lints, document, found)
        session.note(lints=lints, lint_facts=found)

    problem = await asyncio.to_thread(problem_of, document)
    job = LintJob(problem, repair.witness, snapshot.settings.lint_kinds, _SECONDS)
    await analyse(server, job, _SECONDS, show)
    session.note(lints_due=False, lints_unfinished=not lints.finished)
    async for offers in find_offers(server, await asyncio.to_thread(lambda: lints.groups)):
        session.note(lint_fixes=offers)
