"""Doing without atoms whose truth cannot be established, such as that of `sin(x) > 0`."""

from __future__ import annotations

from collections.abc import Container

from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.sugar import desugar


def regardless(formula: Formula, atoms: Container[str]) -> Formula:
    """Holds only where the Boolean `formula` does, whatever the truth of `atoms`."""
    root = desugar(formula)
    surely: dict[Formula, Formula] = {}
    possibly: dict[Formula, Formula] = {}
    for node in subformulas([root]):
        if node.op is Op.ATOM and node.name in atoms:
            surely[node], possibly[node] = FALSE, TRUE
        elif all(surely[arg] is possibly[arg] for arg in node.args):
            surely[node] = possibly[node] = node
        else:
            surely[node] = _bound(node, surely, possibly)
            possibly[node] = _bound(node, possibly, surely)
    return surely[root]


def _bound(node: Formula, same: dict[Formula, Formula], other: dict[Formula, Formula]) -> Formula:
    """Its arguments come from `same`, or from `other` where they are negated."""
    a, b = node.args[0], node.args[-1]
    match node.op:
        case Op.NOT:
            return make(Op.NOT, other[a])
        case Op.IMPLIES:
            return make(Op.IMPLIES, other[a], same[b])
        case Op.IFF:
            ways = make(Op.IMPLIES, other[a], same[b]), make(Op.IMPLIES, other[b], same[a])
            return make(Op.AND, *ways)
        case Op.XOR:
            both = make(Op.AND, other[a], other[b])
            return make(Op.AND, make(Op.OR, same[a], same[b]), make(Op.NOT, both))
    return node.with_args([same[arg] for arg in node.args])
