"""Doing without atoms whose truth cannot be established, such as that of `sin(x) > 0`."""

from __future__ import annotations

from collections.abc import Container

from ltlf_ls.logic.basis import Reducer
from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, subformulas
from ltlf_ls.logic.sugar import desugar


def regardless(formula: Formula, atoms: Container[str]) -> Formula:
    """Holds only where the Boolean `formula` does, whatever the truth of `atoms`."""
    root = Reducer().reduce(desugar(formula))
    surely: dict[Formula, Formula] = {}
    possibly: dict[Formula, Formula] = {}
    for node in subformulas([root]):
        if node.op is Op.ATOM and node.name in atoms:
            surely[node], possibly[node] = FALSE, TRUE
        else:
            # Of the operators that are left, only `!` turns what is sure into what is possible.
            same, other = (possibly, surely) if node.op is Op.NOT else (surely, possibly)
            surely[node] = node.with_args([same[arg] for arg in node.args])
            possibly[node] = node.with_args([other[arg] for arg in node.args])
    return surely[root]
