"""Judging a file in the worker, where it can be stopped and can use the engine."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ltlf_ls.engine.budget import Budget
    from ltlf_ls.engine.engine import Engine
    from ltlf_ls.runs.judgement import Judgement
    from ltlf_ls.runs.model import Settings
    from ltlf_ls.runs.rules import Rules

_TICK = 0.2


class ReplayJob(NamedTuple):
    """Yields the share of the file that has been read, now and then, and at last a `Judgement`."""

    path: str
    rules: Rules
    settings: Settings
    seconds: float | None = None
    """For completing a table with open cells."""

    def run(self, engine: Engine, budget: Budget) -> Iterator[float | Judgement]:
        from concurrent.futures import ThreadPoolExecutor, wait

        from ltlf_ls.runs.judge import Judge

        judge = Judge(self.rules, self.settings, engine, budget, self.seconds)
        with ThreadPoolExecutor(1) as thread:  # The readers cannot yield, so they are watched.
            future = thread.submit(judge.file, self.path)
            while wait([future], _TICK).not_done:
                yield judge.progress
        yield future.result()
