"""The job behind the fixes for what cannot be built. Both processes import this, so it is light."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.conflicts.examine import examine, weakenings
from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Unrealizable
from ltlf_ls.analysis.facts import Twins, Weakenings
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Problem

if TYPE_CHECKING:
    from ltlf_ls.engine.budget import Budget
    from ltlf_ls.engine.engine import Engine


_SECONDS = 3.0
"""Of work on the quick fixes for one clash, so that a hard one does not hold up the others."""


class RemedyJob(NamedTuple):
    """What `examine` says of a conflict, with only the edits that are proved for all inputs.

    A `Priority` may come first, and an `Assumption` last.
    """

    problem: Problem
    fault: DeadEnd | Unrealizable
    twins: Twins
    seconds: float
    explain: bool
    dead_ends: tuple[DeadEnd, ...] = ()
    """All that are known. An edit must remove each that has the same clash."""

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        prover = Prover(engine, self.problem.exclusive, budget, self.seconds)
        if isinstance(self.fault, DeadEnd):
            return self._dead_end(prover, self.fault)
        return self._unrealizable(prover, self.fault)

    def _dead_end(self, prover: Prover, dead_end: DeadEnd) -> Iterator[object]:
        from ltlf_ls.analysis.dead_ends.assumptions import ruling_out  # These load OxiDD.
        from ltlf_ls.analysis.dead_ends.ranges import in_own_words
        from ltlf_ls.analysis.dead_ends.remedies import ClashProofs

        proofs = ClashProofs(prover, self.problem, dead_end, self.dead_ends)
        core = dead_end.members
        goal = in_own_words(prover, self.problem, dead_end) if self.explain else dead_end.goal
        conflict = Conflict(self.problem, core, goal, dead_end.clash or core)
        with prover.portion(0.4):
            yield from proofs.priorities()
        most = inf if self.explain else _SECONDS
        with prover.portion(0.7, most=most):
            facts = examine(
                prover,
                conflict,
                [core],
                explain=self.explain,
                twins=self.twins,
                accept=proofs.removes,
            )
            for fact in facts:
                yield proofs.qualified(fact) if isinstance(fact, Weakenings) else fact
        with prover.portion(1, most=most):
            yield from ruling_out(prover, self.problem, proofs)

    def _unrealizable(self, prover: Prover, lost: Unrealizable) -> Iterator[object]:
        from ltlf_ls.analysis.conflicts.argument.reason import find_reason
        from ltlf_ls.analysis.dead_ends.lost_games import decisive_moves
        from ltlf_ls.analysis.dead_ends.remedies import fair_assumptions, realizable

        problem, core = self.problem, lost.members
        with prover.portion(0.3):
            if self.explain and (moves := decisive_moves(prover, problem, lost)):
                yield find_reason(prover, Conflict(problem, core, moves))
        with prover.portion(0.7):
            yield from weakenings(
                prover,
                Conflict(problem, core, culprits=core),
                self.twins,
                lambda changed: realizable(prover, problem, core, changed),
            )
        with prover.portion(1):
            yield from fair_assumptions(prover, problem, lost)
