"""The job that works out what is left free. Both processes import this, so it loads no solver."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.formula import Domain

if TYPE_CHECKING:
    from ltlf_ls.engine.budget import Budget
    from ltlf_ls.engine.engine import Engine


class FreedomJob(NamedTuple):
    """Each answer once it is proved. What gets none is not settled."""

    problem: Problem
    outputs: Mapping[str, Domain | None]
    """A Boolean has no domain."""
    modes: Mapping[str, Domain]
    seconds: float
    effort: float
    """The most work to do, in the seconds that it would take an idle machine."""

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        from ltlf_ls.analysis.freedom.search import search

        prover = Prover(engine, self.problem.exclusive, budget, self.seconds)
        with prover.portion(1, most=self.effort):
            yield from search(prover, self.problem, self.outputs, self.modes)
