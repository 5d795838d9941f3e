"""Whether formulas have a trace, for the many similar questions of a play.

Most are answered by an earlier core or trace, or by changing one value of a trace. The rest go
to the engine's solver.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from math import inf
from typing import TYPE_CHECKING

from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.sets import minimal_core
from ltlf_ls.logic.trace import Trace, Value, atoms_at, values_at
from ltlf_ls.runs.play.facts import Values
from ltlf_ls.runs.traces import Domains, Known, as_step

if TYPE_CHECKING:
    from ltlf_ls.engine.solver import Solver

_MOST_WITNESSES = 12


class Witness:
    """A trace with a value for every name."""

    def __init__(self, steps: Sequence[Known], domains: Domains) -> None:
        self._steps, self._domains = steps, domains
        self._trace = tuple([as_step(step, domains) for step in steps])
        self.evaluator = Evaluator(self._trace)
        self.verdicts: dict[Formula, bool] = {}

    @staticmethod
    def of(trace: Trace, domains: Domains) -> Witness:
        steps: list[Known] = [{**dict.fromkeys(atoms_at(s), True), **values_at(s)} for s in trace]
        return Witness(steps, domains)

    def value(self, name: str, step: int) -> bool | Value:
        return (
            values_at(self._trace[step])[name] if self._domains[name] else name in self._trace[step]
        )

    def meets(self, formula: Formula) -> bool:
        if (met := self.verdicts.get(formula)) is None:
            met = self.verdicts[formula] = self.evaluator.surely_holds(formula)
        return met

    def holding(self, values: Values) -> Witness:
        """With these values at every step."""
        return Witness([{**step, **values} for step in self._steps], self._domains)

    def changed(self, step: int, name: str, value: bool | Value, exclusive: bool) -> Witness:
        """It keeps the verdicts on formulas that the change cannot touch."""
        old = self._steps[step]
        ousted = [it for it in old if old[it] is True] if exclusive and value is True else []
        new = old | dict.fromkeys(ousted, False) | {name: value}
        other = Witness([*self._steps[:step], new, *self._steps[step + 1 :]], self._domains)
        touched = {name, *ousted}
        other.verdicts = {
            f: met for f, met in self.verdicts.items() if touched.isdisjoint(_names(f))
        }
        return other


Core = frozenset[Formula]
Answer = Witness | Core | None
"""A trace; some of the formulas that have none; or `None` if it was not decided."""


class Answers:
    def __init__(self, solver: Solver, domains: Domains) -> None:
        self.solver = solver
        self._domains = domains
        self._witnesses: deque[Witness] = deque(maxlen=_MOST_WITNESSES)
        self._cores: defaultdict[Formula, list[Core]] = defaultdict(list)
        """Each under one of its members."""
        self._minimal: set[tuple[Core, Core]] = set()
        self._exact: dict[Formula, bool] = {}
        self._hard: dict[Core, tuple[float, str]] = {}
        """The work that did not settle a question, and why."""
        self.begin(Budget(), inf)

    def begin(self, budget: Budget, ticks: float) -> None:
        """From now on, each question gets so much work at most, within that budget."""
        self.budget, self._ticks = budget, ticks
        self.gave_up: list[str] = []
        """A reason for each question that was not decided."""

    def solve(
        self,
        formulas: Sequence[Formula],
        guess: Witness | None = None,
        sample: Callable[[Budget], Witness | None] = lambda budget: None,
    ) -> Answer:
        """The formulas that are most likely to fail come last.

        `guess` is a trace to try. `sample` may find another, at less cost than the solver.
        """
        asked = frozenset(formulas)
        cores = [core for it in formulas for core in self._cores.get(it, ()) if core <= asked]
        if cores:
            return min(cores, key=len)
        for witness in [guess, *self._witnesses]:
            if witness and self._fits(witness, formulas):
                return witness
        spent, why = self._hard.get(asked, (0, ""))
        if spent >= self._ticks:
            self.gave_up.append(why)
            return None
        budget = Budget(None, self.budget, self._ticks)
        try:
            return self._search(formulas, sample, budget)
        except Interrupted as interruption:
            self.give_up(interruption)
            if interruption.reason == "arithmetic" or budget.ticks_left < 0:
                self._hard[asked] = self._ticks, interruption.reason
            return None

    def give_up(self, interruption: Interrupted) -> None:
        if interruption.reason == "cancelled":
            raise interruption
        self.gave_up.append(interruption.reason)

    def out_of_time(self) -> bool:
        try:
            self.budget.check()
        except Interrupted as interruption:
            self.give_up(interruption)
            return True
        return False

    def needed(
        self, suspects: Sequence[Formula], given: Sequence[Formula], core: Core
    ) -> tuple[list[Formula], bool]:
        """Some suspects that have no trace with `given`, and whether they are proved minimal.

        `core` is the answer for all of them. Late suspects are dropped if they can be.
        """
        doubts, assumed = len(self.gave_up), frozenset(given)

        def core_of(some: list[Formula]) -> list[Formula] | None:
            answer = self.solve([*some, *given])
            return [it for it in some if it in answer] if isinstance(answer, frozenset) else None

        kept = [it for it in dict.fromkeys(suspects) if it in core]
        if (frozenset(kept), assumed) not in self._minimal:
            kept = minimal_core(kept, core_of)
        if proved := len(self.gave_up) == doubts:
            self._minimal.add((frozenset(kept), assumed))
        return kept, proved

    def is_exact(self, formula: Formula, budget: Budget) -> bool:
        """Whether the engine can do without z3 for it."""
        if formula not in self._exact:
            abstraction = self.solver.abstraction
            self._exact[formula] = abstraction.is_exact(abstraction.abstract([formula], budget))
        return self._exact[formula]

    def _fits(self, witness: Witness, formulas: Sequence[Formula]) -> bool:
        if fits := all(map(witness.meets, reversed(formulas))):
            if witness in self._witnesses:
                self._witnesses.remove(witness)
            self._witnesses.appendleft(witness)
        return fits

    def _search(
        self,
        formulas: Sequence[Formula],
        sample: Callable[[Budget], Witness | None],
        budget: Budget,
    ) -> Witness | Core:
        budget.check()
        owners = dict(zip(self.solver.literals(formulas, budget), formulas, strict=True))
        if (core := self.solver.certifier.refute(list(owners), budget)) is not None:
            return self._learn([owners[literal] for literal in core])
        if (witness := sample(budget)) and self._fits(witness, formulas):
            return witness
        answer = self.solver.solve(formulas, budget)
        if isinstance(answer, Unsatisfiable):
            return self._learn(answer.core)
        witness = Witness.of(answer, self._domains)
        witness.verdicts |= dict.fromkeys(formulas, True)  # The solver has replayed it.
        self._witnesses.appendleft(witness)
        return witness

    def _learn(self, formulas: Collection[Formula]) -> Core:
        core = frozenset(formulas)
        self._cores[min(core, key=lambda member: len(self._cores[member]))].append(core)
        return core


@lru_cache(maxsize=4096)
def _names(formula: Formula) -> frozenset[str]:
    return frozenset(names_in([formula]))
