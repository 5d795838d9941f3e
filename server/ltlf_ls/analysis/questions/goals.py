"""Whether a consistent problem has a trace with one more formula, and if not, its cores."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from math import inf
from typing import TYPE_CHECKING

from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.questions.facts import Endless, Forbidden, Reached, Unsettled
from ltlf_ls.analysis.traces import polished
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Core, Finished, Options, Problem, Repair
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import LAST, Formula, subformulas
from ltlf_ls.logic.terms import variables_in
from ltlf_ls.logic.trace import Trace, values_at

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine

_SIDE_QUESTION = 1.0
"""The seconds spent on making a trace plain, or on seeing whether a core needs assumptions."""
_ENDLESS_SECONDS = 10.0


class Examiner:
    """Each goal comes with the most cores that are wanted, and whether it negates an assertion."""

    def __init__(
        self,
        engine: Engine,
        problem: Problem,
        witness: Trace,
        goals: Mapping[int, tuple[Formula, int | None, bool]],
    ) -> None:
        self._engine = engine
        self._problem = problem
        self._witness = witness
        self._open = dict(goals)

    def run(self, budget: Budget, seconds: float) -> Iterator[object]:
        """Gives each goal that much time."""
        for number, (goal, max_cores, _) in list(self._open.items()):
            budget.check()
            # The witness has no value for a variable that no conjunct mentions.
            valued = variables_in([goal]).keys() <= values_at(self._witness[0]).keys()
            if valued and satisfies(self._witness, [goal]):
                yield from self._reached(number, self._witness, budget)
            else:
                yield from self._check(number, goal, max_cores, Budget(seconds, budget))
        yield Unsettled(tuple(self._open))

    def _check(
        self, number: int, goal: Formula, max_cores: int | None, budget: Budget
    ) -> Iterator[object]:
        conjuncts, own = self._problem.conjuncts, len(self._problem.conjuncts)
        problem = self._problem._replace(
            conjuncts=(*conjuncts, goal), fixed=self._problem.fixed | {own}
        )
        trace, found = None, 0
        core: Members = ()
        for event in self._engine.check(problem, Options(max_cores), budget):
            if isinstance(event, Core):
                core = tuple([index for index in event.members if index != own])
                types = () if core else self._types_against(goal, budget)
                yield Forbidden(number, core, self._needs_fixed(core, goal, budget), types)
                found += 1
            elif isinstance(event, Repair) and not event.removed:
                trace = event.witness
            settled = isinstance(event, Finished) and event.reason != "timeout" and not trace
            if settled or found == max_cores:
                *_, asserted = self._open.pop(number)
                if asserted and found:
                    yield from self._endless(number, core, goal, budget)
                return
        if trace:
            yield from self._reached(number, trace, budget)

    def _endless(
        self, number: int, core: Members, goal: Formula, budget: Budget
    ) -> Iterator[Endless]:
        """The core is tried first, since it is small and mostly has no such run."""
        from ltlf_ls.analysis.conflicts.traps import Ends

        if LAST in subformulas([goal]):  # Its author means traces that end.
            return
        problem = self._problem
        prover = Prover(type(self._engine)(), problem.exclusive, budget, _ENDLESS_SECONDS)
        everything = tuple(range(len(problem.conjuncts)))
        with suppress(Interrupted):
            if Ends(prover, Conflict(problem, core, goal)).trap and (
                trap := Ends(prover, Conflict(problem, everything, goal)).trap
            ):
                yield Endless(number, trap.run, trap.loop)

    def _needs_fixed(self, core: Members, goal: Formula, budget: Budget) -> bool:
        problem = self._problem
        if not core or not problem.fixed or core[0] in problem.fixed:
            return False
        # The check is still using the engine's own solver.
        prover = Prover(type(self._engine)(), problem.exclusive, budget, _SIDE_QUESTION)
        with suppress(Interrupted):
            return prover.possible([goal, *[problem.conjuncts[member] for member in core]])
        return True

    def _types_against(self, goal: Formula, budget: Budget) -> tuple[str, ...]:
        from ltlf_ls.analysis.conflicts.argument.grounds import grounds_of

        prover = Prover(type(self._engine)(), self._problem.exclusive, budget, inf)
        with suppress(Interrupted):
            return grounds_of(prover, [[goal]]).types
        return tuple(variables_in([goal]))

    def _reached(self, number: int, trace: Trace, budget: Budget) -> Iterator[Reached]:
        goal, *_ = self._open.pop(number)
        yield Reached(number, trace)
        prover = Prover(self._engine, self._problem.exclusive, budget, _SIDE_QUESTION)
        with suppress(Interrupted):
            yield Reached(number, polished(prover, trace, [*self._problem.conjuncts, goal]))
