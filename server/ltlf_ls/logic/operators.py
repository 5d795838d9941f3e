"""Families of temporal operators, and which way in time a formula looks."""

from __future__ import annotations

from ltlf_ls.logic.formula import Formula, Op, subformulas

STEPS = frozenset([Op.NEXT, Op.WEAK_NEXT, Op.YESTERDAY, Op.WEAK_YESTERDAY])
UNTILS = frozenset([Op.UNTIL, Op.WEAK_UNTIL, Op.RELEASE, Op.STRONG_RELEASE])
FUTURE = UNTILS | {Op.NEXT, Op.WEAK_NEXT, Op.EVENTUALLY, Op.ALWAYS}
PAST = frozenset(
    [Op.YESTERDAY, Op.WEAK_YESTERDAY, Op.ONCE, Op.HISTORICALLY, Op.SINCE, Op.TRIGGERED]
)
STRONG = frozenset([Op.NEXT, Op.EVENTUALLY, Op.UNTIL, Op.YESTERDAY, Op.ONCE, Op.SINCE])
"""Given a bound, these are false if the trace has no step within it."""


def looks_ahead(formula: Formula) -> bool:
    """Whether its truth at a step may depend on later steps, other than through `last`."""
    return any(node.op in FUTURE or node.op is Op.TEMPLATE for node in subformulas([formula]))


def steps_ahead(formula: Formula) -> int:
    """How far it looks ahead by `X` and by windows that end."""
    steps: dict[Formula, int] = {}
    for node in subformulas([formula]):
        steps[node] = max([steps[arg] for arg in node.args], default=0)
        if node.op in (Op.NEXT, Op.WEAK_NEXT):
            steps[node] += node.bounds[0] if node.bounds else 1
        elif node.op in FUTURE and node.bounds:
            steps[node] += node.bounds[1] or 0
    return steps[formula]
