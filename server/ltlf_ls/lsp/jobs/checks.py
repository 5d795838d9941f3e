"""One check of one document, from its start to its follow-ups."""

from __future__ import annotations

import asyncio
from dataclasses import replace
from time import monotonic

from ltlf_ls.engine.protocol import Options
from ltlf_ls.features.results.check_log import CheckLog, problem_of
from ltlf_ls.features.results.questions.answers import Answers
from ltlf_ls.lsp.notes import Notes
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import CHECK_TASK, Session, Step
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.worker.jobs import CheckJob

MOST_CORES = 10_000
"""Whatever the settings say: editors choke on more diagnostics than this makes."""
_TYPING_PAUSE = 0.3
_SHORTEST_GAP = 0.05
_RECHECK_PATIENCE = 0.03


def start_check(server: Server, session: Session, more: bool = False) -> None:
    """`more` goes on past the conflicts already on show."""
    session.update(lambda old: replace(old, findings=old.findings.started(), notes=Notes()))
    session.spawn(CHECK_TASK, _check(server, session, more))


def check_after_edit(server: Server, session: Session) -> None:
    """After a pause, if the user wants that, has no file to save, or has applied our edit."""

    async def wait() -> None:
        await asyncio.sleep(_TYPING_PAUSE)
        snapshot = await session.current()
        if (
            server.settings.check_on == "type"
            or _is_untitled(session.uri)
            or snapshot.document.text in snapshot.proposed
        ):
            start_check(server, session)

    session.spawn(CHECK_TASK, wait())


def _is_untitled(uri: str) -> bool:
    return uri.startswith("untitled:") or uri == "file://"  # The second is Neovim's.


async def _check(server: Server, session: Session, more: bool) -> None:
    snapshot = await session.current()
    settings = server.settings
    limit = settings.max_cores + (len(snapshot.findings.conflicts) if more else 0)
    problem = await asyncio.to_thread(problem_of, snapshot.document)
    job = CheckJob(problem, Options(max_cores=min(limit, MOST_CORES), engine=settings.engine))

    # With conflicts still on show there is no hurry, and a recheck is often over by then.
    patience = _RECHECK_PATIENCE if snapshot.findings.conflicts else 0
    log = await _run(session, job, settings.timeout or None, patience)
    snapshot = await session.updated(_showing(log))
    assert log.finished is not None
    if log.finished.reason == "crashed":
        server.report_loss("crashed", log.detail)
    elif log.finished.reason != "memory":
        try:
            for follow_up in server.follow_ups:
                await follow_up(session, snapshot)
        except Exception:
            session.update(Snapshot.stopped)
            raise


async def _run(session: Session, job: CheckJob, seconds: float | None, patience: float) -> CheckLog:
    """Shows cores from `patience` seconds on, less often the more there are to show."""
    log = CheckLog()
    news = asyncio.Event()

    def receive(events: list[object]) -> None:
        if log.add(events) and log.finished is None:
            news.set()

    # Only this task may update the session: it is the one that an edit cancels on the spot.
    running = asyncio.create_task(session.runner.run(job, seconds, receive))
    running.add_done_callback(lambda _: news.set())
    try:
        if patience:
            await asyncio.wait([running], timeout=patience)
        while await news.wait() and not running.done():
            news.clear()
            began = monotonic()
            await session.updated(_showing(log))
            cost = monotonic() - began + session.publisher.cost
            await asyncio.wait([running], timeout=_SHORTEST_GAP + 4 * cost)
    finally:
        running.cancel()
    if running.result().reason == "evicted":
        return await _run(session, job, seconds, patience)
    log.add([running.result()])
    return log


def _showing(log: CheckLog) -> Step:
    cores, repair, finished = log.cores.copy(), log.repair, log.finished

    def step(old: Snapshot) -> Snapshot:
        new = replace(old, findings=old.findings.updated(cores, repair, finished))
        if finished is None or finished.verdict != "consistent" or not new.document.valid:
            return new
        # In the same step, so that a bare "Consistent" is never shown while more is to come.
        answers = Answers.of(new.document).started()
        notes = Notes(
            answers=answers if answers.due else None, lints_due=bool(new.settings.lint_kinds)
        )
        return replace(new, notes=notes)

    return step
