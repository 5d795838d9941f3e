"""The job behind a dead end's fixes. Both processes import this, so it loads no solver."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.conflicts.clash import Clash
from ltlf_ls.analysis.conflicts.examine import examine
from ltlf_ls.analysis.dead_ends.facts import DeadEnd
from ltlf_ls.analysis.facts import Twins
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Problem

if TYPE_CHECKING:
    from ltlf_ls.engine.budget import Budget
    from ltlf_ls.engine.engine import Engine


class RemedyJob(NamedTuple):
    """What `examine` says of a conflict, with only edits that remove the dead end for all inputs.

    Then an `Assumption`, if one is found.
    """

    problem: Problem
    dead_end: DeadEnd
    twins: Twins
    seconds: float
    explain: bool

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        from ltlf_ls.analysis.dead_ends.remedies import Remedies  # Loads OxiDD.

        prover = Prover(engine, self.problem.exclusive, budget, self.seconds)
        remedies = Remedies(prover, self.problem, self.dead_end)
        core = self.dead_end.members
        with prover.portion(0.7):
            yield from examine(
                prover,
                Clash(self.problem, core, self.dead_end.goal),
                [core],
                explain=self.explain,
                twins=self.twins,
                accept=remedies.removes,
            )
        with prover.portion(1):
            yield from remedies.assumptions()
