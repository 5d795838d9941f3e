"""A few short runs that show the rules at work, where the shortest trace would set off none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import filterfalse, islice
from math import ceil

from ltlf_ls.analysis.facts import Example, ExampleRun
from ltlf_ls.analysis.lints.sampler import Sampler
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.traces import polished, steadied
from ltlf_ls.analysis.triggers import eventually, triggers
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.engine.solver import Solver
from ltlf_ls.engine.theory.theory import Confirmed
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import LAST, Formula, Op, make, subformulas
from ltlf_ls.logic.sets import offer_in_halves
from ltlf_ls.logic.terms import COMPARISONS
from ltlf_ls.logic.trace import Trace

_BASIC = COMPARISONS | {Op.ATOM}
_MOST_RUNS = 5
_FEWEST_GOALS = 5
"""A run takes up at least this many triggers, so that a small file gets a single run."""
_SHORT = 8
"""The steps of a short run, beyond those of a known trace if the file has none so short."""


def examples(
    prover: Prover, formulas: Sequence[Formula], witness: Trace | None
) -> Iterator[Example]:
    """Each is better than the one before, so there is one to show whenever time runs out.

    A run is about rules that stand together in the file, which tend to share a subject.
    """
    trace = witness or prover.solve(formulas)
    if isinstance(trace, Unsatisfiable):
        yield Example()
        return
    rules = [[trigger.goal for trigger in triggers(formula)] for formula in formulas]
    yield _example([trace], rules)
    goals = list(dict.fromkeys(goal for rule in rules for goal in rule))
    runs = _MOST_RUNS if goals else 1
    goals = goals or [eventually(node) for node in subformulas(formulas) if node.op in _BASIC]
    traces: list[Trace] = []
    for found in islice(_Search(prover, formulas, len(trace)).runs(goals, runs), runs):
        traces.append(found)
        yield _example(traces, rules)
    if not traces:
        yield _example([polished(prover, trace, formulas)], rules)


class _Search:
    def __init__(self, prover: Prover, formulas: Sequence[Formula], steps: int) -> None:
        """`steps` is the length of a trace that the formulas are known to have."""
        self._prover, self._formulas = prover, formulas
        self._steps = steps
        self._sampler = Sampler(Solver(prover.exclusive), dict(enumerate(formulas)), 1)
        self._sampler.depth = _SHORT

    def runs(self, goals: list[Formula], most: int) -> Iterator[Trace]:
        """First at `most` so many short ones, then one for each goal that needs more steps."""
        prover, hard = self._prover, list[Formula]()
        with prover.portion(0.2):
            if self._steps > _SHORT and not self._short([]):
                self._sampler.depth += self._steps
        while goals:
            count = max(ceil(len(goals) / max(most, 1)), _FEWEST_GOALS)
            first, *goals = goals
            trace = None
            with prover.portion(0.5):
                trace = self._run(first, goals[: count - 1])
            if trace:
                most -= 1
                goals, hard = _unmet(goals, trace), _unmet(hard, trace)
                yield trace
            else:
                hard.append(first)
        while hard:
            first, *hard = hard
            trace, formulas = None, [*self._formulas, first]
            with prover.portion(0.3):
                if not isinstance(long := prover.solve(formulas), Unsatisfiable):
                    trace = polished(prover, long, formulas)
            if trace:
                hard = _unmet(hard, trace)
                yield trace

    def _run(self, first: Formula, others: Sequence[Formula]) -> Trace | None:
        """A short trace that meets the first goal, and as many of the others as fit."""
        prover, met = self._prover, [first]
        if (found := self._short(met)) is None:
            return None
        trace = found

        def take(goals: list[Formula]) -> bool:
            nonlocal trace
            if better := self._short([*met, *goals]):
                trace = better
                met.extend(goals)
            return bool(better)

        with prover.portion(0.5):
            offer_in_halves(others, take)
        with prover.portion(0.5):
            while len(trace) > 1 and take([make(Op.EVENTUALLY, LAST, bounds=(0, len(trace) - 2))]):
                pass
        return steadied(prover, trace, [*self._formulas, *met])

    def _short(self, goals: list[Formula]) -> Trace | None:
        sampler, budget = self._sampler, self._prover.budget
        found = sampler.sample(joined_by(Op.AND, goals), range(len(self._formulas)), budget)
        if not isinstance(found, Confirmed):
            return None
        return sampler.solver.trace(found, [*self._formulas, *goals], budget)


def _unmet(goals: list[Formula], trace: Trace) -> list[Formula]:
    return list(filterfalse(Evaluator(trace).holds, goals))


def _example(traces: Sequence[Trace], rules: Sequence[Sequence[Formula]]) -> Example:
    runs, idle = [], {member for member, goals in enumerate(rules) if goals}
    unmet = {goal for goals in rules for goal in goals}
    for trace in traces:
        met = set(filter(Evaluator(trace).holds, unmet))
        members = [member for member, goals in enumerate(rules) if met.intersection(goals)]
        runs.append(ExampleRun(trace, tuple(members)))
        unmet -= met
        idle.difference_update(members)
    return Example(tuple(runs), tuple(sorted(idle)))
