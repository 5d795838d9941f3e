"""Formulas as a person would put them: `a & !Y a` is "a starts", and `!(x < 3)` is `x >= 3`."""

from __future__ import annotations

from collections.abc import Iterable

from ltlf_ls.logic.build import joined_by, negated
from ltlf_ls.logic.formula import FALSE, LAST, TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.terms import COMPARISONS

_OPPOSITES = {
    one: other
    for pair in ((Op.EQUAL, Op.UNEQUAL), (Op.LESS, Op.AT_LEAST), (Op.GREATER, Op.AT_MOST))
    for one, other in (pair, pair[::-1])
}
_BASIC = COMPARISONS | {Op.ATOM, Op.TRUE, Op.FALSE, Op.LAST}


def negation(formula: Formula) -> Formula:
    """With no more `!` than it needs."""
    opposite = _OPPOSITES.get(formula.op)
    return make(opposite, *formula.args) if opposite else negated(formula)


def is_literal(formula: Formula) -> bool:
    """An atom, a constant or a comparison, or that one starts or stops, or a negation of these."""
    node = formula.args[0] if formula.op is Op.NOT else formula
    return (node.args[0] if node.op in (Op.ROSE, Op.FELL) else node).op in _BASIC


def idiomatic(node: Formula) -> Formula:
    """An equivalent of `node`, with the idiom at its top spelled by the operator that means it."""
    if node.op is Op.RELEASE and not node.bounds and node.args[0] in (LAST, FALSE):
        return make(Op.ALWAYS, node.args[1])
    if node.op is Op.OR:
        return _as_membership(node)
    if node.op is not Op.AND:
        return node
    operands = dict(zip(node.args, node.args, strict=True))
    for arg in node.args:
        rises = arg.op is Op.NOT
        inner = arg.args[0] if rises else arg
        if inner.op is Op.YESTERDAY and inner.bounds in (None, (1, 1)):
            before = inner.args[0]
            now = before if rises else make(Op.NOT, before)
            if operands.get(now) is now and operands.get(arg) is arg:
                operands[now] = make(Op.ROSE if rises else Op.FELL, before)
                del operands[arg]
    if len(operands) == len(set(node.args)):
        return node
    return joined_by(Op.AND, operands.values())


def at_distance(body: Formula, low: int, high: int | None, past: bool) -> Formula:
    """`body` holds at some step that far away."""
    step, stretch = (Op.YESTERDAY, Op.ONCE) if past else (Op.NEXT, Op.EVENTUALLY)
    if low == high:
        return make(step, body, bounds=(low, low) if low > 1 else None) if low else body
    return make(stretch, body, bounds=(low, high) if low or high else None)


def at_last_step(node: Formula) -> Formula | None:
    """The `a` in `F(last & a)`, which is how the dialect ppltl reads each conjunct."""
    both = node.args[0] if node.op is Op.EVENTUALLY and not node.bounds else node
    fits = both is not node and both.op is Op.AND and len(both.args) == 2 and both.args[0] is LAST
    return both.args[1] if fits else None


def window_of_strong(node: Formula) -> Formula | None:
    """The `G[1..3] a` in `G[1..3!] a`, which is short for `G[1..3] a & X[3] true`."""
    window = node.args[0] if node.op is Op.AND and len(node.args) == 2 else node
    bounded = window.op is Op.ALWAYS and window.bounds
    return window if bounded and node is strong(window) else None


def strong(window: Formula) -> Formula:
    """The bounded `G`, and that its steps exist."""
    assert window.bounds
    steps = window.bounds[0] if window.bounds[1] is None else window.bounds[1]
    return make(Op.AND, window, make(Op.NEXT, TRUE, bounds=(steps, steps)))


def _as_membership(node: Formula) -> Formula:
    """`m = a | m = b` is `m in {a, b}`."""
    tests = [arg for arg in node.args if arg.op in (Op.EQUAL, Op.MEMBER)]
    options = dict.fromkeys(option for test in tests for option in test.args[1:])
    alike = len(tests) == len(node.args) and len({test.args[0] for test in tests}) == 1
    if alike and all(option.op is Op.SYMBOL for option in options):
        return make(Op.MEMBER, tests[0].args[0], *options)
    return node


def names_in(formulas: Iterable[Formula]) -> list[str]:
    """Of the atoms and the variables, in order of first use."""
    return [node.name for node in subformulas(formulas) if node.op in (Op.ATOM, Op.VARIABLE)]
