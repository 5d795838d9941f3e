"""Every Boolean and temporal operator in terms of `!`, `&`, `|`, `X`, `U`, `Y` and `S`.

Each solver subclasses `Basis` or `Reducer`, and so handles only those. `evaluate.py` does not,
so that it can catch a mistake made here.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from ltlf_ls.logic.build import joined_by, negated
from ltlf_ls.logic.formula import TRUE, Bounds, Formula, Op, make, subformulas

T = TypeVar("T")

_DUALS = {
    Op.WEAK_NEXT: Op.NEXT,
    Op.ALWAYS: Op.EVENTUALLY,
    Op.RELEASE: Op.UNTIL,
    Op.WEAK_YESTERDAY: Op.YESTERDAY,
    Op.HISTORICALLY: Op.ONCE,
    Op.TRIGGERED: Op.SINCE,
}
"""Each key is its value with the operands and the result negated: `G a` is `!F !a`."""


class Basis(ABC, Generic[T]):
    """`T` is what stands for a formula: another formula, say, or a solver's literal."""

    true: T

    @abstractmethod
    def negated(self, operand: T) -> T: ...

    @abstractmethod
    def all_of(self, operands: list[T]) -> T: ...

    @abstractmethod
    def any_of(self, operands: list[T]) -> T: ...

    @abstractmethod
    def temporal(self, op: Op, operands: list[T], bounds: Bounds | None) -> T:
        """`op` is `X`, `U`, `Y` or `S`. A window stays whole: `G[1..9] a` gives `U[1..9]`."""

    @abstractmethod
    def other(self, node: Formula, args: list[T]) -> T:
        """An atom, a comparison, a term, a template or a built-in."""

    def apply(self, node: Formula, args: list[T]) -> T:
        """What stands for `node`, given what stands for its arguments."""
        no, op = self.negated, node.op
        if dual := op in _DUALS:
            op, args = _DUALS[op], list(map(no, args))
        match op:
            case Op.NOT:
                return no(args[0])
            case Op.AND | Op.TRUE:
                return self.all_of(args)
            case Op.OR | Op.FALSE:
                return self.any_of(args)
            case Op.IMPLIES:
                return self.any_of([no(args[0]), args[1]])
            case Op.NEXT | Op.UNTIL | Op.YESTERDAY | Op.SINCE:
                result = self.temporal(op, args, node.bounds)
            case Op.EVENTUALLY | Op.ONCE:
                binary = Op.UNTIL if op is Op.EVENTUALLY else Op.SINCE
                result = self.temporal(binary, [self.true, *args], node.bounds)
            case Op.IFF | Op.XOR:
                a, b = args[0], args[1] if op is Op.IFF else no(args[1])
                return self.all_of([self.any_of([no(a), b]), self.any_of([a, no(b)])])
            case Op.WEAK_UNTIL:
                return no(self.temporal(Op.UNTIL, [no(args[1]), no(self.any_of(args))], None))
            case Op.STRONG_RELEASE:
                return self.temporal(Op.UNTIL, [args[1], self.all_of(args)], None)
            case Op.LAST:
                return no(self.temporal(Op.NEXT, [self.true], None))
            case _:
                return self.other(node, args)
        return no(result) if dual else result


class Reducer(Basis[Formula]):
    """Rewrites formulas. To be rid of windows, templates and built-ins too, `desugar` first."""

    true = TRUE

    def __init__(self) -> None:
        self.done: dict[Formula, Formula] = {}
        """The results so far. A formula entered here beforehand is not looked into."""

    def reduce(self, root: Formula) -> Formula:
        done = self.done
        for node in subformulas([root], skip=done):
            done[node] = self.apply(node, [done[arg] for arg in node.args])
        return done[root]

    def negated(self, operand: Formula) -> Formula:
        return negated(operand)

    def all_of(self, operands: list[Formula]) -> Formula:
        return joined_by(Op.AND, operands)

    def any_of(self, operands: list[Formula]) -> Formula:
        return joined_by(Op.OR, operands)

    def temporal(self, op: Op, operands: list[Formula], bounds: Bounds | None) -> Formula:
        return make(op, *operands, bounds=bounds)

    def other(self, node: Formula, args: list[Formula]) -> Formula:
        return node.with_args(args)
