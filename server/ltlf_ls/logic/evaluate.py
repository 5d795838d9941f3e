"""The meaning of a formula on one trace. Every witness is replayed here before it is shown.

This shares no code with the solvers, so that it can catch their mistakes.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ltlf_ls.logic.evaluate_terms import OPERATIONS, UnknownValueError
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.step_sets import StepSets
from ltlf_ls.logic.terms import COMPARISONS, TERMS, allows, value_of
from ltlf_ls.logic.trace import Trace, Value


class Evaluator(StepSets):
    """The value of an unknown function is `None`. A formula may hold whatever that value is."""

    def __init__(self, trace: Trace) -> None:
        if not trace:
            raise ValueError("a trace has at least one step")
        super().__init__(len(trace))
        self._trace = trace
        self._atoms: dict[str, int] = {}
        self._values: dict[Formula, Sequence[Value | None]] = {}
        """Of each term at each step, the last step first."""
        self._variables: dict[str, list[Value]] = {}
        for index, step in enumerate(reversed(trace)):
            for entry in step:
                if isinstance(entry, str):
                    self._atoms[entry] = self._atoms.get(entry, 0) | 1 << index
                else:
                    self._variables.setdefault(entry.variable, []).append(entry.value)

    def holds(self, formula: Formula, step: int = 0) -> bool:
        """Whether `formula` is true at `step`, counted from 0. May raise `UnknownValueError`."""
        if self.surely_holds(formula, step):
            return True
        if self._unsure.get(formula, 0) >> (self.length - 1 - step) & 1:
            raise UnknownValueError("this depends on an unknown function")
        return False

    def surely_holds(self, formula: Formula, step: int = 0) -> bool:
        """Whether `formula` is true at `step` whatever the unknown functions are."""
        return bool(self.where(formula) >> (self.length - 1 - step) & 1)

    def value(self, term: Formula, step: int = 0) -> Value:
        """May raise `UnknownValueError`."""
        self.where(term)
        value = self._values[term][self.length - 1 - step]
        if value is None:
            raise UnknownValueError("this depends on an unknown function")
        return value

    def _decide(self, node: Formula) -> tuple[int, int]:
        if node.op is Op.ATOM:
            return self._atoms.get(node.name, 0), 0
        if node.op in TERMS:
            self._values[node] = self._term(node)
            return 0, 0
        if node.op in COMPARISONS:
            truths = self._operate(node)
            steps = sum(1 << at for at, truth in enumerate(truths) if truth)
            return steps, sum(1 << at for at, truth in enumerate(truths) if truth is None)
        if node.op is Op.CONDITIONED:
            return self._conditioned(node), 0
        return super()._decide(node)

    def _term(self, node: Formula) -> Sequence[Value | None]:
        match node.op:
            case Op.NUMBER:
                return [value_of(node)] * self.length
            case Op.SYMBOL:
                return [node.name] * self.length
            case Op.VARIABLE:
                values, domain = self._variables.get(node.name, []), node.domain
                whole = len(values) == self.length
                if whole and domain and all(allows(domain, value) for value in values):
                    return values
                raise UnknownValueError(f"{node.name} needs one value of its type at each step")
            case Op.PREV:
                term, first = node.args
                return [*self._values[term][1:], self._values[first][-1]]
            case Op.IF:
                condition, then, otherwise = node.args
                steps, unsure = self._steps[condition], self._unsure.get(condition, 0)
                chosen = [then if steps >> at & 1 else otherwise for at in range(self.length)]
                return [
                    None if unsure >> at & 1 else self._values[term][at]
                    for at, term in enumerate(chosen)
                ]
            case Op.FUNCTION:
                return [None] * self.length
        return self._operate(node)

    def _conditioned(self, node: Formula) -> int:
        """Such a constraint is about the whole trace, so only the first step is exact."""
        from ltlf_ls.logic.events import holds  # Only Declare models with conditions need it.

        later = self._steps[node.args[0]] & self.every >> 1
        return later | holds(node, self._trace) << (self.length - 1)

    def _operate(self, node: Formula) -> list[Any]:
        operation = OPERATIONS[node.op]
        return [
            None if any(value is None for value in values) else operation(*values)
            for values in zip(*[self._values[arg] for arg in node.args], strict=True)
        ]


def satisfies(trace: Trace, formulas: Iterable[Formula]) -> bool:
    return all(map(Evaluator(trace).surely_holds, formulas))
