"""Working out the quick fixes of dead ends, impossible scenarios and lints."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator, Callable, Iterable, Sequence
from time import monotonic
from typing import Protocol

from ltlf_ls.features.results.explanations.report import Report
from ltlf_ls.features.results.fixes.weakening import Offer
from ltlf_ls.lsp.jobs.analyses import analyse
from ltlf_ls.lsp.server import Server
from ltlf_ls.syntax.model import Span
from ltlf_ls.worker.jobs import Job

_SECONDS = 10.0


class Topic(Protocol):
    """A result that can be explained and mended. It gathers the facts of one run of its job."""

    def job(self, seconds: float, explain: bool = True) -> Job | None: ...

    def add(self, fact: object) -> None: ...

    def report(self, pending: bool = False) -> Report: ...

    def offers(self) -> list[Offer]: ...


async def find_offers(server: Server, topics: Sequence[Topic]) -> AsyncIterator[list[Offer]]:
    """After each topic, all the offers so far."""
    offers: list[Offer] = []
    deadline = monotonic() + _SECONDS
    for done, topic in enumerate(topics):
        # The first ones are the ones that get read, so they may take more than is fair.
        seconds = (deadline - monotonic()) / min(len(topics) - done, 3)
        if seconds <= 0:
            break
        job = await asyncio.to_thread(topic.job, seconds, explain=False)
        await feed(topic.add, await analyse(server, job, seconds) if job else [])
        offers = offers + await asyncio.to_thread(topic.offers)
        yield offers


async def feed(add: Callable[[object], None], facts: list[object]) -> None:
    """In a thread, since taking in a weakening parses its statement again."""
    for fact in facts:
        await asyncio.to_thread(add, fact)


def offered_at(offers: Iterable[Offer], span: Span) -> list[Offer]:
    return [offer for offer in offers if any(place.touches(span) for place in offer.places)]
