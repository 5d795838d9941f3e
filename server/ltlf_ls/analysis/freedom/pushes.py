"""Which conjuncts stand in the way of moving a name up or down, going by their signs alone.

A conjunct that is not listed for a push cannot be broken by it. That takes no solver.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ltlf_ls.analysis.freedom.facts import Push
from ltlf_ls.analysis.polarity import signs
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.terms import value_of

_RISING = frozenset([Op.ADD, Op.MIN, Op.MAX, Op.FLOOR, Op.PREV])
_FIXED_SIGNS = {
    Op.LESS: (-1, 1),
    Op.AT_MOST: (-1, 1),
    Op.GREATER: (1, -1),
    Op.AT_LEAST: (1, -1),
    Op.NEGATE: (-1,),
    Op.IF: (0, 1, 1),
}


def obstacles(conjuncts: Sequence[Formula]) -> dict[Push, list[int]]:
    found = defaultdict(list)
    for member, formula in enumerate(conjuncts):
        for node, sign in signed_nodes(formula):
            if node.op in (Op.ATOM, Op.VARIABLE):
                found[Push(node.name, -1 if sign > 0 else 1)].append(member)
    return dict(found)


def signed_nodes(root: Formula) -> set[tuple[Formula, int]]:
    """Each subformula and term: with 1 if raising it can help `root`, with -1 if lowering can."""
    seen = {(root, 1)}
    stack = [(root, 1)]
    while stack:
        node, sign = stack.pop()
        for arg, own in zip(node.args, _signs(node), strict=True):
            fresh = {(arg, each) for each in ((sign * own,) if own else (1, -1))} - seen
            seen |= fresh
            stack += fresh
    return seen


def _signs(node: Formula) -> tuple[int, ...]:
    """As `polarity.signs`, but also through arithmetic."""
    if node.op in _RISING:
        return (1,) * len(node.args)
    if node.op is Op.SUBTRACT:
        return (1, -1)
    if node.op is Op.MULTIPLY:
        return _sign_of(node.args[1]), _sign_of(node.args[0])
    if node.op is Op.DIVIDE:
        return _sign_of(node.args[1]), 0
    return _FIXED_SIGNS.get(node.op) or signs(node)


def _sign_of(term: Formula) -> int:
    return 0 if term.op is not Op.NUMBER else -1 if value_of(term) < 0 else 1
