"""What the worker can be asked to do. Both processes import this, so it loads no solver."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple, Protocol

from ltlf_ls.analysis.conflicts.self_contained import CoreSorter
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Core, Finished, Options, Problem

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine


class Job(Protocol):
    """Anything picklable that yields picklable events. It may let `Interrupted` escape."""

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]: ...


class CheckJob(NamedTuple):
    """Sends each core as its bare members, which pickle ten times faster. See `CheckLog`."""

    problem: Problem
    options: Options

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        sorter = CoreSorter(self.problem, type(engine)(), budget) if self.problem.fixed else None
        event = None
        for event in engine.check(self.problem, self.options, budget):
            if isinstance(event, Core):
                yield sorter.sort(event.members) if sorter else event.members
            else:
                yield event
        if isinstance(event, Finished) and event.reason == "memory":
            raise MemoryError  # Has the worker drop this engine and all it holds.


class Measured(NamedTuple):
    """A job's events and then its `Statistics`, also if its time runs out."""

    job: Job

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        from ltlf_ls.engine.stopwatch import measuring

        with measuring() as stopwatch:
            try:
                yield from self.job.run(engine, budget)
            except Interrupted:
                yield stopwatch.statistics()
                raise
        yield stopwatch.statistics()
