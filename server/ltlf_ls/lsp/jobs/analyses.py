"""Running a job that is not a check. It gets an engine of its own, so no check waits for it."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable

from ltlf_ls.lsp.jobs.runner import Runner
from ltlf_ls.lsp.server import Server
from ltlf_ls.worker.jobs import Job

_GAP = 0.3


async def analyse(
    server: Server,
    job: Job,
    seconds: float,
    on_facts: Callable[[list[object]], Awaitable[None]] | None = None,
) -> list[object]:
    """Returns all facts. `on_facts` gets the new ones now and then, in the caller's own task."""
    facts: list[object] = []
    runner = Runner(server.worker)
    running = asyncio.create_task(runner.run(job, seconds, facts.extend))
    running.add_done_callback(lambda _: runner.close())
    told = 0
    try:
        while not running.done() or (on_facts and told < len(facts)):
            await asyncio.wait([running], timeout=_GAP)
            if on_facts and (fresh := facts[told:]):
                told += len(fresh)
                await on_facts(fresh)
    finally:
        running.cancel()
    if (ended := running.result()).reason == "crashed":
        server.report_loss(*ended)
    return facts
