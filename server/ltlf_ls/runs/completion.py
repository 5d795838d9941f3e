"""A table with open cells: the engine fills them in, or finds the rules that no filling meets."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Core, Finished, Options, Problem, Repair, Unsatisfiable
from ltlf_ls.logic.build import all_of, negated
from ltlf_ls.logic.evaluate import Evaluator, satisfies
from ltlf_ls.logic.formula import LAST, TRUE, Formula, Op, atom, make
from ltlf_ls.logic.terms import number, symbol, variable
from ltlf_ls.logic.trace import Trace, Value, atoms_at, values_at
from ltlf_ls.runs.judgement import Coverage, Judgement
from ltlf_ls.runs.model import Remark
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
        found, witness, finished = self._check(asked)
        try:
            for index in [index for index in asked if coverage[index].unsure]:
                rule = self._rules.each[index]
                if not witness and self._fails(index, len(self._steps) - 1, ongoing):
                    step = self._failing_step(index)
                    coverage[index].violating = 1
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
        if witness:
            witness = self._filled(witness)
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

    def _check(self, asked: list[int]) -> tuple[list[tuple[int, ...]], Trace | None, Finished]:
        if not asked:
            return [], (frozenset(),) * len(self._steps), Finished("consistent", "complete")
        run = self._formula(asked, len(self._steps), self._facts.ongoing)
        conjuncts = (*[self._rules.stated[index] for index in asked], run)
        problem = Problem(conjuncts, frozenset([len(asked)]), self._rules.exclusive)
        *events, finished = self._engine.check(problem, Options(), self._budget)
        assert isinstance(finished, Finished)
        cores = [tuple([asked[at] for at in it.members]) for it in events if isinstance(it, Core)]
        repair = next((it for it in events if isinstance(it, Repair) and not it.removed), None)
        return cores, repair and repair.witness, finished

    def _fails(self, index: int, step: int, ongoing: bool = True) -> bool:
        formulas = [self._rules.stated[index], self._formula([index], step + 1, ongoing)]
        solver = self._engine.solver(self._rules.exclusive)
        return isinstance(solver.solve(formulas, self._budget), Unsatisfiable)

    def _failing_step(self, index: int) -> int | None:
        step = first_true(lambda step: self._fails(index, step), 0, len(self._steps))
        return step if step < len(self._steps) else None

    def _formula(self, asked: Sequence[int], length: int, ongoing: bool) -> Formula:
        """Holds on the traces that agree with the first rows, as far as these rules can tell."""
        rules = self._rules
        names = {name for index in asked for name in rules.each[index].names}
        names.update(
            [name for name in rules.domains if rules.exclusive and not rules.domains[name]]
        )
        rest = TRUE if ongoing else LAST
        for step in reversed(self._steps[:length]):
            now = all_of([*[self._is(name, step[name]) for name in step if name in names], rest])
            rest = make(Op.NEXT, now)
        return now

    def _is(self, name: str, value: bool | Value) -> Formula:
        if isinstance(value, bool):
            return atom(name) if value else negated(atom(name))
        domain = self._rules.domains[name]
        assert domain
        constant = symbol(value) if isinstance(value, str) else number(value)
        return make(Op.EQUAL, variable(name, domain), constant)

    def _filled(self, witness: Trace) -> Trace:
        steps = []
        for at, step in enumerate(witness):
            known = self._steps[at] if at < len(self._steps) else {}
            chosen: Known = {**dict.fromkeys(atoms_at(step), True), **values_at(step)}
            steps.append(as_step(chosen | known, self._rules.domains))
        if not satisfies(tuple(steps), self._rules.stated):
            raise AssertionError("a completed run does not satisfy the specification")
        return tuple(steps)
