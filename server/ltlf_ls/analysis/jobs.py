"""What the worker can be asked. Both processes import this, so it loads no solver.

Each job shares its `seconds` (or infinity) among its questions, and says what it has by then.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.conflicts.examine import examine
from ltlf_ls.analysis.conflicts.verdicts import Verdicts
from ltlf_ls.analysis.facts import NO_TWINS, Alternative, Examined, Members, Twins
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.trace import Trace

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine

MOST_REPAIRS = 5


class MendJob(NamedTuple):
    """For each chosen core, `examine`'s facts and `Examined`; then `LateVerdict`s and repairs."""

    problem: Problem
    cores: tuple[Members, ...]
    """All that are known."""
    repair: Members | None
    """A minimal one, if one is known."""
    chosen: tuple[Members, ...]
    seconds: float
    explain: bool = False
    traces: bool = False
    goal: Formula | None = None
    """One more formula to assume. The cores are then sets that forbid it."""
    twins: Twins = NO_TWINS
    complete: bool = False
    """It is proved that there are no other cores."""

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        prover = Prover(engine, self.problem.exclusive, budget, self.seconds)
        verdicts = Verdicts(self.problem, self.cores, [self.goal] if self.goal else [])
        with prover.portion(0.7):
            for done, core in enumerate(self.chosen):
                # The first cores are the ones that get read, so they may take more than is fair.
                with prover.portion(1 / min(len(self.chosen) - done, 4)):
                    yield from examine(
                        prover,
                        Conflict(self.problem, core, self.goal),
                        self.cores,
                        explain=self.explain,
                        traces=self.traces,
                        twins=self.twins,
                        verdicts=verdicts,
                    )
                yield Examined(core)
        with prover.portion(0.5):
            yield from verdicts.late(prover)
        yield from self._repairs(prover)

    def _repairs(self, prover: Prover) -> Iterator[Alternative]:
        from ltlf_ls.analysis.conflicts.repairs import smallest_repairs  # Loads clingo.

        problem = self.problem
        if self.goal:
            fixed = problem.fixed | {len(problem.conjuncts)}
            problem = problem._replace(conjuncts=(*problem.conjuncts, self.goal), fixed=fixed)
        repairs = smallest_repairs(prover, problem, self.cores, self.repair, self.complete)
        return islice(repairs, MOST_REPAIRS)


class LintJob(NamedTuple):
    """For a consistent problem: each `Lint`, then `Linted` if that is all."""

    problem: Problem
    witness: Trace
    kinds: frozenset[str]
    seconds: float
    playable: frozenset[int] = frozenset()
    """If the system is never stuck with these conjuncts, clashing triggers are not looked for."""

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        from ltlf_ls.analysis.lints.linter import lint  # Loads the solvers.

        prover = Prover(engine, self.problem.exclusive, budget, self.seconds)
        return lint(prover, self.problem, self.witness, self.kinds, self.playable)


class ExampleJob(NamedTuple):
    """`Example`s, of which the last is the best."""

    problem: Problem
    witness: Trace | None
    """Any trace of the problem, if one is known."""
    seconds: float

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        from ltlf_ls.analysis.example import examples  # Loads the solvers.

        prover = Prover(engine, self.problem.exclusive, budget, self.seconds)
        return examples(prover, self.problem.conjuncts, self.witness)
