"""What the worker can be asked. Both processes import this, so it loads no solver.

Each job shares its `seconds` (or infinity) among its questions, and says what it has by then.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.conflicts.blame import Narrower
from ltlf_ls.analysis.conflicts.clash import Clash
from ltlf_ls.analysis.conflicts.traps import find_trap
from ltlf_ls.analysis.conflicts.weakening import Weakener
from ltlf_ls.analysis.example import examples
from ltlf_ls.analysis.facts import Alternative, Examined, Members
from ltlf_ls.analysis.lints.linter import Linter
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.traces import breach
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.trace import Trace

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine

MOST_REPAIRS = 5
MOST_BREACHES = 12


class MendJob(NamedTuple):
    """For each chosen core a `Narrowing`, `Weakenings` and `Examined`; then `Alternative`s."""

    problem: Problem
    cores: tuple[Members, ...]
    """All that are known."""
    repair: Members | None
    """A minimal one, if one is known."""
    chosen: tuple[Members, ...]
    seconds: float
    explain: bool = False
    """Also a `Breach` for each member, and a `Trap` if there is one."""

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        prover = Prover(engine, self.problem.exclusive, budget, self.seconds)
        with prover.portion(0.75):
            for done, core in enumerate(self.chosen):
                # The first cores are the ones that get read, so they may take more than is fair.
                with prover.portion(1 / min(len(self.chosen) - done, 4)):
                    yield from self._examine(prover, Clash(self.problem, core))
                yield Examined(core)
        yield from self._repairs(prover)

    def _examine(self, prover: Prover, clash: Clash) -> Iterator[object]:
        narrower = Narrower(prover, clash)
        with prover.portion(0.3):
            narrower.run()
        yield narrower.result()
        weakener = Weakener(prover, clash, self.cores, narrower.innocent)
        with prover.portion(0.4 if self.explain else 0.95):
            weakener.run()
        yield weakener.result()
        if not self.explain:
            return
        members = clash.core[:MOST_BREACHES] if len(clash.core) > 1 else ()
        with prover.portion(0.7):
            for member in members:
                with prover.portion(0.5):
                    yield breach(prover, clash, member, narrower.innocent_demands(member))
        if trap := find_trap(prover, clash):
            yield trap

    def _repairs(self, prover: Prover) -> Iterator[Alternative]:
        from ltlf_ls.analysis.conflicts.repairs import smallest_repairs  # Loads clingo.

        repairs = smallest_repairs(prover, self.problem, self.cores, self.repair)
        return islice(repairs, MOST_REPAIRS)


class LintJob(NamedTuple):
    """For a consistent problem: each `Lint` and `DeadActivity`, then `Linted` if that is all."""

    problem: Problem
    witness: Trace
    kinds: frozenset[str]
    seconds: float

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        prover = Prover(engine, self.problem.exclusive, budget, self.seconds)
        return Linter(prover, self.problem, self.witness).run(self.kinds)


class ExampleJob(NamedTuple):
    """`Example`s, of which the last is the best."""

    problem: Problem
    witness: Trace | None
    """Any trace of the problem, if one is known."""
    seconds: float

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        prover = Prover(engine, self.problem.exclusive, budget, self.seconds)
        return examples(prover, self.problem.conjuncts, self.witness)
