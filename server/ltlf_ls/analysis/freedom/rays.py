"""Conjuncts about a ray of traces, in which each numeric output x has the values x + t * rate(x).

Linear terms along a ray are linear in t, so from some t on no comparison changes its truth: the
rates decide it, and if those are equal, the values at t = 0. A trace of the rewritten conjuncts
thus stands for traces of the originals at every large whole t, all with the same inputs. And a
set of traces that linear constraints leave unbounded always holds such a ray.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from ltlf_ls.logic.build import all_of, any_of
from ltlf_ls.logic.formula import Domain, Formula, Op, make, subformulas
from ltlf_ls.logic.terms import COMPARISONS, TERMS, default_value, number, variable
from ltlf_ls.logic.trace import Assignment, Step, Trace, atoms_at, values_at

ZERO = number(0)
_LINEAR = frozenset([Op.ADD, Op.SUBTRACT, Op.NEGATE, Op.PREV])
_STRICT = {Op.AT_MOST: Op.LESS, Op.AT_LEAST: Op.GREATER}


class Rays:
    def __init__(self, outputs: Mapping[str, Domain]) -> None:
        self._outputs = outputs
        self.rates = {
            name: variable(f"{name}\nrate", _domain_of_rate(domain))
            for name, domain in outputs.items()
            if domain.low is None or domain.high is None
        }
        """Of the outputs whose types leave them room."""
        self.inexact: set[Formula] = set()
        """The rewritten conjuncts that hold a nonlinear term still, and so miss some traces."""

    def far_out(self, conjunct: Formula) -> Formula:
        """Holds on a ray only if the conjunct holds from some t on."""
        new: dict[Formula, Formula] = {}
        rates: dict[Formula, Formula] = {}
        still: list[Formula] = []
        for node in subformulas([conjunct]):
            rebuilt = node.with_args([new[arg] for arg in node.args])
            own = [rates.get(arg, ZERO) for arg in node.args]
            new[node] = rebuilt
            if node.op is Op.VARIABLE:
                rates[node] = self.rates.get(node.name, ZERO)
            elif all(rate is ZERO for rate in own):
                continue
            elif node.op in COMPARISONS:
                new[node] = _compared(rebuilt, own)
            elif node.op in TERMS and (moving := _term(rebuilt, own)):
                new[node], rates[node] = moving
            else:
                still += [make(Op.ALWAYS, make(Op.EQUAL, rate, ZERO)) for rate in own]
        formula = all_of([new[conjunct], *still])
        if still:
            self.inexact.add(formula)
        return formula

    def at(self, ray: Trace, t: int) -> Trace:
        steps: list[Step] = []
        for step in ray:
            values = values_at(step)
            for name, rate in self.rates.items():
                start = values.get(name, default_value(self._outputs[name]))
                values[name] = Fraction(start) + t * Fraction(values.pop(rate.name, 0))
            steps.append(frozenset([*atoms_at(step), *[Assignment(*it) for it in values.items()]]))
        return tuple(steps)


def _domain_of_rate(domain: Domain) -> Domain:
    low, high = (None if end is None else 0 for end in (domain.low, domain.high))
    return Domain(domain.kind, low, high)


def _compared(node: Formula, rates: list[Formula]) -> Formula:
    if node.op is Op.MEMBER:
        options = zip(node.args[1:], rates[1:], strict=True)
        return any_of(_compared(make(Op.EQUAL, node.args[0], o), [rates[0], r]) for o, r in options)
    parallel = all_of([make(Op.EQUAL, *rates), node])
    if node.op is Op.EQUAL:
        return parallel
    return any_of([make(_STRICT.get(node.op, node.op), *rates), parallel])


def _term(node: Formula, rates: list[Formula]) -> tuple[Formula, Formula] | None:
    """Its value at t = 0 and its rate, for large t. None if it is not linear in t."""
    args = node.args
    if node.op in _LINEAR:
        return node, node.with_args(rates)
    if node.op is Op.IF:
        return node, node.with_args([args[0], *rates[1:]])
    if node.op in (Op.MULTIPLY, Op.DIVIDE) and rates[1] is ZERO:
        return node, node.with_args([rates[0], args[1]])
    if node.op is Op.MULTIPLY and rates[0] is ZERO:
        return node, node.with_args([args[0], rates[1]])
    if node.op is Op.ABS:
        both = make(Op.MAX, args[0], make(Op.NEGATE, args[0]))
        return _term(both, [rates[0], make(Op.NEGATE, rates[0])])
    if node.op not in (Op.MIN, Op.MAX):
        return None
    (best, its_rate), *others = zip(args, rates, strict=True)
    for other, rate in others:
        order = make(Op.LESS if node.op is Op.MIN else Op.GREATER, other, best)
        better = _compared(order, [rate, its_rate])
        best, its_rate = make(Op.IF, better, other, best), make(Op.IF, better, rate, its_rate)
    return best, its_rate
