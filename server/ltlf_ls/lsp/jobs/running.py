"""Running a job, and passing its facts on no faster than they can be shown."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from time import monotonic

from ltlf_ls.features.results.topic import Topic
from ltlf_ls.lsp.jobs.runner import Runner
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.worker.jobs import Job

_SHORTEST_GAP = 0.05


async def analyse(
    server: Server,
    job: Job,
    on_facts: Callable[[list[object]], Awaitable[None]] | None = None,
    seconds: float | None = None,
    session: Session | None = None,
    patience: float = 0,
) -> list[object]:
    """Returns all facts, of which the last is `Ended`. `on_facts` gets them as they come.

    It is awaited in the caller's own task, so that cancelling the caller also cancels it, and not
    before `patience` seconds. Without a `session`, the job gets an engine of its own.
    """
    facts: list[object] = []
    news = asyncio.Event()

    def receive(fresh: list[object]) -> None:
        facts.extend(fresh)
        news.set()

    runner = session.runner if session else Runner(server.worker)
    running = asyncio.create_task(runner.run(job, seconds or server.settings.seconds, receive))
    running.add_done_callback(lambda _: news.set())
    if not session:
        running.add_done_callback(lambda _: runner.close())
    told = 0
    try:
        if patience:
            await asyncio.wait([running], timeout=patience)
        while on_facts and await news.wait() and not running.done():
            news.clear()
            began, fresh, told = monotonic(), facts[told:], len(facts)
            await on_facts(fresh)
            cost = monotonic() - began + (session.publisher.cost if session else 0)
            await asyncio.wait([running], timeout=_SHORTEST_GAP + 4 * cost)
        ended = await running
    finally:
        running.cancel()
    facts.append(ended)
    if on_facts:
        await on_facts(facts[told:])
    if ended.reason == "crashed":
        server.report_loss(*ended)
    return facts


async def feed(topic: Topic, facts: list[object]) -> None:
    """In a thread, since taking in a weakening parses its statement again."""
    for fact in facts:
        await asyncio.to_thread(topic.add, fact)
