"""A table with open cells: the engine fills them in, or finds the rules that no filling meets."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING

from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Core, Finished, Options, Problem, Repair, Unsatisfiable
from ltlf_ls.logic.evaluate import Evaluator, satisfies
from ltlf_ls.logic.trace import Trace
from ltlf_ls.runs.judgement import Coverage, Judgement
from ltlf_ls.runs.model import Remark
from ltlf_ls.runs.pinning import Chained, Grounded
from ltlf_ls.runs.residuals import has_residual
from ltlf_ls.runs.rules import Rules, rule_of
from ltlf_ls.runs.traces import Known, as_step
from ltlf_ls.runs.truths import Facts
from ltlf_ls.runs.violations import first_true, located

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine

_STOPS = {
    "timeout": "time ran out. To allow more, use `--timeout`",
    "memory": "memory ran out",
    "arithmetic": "the arithmetic is too hard",
}


class Completion:
    """Of one run. The rules that its known cells settle are not asked of the engine."""

    def __init__(
        self, facts: Facts, steps: list[Known], rules: Rules, engine: Engine, budget: Budget
    ) -> None:
        self._facts = facts
        self._steps = steps
        self._rules = rules
        self._engine = engine
        self._budget = budget

    def settle(self, judgement: Judgement) -> Judgement:
        """Also changes its coverage."""
        coverage, ongoing = judgement.coverage, self._facts.ongoing
        cores = [(index,) for index, each in enumerate(coverage) if each.violating]
        asked = [
            index
            for index, each in enumerate(coverage)
            if not each.violating and (each.unsure or ongoing)
        ]
        found, chosen, finished = self._check(asked)
        try:
            for index in [index for index in asked if coverage[index].unsure or (index,) in found]:
                rule = self._rules.each[index]
                if not chosen and self._fails(index, len(self._steps) - 1, ongoing):
                    step = self._failing_step(index)
                    coverage[index].violating, coverage[index].pending = 1, 0
                    coverage[index].violations = [
                        located(self._facts, rule, 0, step, step or 0, None)
                    ]
                    found.append((index,))
                coverage[index].unsure = 0
        except Interrupted as interruption:
            if interruption.reason == "cancelled":
                raise
        judgement = judgement._replace(cores=tuple(sorted({*cores, *found})))
        if judgement.cores:
            if finished.reason == "complete":
                return judgement
            remark = Remark("information", "partial", "Other sets of rules may clash too.")
            return judgement._replace(remarks=[*judgement.remarks, remark])
        if chosen:
            witness = self._filled(chosen)
            self._count_triggers(witness, coverage)
            return judgement._replace(witness=witness)
        cause = _STOPS.get(finished.reason, "the search was stopped")
        remark = Remark("warning", "undecided", f"Whether it can be completed is unknown: {cause}.")
        return judgement._replace(undecided=True, remarks=[*judgement.remarks, remark])

    def _count_triggers(self, witness: Trace, coverage: list[Coverage]) -> None:
        """The cells that were filled in may set more rules off."""
        evaluator = Evaluator(witness)
        for formula, each in zip(self._rules.stated, coverage, strict=True):
            if trigger := rule_of(formula).trigger:
                each.times = evaluator.where(trigger).bit_count()
                each.triggering = min(each.times, 1)

    def _pinned(self, asked: Sequence[int]) -> Chained:
        rules = self._rules
        grounded = not rules.exclusive and all(has_residual(rules.stated[at]) for at in asked)
        return (Grounded if grounded else Chained)(self._facts, self._steps, rules, self._budget)

    def _check(
        self, asked: list[int]
    ) -> tuple[list[tuple[int, ...]], list[Known] | None, Finished]:
        """The cores, and what the open cells may be if there are none."""
        if not asked:
            return [], self._steps, Finished("consistent", "complete")
        pinned = self._pinned(asked)
        try:
            conjuncts, given = pinned.question(asked, len(self._steps), self._facts.ongoing)
        except Interrupted as interruption:
            return [], None, Finished("unknown", interruption.reason)
        problem = Problem((*conjuncts, given), frozenset([len(asked)]), self._rules.exclusive)
        *events, finished = self._engine.check(problem, Options(), self._budget)
        assert isinstance(finished, Finished)
        cores = [tuple([asked[at] for at in it.members]) for it in events if isinstance(it, Core)]
        repair = next((it for it in events if isinstance(it, Repair) and not it.removed), None)
        return cores, pinned.chosen(repair.witness) if repair else None, finished

    def _fails(self, index: int, step: int, ongoing: bool = True) -> bool:
        conjuncts, given = self._pinned([index]).question([index], step + 1, ongoing)
        solver = self._engine.solver(self._rules.exclusive)
        return isinstance(solver.solve([*conjuncts, given], self._budget), Unsatisfiable)

    def _failing_step(self, index: int) -> int | None:
        step = first_true(lambda step: self._fails(index, step), 0, len(self._steps))
        return step if step < len(self._steps) else None

    def _filled(self, chosen: list[Known]) -> Trace:
        pairs = zip_longest(chosen, self._steps, fillvalue=Known())
        trace = tuple([as_step(filled | known, self._rules.domains) for filled, known in pairs])
        if not satisfies(trace, self._rules.stated):
            raise AssertionError("a completed run does not satisfy the specification")
        return trace
