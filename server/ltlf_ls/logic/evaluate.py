"""The meaning of a formula on one trace. Every witness is replayed here before it is shown.

This shares no code with the solvers, so that it can catch their mistakes.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import and_, or_
from typing import Any

from ltlf_ls.logic.evaluate_terms import OPERATIONS, UnknownValueError
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.sugar import is_sugar, unfold
from ltlf_ls.logic.terms import COMPARISONS, TERMS, allows, value_of
from ltlf_ls.logic.trace import Trace, Value


class Evaluator:
    """Works on all steps at once: a set of steps is an integer, the first step its top bit.

    The value of an unknown function is `None`. A formula may hold whatever that value is.
    """

    def __init__(self, trace: Trace) -> None:
        if not trace:
            raise ValueError("a trace has at least one step")
        self._trace = trace
        self._length = len(trace)
        self._all = (1 << len(trace)) - 1
        self._steps: dict[Formula, int] = {}
        """Where each formula surely holds."""
        self._unsure: dict[Formula, int] = {}
        """Where the truth of a formula depends on an unknown function, if anywhere."""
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
        if self._unsure.get(formula, 0) >> (self._length - 1 - step) & 1:
            raise UnknownValueError("this depends on an unknown function")
        return False

    def surely_holds(self, formula: Formula, step: int = 0) -> bool:
        """Whether `formula` is true at `step` whatever the unknown functions are."""
        return bool(self._where(formula) >> (self._length - 1 - step) & 1)

    def value(self, term: Formula, step: int = 0) -> Value:
        """May raise `UnknownValueError`."""
        self._where(term)
        value = self._values[term][self._length - 1 - step]
        if value is None:
            raise UnknownValueError("this depends on an unknown function")
        return value

    def _where(self, formula: Formula) -> int:
        if formula in self._steps:
            return self._steps[formula]
        for node in subformulas([formula], skip=self._steps):
            unsure = 0
            if is_sugar(node):
                # Its arguments are done by now, so this goes only one call deep.
                plain = unfold(node)
                steps, unsure = self._where(plain), self._unsure.get(plain, 0)
            elif node.op in TERMS:
                self._values[node], steps = self._term(node), 0
            elif node.op in COMPARISONS:
                truths = self._operate(node)
                steps = sum(1 << at for at, truth in enumerate(truths) if truth)
                unsure = sum(1 << at for at, truth in enumerate(truths) if truth is None)
            elif node.op is Op.CONDITIONED:
                steps = self._conditioned(node)
            elif self._unsure and any(arg in self._unsure for arg in node.args):
                steps, unsure = self._apply_unsure(node)
            else:
                steps = self._apply(node, [self._steps[arg] for arg in node.args])
            self._steps[node] = steps
            if unsure:
                self._unsure[node] = unsure
        return self._steps[formula]

    def _term(self, node: Formula) -> Sequence[Value | None]:
        match node.op:
            case Op.NUMBER:
                return [value_of(node)] * self._length
            case Op.SYMBOL:
                return [node.name] * self._length
            case Op.VARIABLE:
                values, domain = self._variables.get(node.name, []), node.domain
                whole = len(values) == self._length
                if whole and domain and all(allows(domain, value) for value in values):
                    return values
                raise UnknownValueError(f"{node.name} needs one value of its type at each step")
            case Op.PREV:
                term, first = node.args
                return [*self._values[term][1:], self._values[first][-1]]
            case Op.IF:
                condition, then, otherwise = node.args
                steps, unsure = self._steps[condition], self._unsure.get(condition, 0)
                chosen = [then if steps >> at & 1 else otherwise for at in range(self._length)]
                return [
                    None if unsure >> at & 1 else self._values[term][at]
                    for at, term in enumerate(chosen)
                ]
            case Op.FUNCTION:
                return [None] * self._length
        return self._operate(node)

    def _conditioned(self, node: Formula) -> int:
        """Such a constraint is about the whole trace, so only the first step is exact."""
        from ltlf_ls.logic.events import holds  # Only Declare models with conditions need it.

        later = self._steps[node.args[0]] & self._all >> 1
        return later | holds(node, self._trace) << (self._length - 1)

    def _operate(self, node: Formula) -> list[Any]:
        operation = OPERATIONS[node.op]
        return [
            None if any(value is None for value in values) else operation(*values)
            for values in zip(*[self._values[arg] for arg in node.args], strict=True)
        ]

    def _apply_unsure(self, node: Formula) -> tuple[int, int]:
        """Where it holds if all that is unsure goes against it, and where else it might."""
        worst = [self._steps[arg] for arg in node.args]
        doubts = [self._unsure.get(arg, 0) for arg in node.args]
        if node.op in (Op.IFF, Op.XOR):
            unsure = doubts[0] | doubts[1]
            return self._apply(node, worst) & ~unsure, unsure
        best = list(map(or_, worst, doubts))
        if node.op in (Op.NOT, Op.IMPLIES):
            worst[0], best[0] = best[0], worst[0]
        steps = self._apply(node, worst)
        return steps, self._apply(node, best) ^ steps

    def _apply(self, node: Formula, args: list[int]) -> int:
        every, first = self._all, 1 << (self._length - 1)
        a, b = (args[0], args[-1]) if args else (0, 0)
        match node.op:
            case Op.ATOM:
                return self._atoms.get(node.name, 0)
            case Op.NOT:
                return every ^ a
            case Op.AND:
                return reduce(and_, args, every)
            case Op.OR:
                return reduce(or_, args, 0)
            case Op.IMPLIES:
                return (every ^ a) | b
            case Op.ALWAYS:
                return every ^ _until(every, every ^ a)
            case Op.EVENTUALLY:
                return _until(every, a)
            case Op.NEXT:
                return a << 1 & every
            case Op.WEAK_NEXT:
                return a << 1 & every | 1
            case Op.UNTIL:
                return _until(a, b)
            case Op.WEAK_UNTIL:
                return _until(a, b | a & 1)
            case Op.RELEASE:
                return every ^ _until(every ^ a, every ^ b)
            case Op.STRONG_RELEASE:
                return _until(b, a & b)
            case Op.XOR:
                return a ^ b
            case Op.IFF:
                return every ^ a ^ b
            case Op.TRUE:
                return every
            case Op.FALSE:
                return 0
            case Op.LAST:
                return 1
            case Op.YESTERDAY:
                return a >> 1
            case Op.WEAK_YESTERDAY:
                return a >> 1 | first
            case Op.ONCE:
                return self._since(every, a)
            case Op.HISTORICALLY:
                return every ^ self._since(every, every ^ a)
            case Op.SINCE:
                return self._since(a, b)
            case Op.TRIGGERED:
                return every ^ self._since(every ^ a, every ^ b)
        raise AssertionError(node.op)

    def _since(self, a: int, b: int) -> int:
        return self._mirror(_until(self._mirror(a), self._mirror(b)))

    def _mirror(self, steps: int) -> int:
        return int(f"{steps:0{self._length}b}"[::-1], 2)


def _until(a: int, b: int) -> int:
    """The carry of an addition runs from each `b` back through the `a` steps before it."""
    either = a | b
    return ((either + b) ^ either) & either | b


def satisfies(trace: Trace, formulas: Iterable[Formula]) -> bool:
    return all(map(Evaluator(trace).surely_holds, formulas))
