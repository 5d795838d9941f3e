"""After a check that found the file consistent: its scenarios, assertions and dead ends."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator
from functools import partial

from lsprotocol import types

from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.questions.answers import Answers
from ltlf_ls.features.results.questions.diagnostics import question_diagnostics
from ltlf_ls.features.results.questions.topics import mendable_topics
from ltlf_ls.lsp.handlers.reports import EXPLAIN_DEAD_END, check_command
from ltlf_ls.lsp.jobs.analyses import analyse
from ltlf_ls.lsp.jobs.topics import find_offers, offered_at
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Fix, Span

_SECONDS = 30.0


def register(server: Server) -> None:
    server.follow_ups.append(partial(_answer, server))
    server.diagnostics.append(_diagnostics)
    server.actions.append(_offers)


def _diagnostics(snapshot: Snapshot) -> list[Diagnostic]:
    answers = snapshot.notes.answers
    return question_diagnostics(answers, each_member=True) if answers else []


def _offers(snapshot: Snapshot, span: Span) -> Iterator[Fix | types.Command]:
    if (answers := snapshot.notes.answers) is None:
        return
    for number, answer in enumerate(answers.checks, 1):
        if answer.holds is not None and answer.question.conjunct.outer.touches(span):
            yield check_command(snapshot.uri, number, answer)
    for number, dead_end in enumerate(answers.dead_ends, 1):
        if any(member.outer.touches(span) for member in answers.conjuncts(dead_end.members)):
            title = f"Explain dead end {number}"
            yield types.Command(title, EXPLAIN_DEAD_END, arguments=[snapshot.uri, number])
    here = offered_at(snapshot.notes.answer_fixes, span)
    # A conjunct is underlined for its dead ends, so their fixes come before a scenario's.
    scenarios = {answer.question.conjunct.outer for answer in answers.checks}
    for offer in sorted(here, key=lambda offer: not scenarios.isdisjoint(offer.places)):
        yield offer.fix


async def _answer(server: Server, session: Session, snapshot: Snapshot) -> None:
    started, repair, settings = snapshot.notes.answers, snapshot.findings.repair, snapshot.settings
    if started is None or repair is None:
        return
    answers: Answers = started

    async def show(facts: list[object]) -> None:
        nonlocal answers
        answers = await asyncio.to_thread(answers.updated, facts)
        session.note(answers=answers)

    seconds = min(_SECONDS, settings.timeout or _SECONDS)
    job = await asyncio.to_thread(answers.job, repair.witness, settings.max_cores, seconds)
    await analyse(server, job, seconds, show)
    answers = answers.stopped()
    session.note(answers=answers)
    async for offers in find_offers(server, await asyncio.to_thread(mendable_topics, answers)):
        session.note(answer_fixes=offers)
