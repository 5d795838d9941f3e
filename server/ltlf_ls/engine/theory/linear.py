"""Terms as sums, so that `2 * x + 1 > 7` and `x > 3` are seen to be one threshold of one term."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from math import gcd, lcm
from typing import NamedTuple

from ltlf_ls.logic.build import rebuilt
from ltlf_ls.logic.evaluate_terms import OPERATIONS
from ltlf_ls.logic.formula import Domain, Formula, Op, make
from ltlf_ls.logic.terms import ARITHMETIC, number, value_of, variable

Number = Fraction | int
"""Whole numbers are kept as `int` where that is easy, since they are ten times as quick."""

_BIT = Domain("int", 0, 1)


class Sum(NamedTuple):
    factors: dict[Formula, Number]
    """Of each variable, and of each term that is not linear. None is 0."""
    constant: Number = 0

    def times(self, factor: Number) -> Sum:
        factors = {term: own * factor for term, own in self.factors.items() if factor}
        return Sum(factors, self.constant * factor)

    def plus(self, other: Sum, sign: int = 1) -> Sum:
        factors = dict(self.factors)
        for term, factor in other.factors.items():
            factor = factor if sign > 0 else -factor
            factors[term] = factors[term] + factor if term in factors else factor
            if not factors[term]:
                del factors[term]
        return Sum(factors, self.constant + sign * other.constant)


class Difference(NamedTuple):
    """One term minus another has the sign of `term - value`, or if `flipped` the opposite."""

    term: Formula | None
    """`None` stands for 0."""
    value: Number
    flipped: bool = False


class Sums:
    """The terms that come out are about numbers alone.

    A new variable that is 0 or 1 stands in for the condition of each `if`.
    """

    def __init__(self) -> None:
        self.stands_for: dict[Formula, Formula] = {}
        self.factors: dict[Formula, dict[Formula, Number]] = {}
        """Of the term of each `Difference`."""
        self._stand_ins: dict[Formula, Formula] = {}
        self._sums: dict[Formula, Sum] = {}
        self._order: dict[Formula, int] = {}

    def add(self, term: Formula) -> None:
        """Its arguments have been added. The values of sets must not be."""
        self._sums[term] = self._sum(term)

    def difference(self, left: Formula, right: Formula) -> Difference:
        factors, constant = self._sums[left].plus(self._sums[right], -1)
        if not factors:
            return Difference(None, -constant)
        # Multiples of one sum are one term: its factors are coprime, and the first is positive.
        flipped = factors[min(factors, key=self._order.__getitem__)] < 0
        up = lcm(*[factor.denominator for factor in factors.values()])
        down = gcd(*[factor.numerator for factor in factors.values()]) * (-1 if flipped else 1)
        whole = Sum({part: factor * up // down for part, factor in factors.items()})
        term = self._term(whole)
        self.factors[term] = whole.factors
        return Difference(term, plain(Fraction(-constant * up, down)), flipped)

    def is_nonlinear(self, term: Formula) -> bool:
        """Whether the outermost operator makes it so."""
        if term.op not in (Op.MULTIPLY, Op.DIVIDE):
            return False
        left, right = (self._sums[arg].factors for arg in term.args)
        return bool(right and (left or term.op is Op.DIVIDE))

    def _sum(self, term: Formula) -> Sum:
        match term.op:
            case Op.NUMBER:
                return Sum({}, plain(value_of(term)))
            case Op.VARIABLE:
                return self._single(term)
            case Op.FUNCTION:
                given = [self._term(self._sums[arg]) for arg in term.args]
                return self._single(term.with_args(rebuilt(given, _uninterpreted)))
            case Op.IF:
                condition = make(Op.AT_LEAST, self._stand_in(term.args[0]), number(1))
                branches = [self._term(self._sums[arg]) for arg in term.args[1:]]
                return self._single(make(Op.IF, condition, *branches))
        args = [self._sums[arg] for arg in term.args]
        a, b = args[0], args[-1]
        if term.op in ARITHMETIC and not any(arg.factors for arg in args):
            return Sum({}, OPERATIONS[term.op](*[Fraction(arg.constant) for arg in args]))
        match term.op:
            case Op.ADD | Op.SUBTRACT:
                return a.plus(b, 1 if term.op is Op.ADD else -1)
            case Op.NEGATE:
                return a.times(-1)
            case Op.MULTIPLY if not self.is_nonlinear(term):
                return a.times(b.constant) if a.factors else b.times(a.constant)
            case Op.DIVIDE if not self.is_nonlinear(term):
                return a.times(Fraction(1, b.constant) if b.constant else 0)
        return self._single(term.with_args(map(self._term, args)))

    def _single(self, term: Formula) -> Sum:
        self._order.setdefault(term, len(self._order))
        return Sum({term: 1})

    def _stand_in(self, node: Formula) -> Formula:
        if node not in self._stand_ins:
            self._stand_ins[node] = variable(f"\0{len(self._stand_ins)}", _BIT)
            self.stands_for[self._stand_ins[node]] = node
        return self._stand_ins[node]

    def _term(self, total: Sum) -> Formula:
        parts = [
            term
            if (factor := total.factors[term]) == 1
            else make(Op.MULTIPLY, number(factor), term)
            for term in sorted(total.factors, key=self._order.__getitem__)
        ]
        if total.constant or not parts:
            parts.append(number(total.constant))
        return reduce(lambda left, right: make(Op.ADD, left, right), parts)


def _uninterpreted(term: Formula) -> Formula:
    """In a function's argument, a product counts as one more unknown function.

    z3 would else have to solve equations between products, and soon gives up.
    """
    hard = term.op is Op.DIVIDE or (term.op is Op.MULTIPLY and term.args[0].op is not Op.NUMBER)
    return make(Op.FUNCTION, *term.args, name=term.op.value) if hard else term


def plain(value: Fraction) -> Number:
    return value.numerator if value.denominator == 1 else value
