"""Two ways to ask the engine about the traces that agree with a table's known cells."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ltlf_ls.engine.budget import Budget
from ltlf_ls.logic.build import all_of, negated, replaced
from ltlf_ls.logic.formula import FALSE, LAST, TRUE, Formula, Op, atom, make, subformulas
from ltlf_ls.logic.terms import number, symbol, variable
from ltlf_ls.logic.trace import Step, Trace, atoms_at, values_at
from ltlf_ls.runs.residuals import Residuals
from ltlf_ls.runs.rules import Rules
from ltlf_ls.runs.traces import Known
from ltlf_ls.runs.truths import Facts


class Question(NamedTuple):
    conjuncts: list[Formula]
    """One for each rule that was asked about."""
    given: Formula


class Chained:
    """The rows as one formula, `row 1 & X(row 2 & ...)`. It suits any rule, but few rows."""

    def __init__(self, facts: Facts, steps: list[Known], rules: Rules, budget: Budget) -> None:
        self._facts = facts
        self._steps = steps
        self._rules = rules
        self._budget = budget

    def question(self, asked: Sequence[int], length: int, ongoing: bool) -> Question:
        """About the first `length` rows."""
        rules, names = self._rules, self._names(asked)
        names.update(
            [name for name in rules.domains if rules.exclusive and not rules.domains[name]]
        )
        rest = TRUE if ongoing else LAST
        for step in reversed(range(length)):
            known = [self._is(name, step) for name in self._steps[step] if name in names]
            now = all_of([*known, rest])
            rest = make(Op.NEXT, now)
        return Question([rules.stated[index] for index in asked], now)

    def chosen(self, witness: Trace) -> list[Known]:
        """What a trace of the question about all rows has at each step."""
        return list(map(_as_known, witness))

    def _names(self, asked: Iterable[int]) -> set[str]:
        return {name for index in asked for name in self._rules.each[index].names}

    def _is(self, name: str, step: int) -> Formula:
        """That `name` has the value of its cell at that step."""
        domain, cell = self._rules.domains[name], self._cell(name, step)
        if domain:
            return make(Op.EQUAL, variable(name, domain), cell)
        return negated(atom(name)) if cell is FALSE else make(Op.IFF, atom(name), cell)

    def _cell(self, name: str, step: int) -> Formula:
        """A constant, or for an open cell an unknown of its own."""
        value, domain = self._steps[step].get(name), self._rules.domains[name]
        if value is None:
            return variable(f"{name}@{step}", domain) if domain else atom(f"{name}@{step}")
        if isinstance(value, bool):
            return TRUE if value else FALSE
        return symbol(value) if isinstance(value, str) else number(value)


class Grounded(Chained):
    """Each rule as its residual: a condition on the open cells, which all stand at one step.

    Its size grows with the open cells that matter, and not with the rows.
    """

    def question(self, asked: Sequence[int], length: int, ongoing: bool) -> Question:
        conjuncts = []
        for formula in [self._rules.stated[index] for index in asked]:
            run = self._facts.part(formula, range(length), ongoing)
            found = Residuals(run, ongoing, self._leaf, self._budget.check).of(formula)
            assert found is not None
            conjuncts.append(found)
        # For `prev` after the run, whose last row the first step stands for.
        last_row = [self._is(name, length - 1) for name in sorted(self._names(asked))]
        return Question(conjuncts, all_of(last_row) if ongoing else LAST)

    def chosen(self, witness: Trace) -> list[Known]:
        steps: list[Known] = [{} for _ in self._steps]
        for unknown, value in _as_known(witness[0]).items():
            name, _, step = unknown.rpartition("@")
            if unknown not in self._rules.domains:
                steps[int(step)][name] = value
        return steps + list(map(_as_known, witness[1:]))

    def _leaf(self, leaf: Formula, step: int) -> Formula:
        nodes = list(subformulas([leaf]))
        names = [node for node in nodes if node.op in (Op.ATOM, Op.VARIABLE)]

        def cells(at: int) -> dict[Formula, Formula]:
            return {node: self._cell(node.name, at) for node in names}

        earlier = {
            node: replaced([node.args[0 if step else 1]], cells(max(step - 1, 0)))[0]
            for node in nodes
            if node.op is Op.PREV
        }
        return replaced([leaf], cells(step) | earlier)[0]


def _as_known(step: Step) -> Known:
    return {**dict.fromkeys(atoms_at(step), True), **values_at(step)}
