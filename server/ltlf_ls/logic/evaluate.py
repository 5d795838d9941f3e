"""The meaning of a formula on one trace. Every witness is replayed here before it is shown.

This shares no code with the solvers, so that it can catch their mistakes.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from operator import and_, or_

from ltlf_ls.logic.evaluate_terms import OPERATIONS, UnknownValueError
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.sugar import is_sugar, unfold
from ltlf_ls.logic.terms import COMPARISONS, TERMS, allows, value_of
from ltlf_ls.logic.trace import Trace, Value


class Evaluator:
    """Works on all steps at once: a set of steps is an integer, the first step its top bit."""

    def __init__(self, trace: Trace) -> None:
        if not trace:
            raise ValueError("a trace has at least one step")
        self._length = len(trace)
        self._all = (1 << len(trace)) - 1
        self._steps: dict[Formula, int] = {}
        self._atoms: dict[str, int] = {}
        self._values: dict[Formula, list[Value]] = {}
        """Of each term at each step, the last step first."""
        self._variables: dict[str, list[Value]] = {}
        for index, step in enumerate(reversed(trace)):
            for entry in step:
                if isinstance(entry, str):
                    self._atoms[entry] = self._atoms.get(entry, 0) | 1 << index
                else:
                    self._variables.setdefault(entry.variable, []).append(entry.value)

    def holds(self, formula: Formula, step: int = 0) -> bool:
        """Whether `formula` is true at `step`, counted from 0."""
        return bool(self._where(formula) >> (self._length - 1 - step) & 1)

    def _where(self, formula: Formula) -> int:
        for node in subformulas([formula], skip=self._steps):
            if is_sugar(node):
                # Its arguments are done by now, so this goes only one call deep.
                self._steps[node] = self._where(unfold(node))
            elif node.op in TERMS:
                self._values[node], self._steps[node] = self._term(node), 0
            elif node.op in COMPARISONS:
                truths = map(OPERATIONS[node.op], *[self._values[arg] for arg in node.args])
                self._steps[node] = sum(truth << index for index, truth in enumerate(truths))
            else:
                self._steps[node] = self._apply(node, [self._steps[arg] for arg in node.args])
        return self._steps[formula]

    def _term(self, node: Formula) -> list[Value]:
        args = [self._values.get(arg, []) for arg in node.args]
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
                return [*args[0][1:], args[1][-1]]
            case Op.IF:
                steps = self._steps[node.args[0]]
                return [args[1 if steps >> at & 1 else 2][at] for at in range(self._length)]
            case Op.FUNCTION:
                raise UnknownValueError(f"the function {node.name} is unknown")
        return list(map(OPERATIONS[node.op], *args))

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
    return all(map(Evaluator(trace).holds, formulas))
