"""One check of one document, with each question of the plan, and then the fixes."""

from __future__ import annotations

import asyncio
from dataclasses import replace
from functools import partial
from time import monotonic

from ltlf_ls.features.editing.run_paths import file_stamps
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.fixes.offers import Remedies
from ltlf_ls.features.results.outcome import Outcome
from ltlf_ls.features.results.topic import Topic
from ltlf_ls.lsp.jobs.running import analyse, feed
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import CHECK_TASK, Session
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.worker.wire import Ended

MOST_CORES = 10_000
"""Whatever the settings say: editors choke on more diagnostics than this makes."""
_TYPING_PAUSE = 0.3
_RECHECK_PATIENCE = 0.03
_WATCH_TASK = "watch"
_WATCH_PAUSE = 0.5


def start_check(server: Server, session: Session, further: bool = False) -> None:
    """`further` goes past the findings on show, and takes twice as long as the last check could."""
    settings = server.settings

    def start(old: Snapshot) -> Snapshot:
        wishes, limit = settings.wishes, settings.max_cores
        seconds = 2 * max(old.seconds, settings.seconds) if further else settings.seconds
        if further:
            limit += max(len(outcome.findings) for outcome in old.findings.outcomes.values())
        options = wishes.options._replace(max_cores=min(limit, MOST_CORES))
        wishes = wishes._replace(
            options=options, thorough=wishes.thorough or further, folder=old.folder
        )
        return replace(old, findings=old.findings.started(wishes), seconds=seconds)

    session.update(start)
    session.spawn(_WATCH_TASK, _watch_runs(server, session))
    session.spawn(CHECK_TASK, _check(server, session))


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


async def _watch_runs(server: Server, session: Session) -> None:
    """Checks again when a file of runs changes. It looks itself, as not every client can watch."""
    snapshot = await session.updated()
    if not (snapshot.document.run_lines and snapshot.folder):
        return
    look = partial(asyncio.to_thread, file_stamps, snapshot.document, snapshot.folder)
    began = monotonic()
    stamps = await look()
    pause = _WATCH_PAUSE + 10 * (monotonic() - began)
    # A log that grows all the time must not keep its own check from ending.
    while await look() == stamps or _awaits_runs(await session.current()):
        await asyncio.sleep(pause)
    start_check(server, session)


def _awaits_runs(snapshot: Snapshot) -> bool:
    current = snapshot.findings.current
    return current is not None and current.kind in ("conflict", "run")


def _is_untitled(uri: str) -> bool:
    return uri.startswith("untitled:") or uri == "file://"  # The second is Neovim's.


async def _check(server: Server, session: Session) -> None:
    snapshot = await session.updated()
    unmended: list[str] = []
    try:
        async with asyncio.TaskGroup() as mending:
            while outcome := snapshot.findings.current:
                snapshot = await _ask(server, session, snapshot, outcome)
                unmended.append(outcome.kind)
                # Accepted runs come right after the conflicts, and order their fixes.
                while unmended and not _awaits_runs(snapshot):
                    outcome = snapshot.findings.outcomes[unmended.pop(0)]
                    if not outcome.running and not outcome.failure:
                        left = session.unmended[outcome.kind] = {f.number for f in outcome.findings}
                        task = mending.create_task(_mend(server, session, outcome, left))
                        task.add_done_callback(partial(_clear, left))
    except ExceptionGroup as errors:
        session.update(Snapshot.stopped)
        raise errors.exceptions[0] from None


async def _ask(server: Server, session: Session, snapshot: Snapshot, outcome: Outcome) -> Snapshot:
    """Runs the job whose turn it is, and shows its findings as they come."""
    document, seconds = snapshot.document, snapshot.seconds

    async def show(facts: list[object]) -> None:
        nonlocal snapshot
        session.learn(document, partial(Findings.told, facts=facts))
        snapshot = await session.updated()

    if (job := await asyncio.to_thread(snapshot.findings.job, seconds)) is None:
        await show([Ended("done")])
    elif outcome is snapshot.findings.conflicts:
        # With conflicts still on show there is no hurry, and a recheck is often over by then.
        patience = _RECHECK_PATIENCE if outcome.findings else 0
        await analyse(server, job, show, seconds, session, patience)
    else:
        await analyse(server, job, show, seconds)
    return snapshot


def _clear(left: set[int], _: object) -> None:
    left.clear()


async def _mend(server: Server, session: Session, outcome: Outcome, left: set[int]) -> None:
    """Works out the quick fixes, offers each as it comes, and strikes its finding off `left`."""
    topics = await asyncio.to_thread(outcome.topics_to_mend)
    known: dict[Topic, Remedies] = {}

    async def show(topic: Topic, facts: list[object]) -> None:
        await feed(topic, facts)
        known[topic] = await asyncio.to_thread(lambda: Remedies(topic.offers(), topic.hints()))
        offers = [offer for each in known.values() for offer in each.offers]
        remedies = Remedies(offers, [hint for each in known.values() for hint in each.hints])
        session.learn(outcome.document, lambda findings: findings.mended(outcome, remedies))
        await session.updated()

    deadline = monotonic() + server.settings.seconds
    for done, topic in enumerate(topics):
        # The first ones are the ones that get read, so they may take more than is fair.
        seconds = (deadline - monotonic()) / min(len(topics) - done, 3)
        if seconds > 0 and (job := await asyncio.to_thread(topic.job, seconds, False)):
            await analyse(server, job, partial(show, topic), seconds)
        left.discard(topic.number)
