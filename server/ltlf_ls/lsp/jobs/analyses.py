"""Running a job that is not a check. It gets an engine of its own, so no check waits for it."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable

from ltlf_ls.lsp.jobs.runner import Runner
from ltlf_ls.lsp.server import Server
from ltlf_ls.worker.jobs import Job

_GAP = 0.2


async def analyse(
    server: Server,
    job: Job,
    seconds: float,
    on_facts: Callable[[list[object]], Awaitable[None]] | None = None,
) -> list[object]:
    """Returns all facts. `on_facts` gets the first at once and the rest in batches.

    It is awaited in the caller's own task, so that cancelling the caller also cancels it.
    """
    facts: list[object] = []
    news = asyncio.Event()

    def receive(fresh: list[object]) -> None:
        facts.extend(fresh)
        news.set()

    runner = Runner(server.worker)
    running = asyncio.create_task(runner.run(job, seconds, receive))
    running.add_done_callback(lambda _: runner.close())
    running.add_done_callback(lambda _: news.set())
    told = 0
    try:
        while on_facts and (not running.done() or told < len(facts)):
            await news.wait()
            news.clear()
            if fresh := facts[told:]:
                told += len(fresh)
                await on_facts(fresh)
                await asyncio.wait([running], timeout=_GAP)
        ended = await running
    finally:
        running.cancel()
    if ended.reason == "crashed":
        server.report_loss(*ended)
    return facts
