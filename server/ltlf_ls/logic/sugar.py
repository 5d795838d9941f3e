"""Templates, built-ins and bounded operators, rewritten with the plain operators."""

from __future__ import annotations

from collections.abc import Sequence

from ltlf_ls.logic.build import joined_by, rebuilt
from ltlf_ls.logic.formula import Formula, Op, make
from ltlf_ls.logic.templates import TEMPLATES

_NAMED = frozenset([Op.TEMPLATE, Op.ROSE, Op.FELL, Op.EXACTLY_ONE, Op.AT_MOST_ONE])

# How each bounded operator moves one step, and how it joins what it finds in its window.
_WINDOWS = {
    op: (step, join)
    for step, join, ops in (
        (Op.NEXT, Op.OR, (Op.EVENTUALLY, Op.UNTIL)),
        (Op.WEAK_NEXT, Op.AND, (Op.ALWAYS, Op.RELEASE)),
        (Op.YESTERDAY, Op.OR, (Op.ONCE, Op.SINCE)),
        (Op.WEAK_YESTERDAY, Op.AND, (Op.HISTORICALLY, Op.TRIGGERED)),
    )
    for op in (step, *ops)
}


def is_sugar(node: Formula) -> bool:
    """Whether `unfold` rewrites it."""
    return node.bounds is not None or node.op in _NAMED


def desugar(root: Formula, done: dict[Formula, Formula] | None = None) -> Formula:
    """An equivalent formula with nothing to unfold. `done` shares work between calls."""
    return rebuilt([root], unfold, done)[0]


def unfold(node: Formula) -> Formula:
    """Rewrite the outermost operator alone, if it is a template or a built-in, or has bounds."""
    match node.op:
        case Op.TEMPLATE:
            count = node.bounds[:1] if node.bounds else ()
            return TEMPLATES[node.name].define(*node.args, *count)
        case Op.ROSE:
            return make(Op.AND, node.args[0], make(Op.NOT, make(Op.YESTERDAY, node.args[0])))
        case Op.FELL:
            return make(Op.AND, make(Op.NOT, node.args[0]), make(Op.YESTERDAY, node.args[0]))
        case Op.AT_MOST_ONE:
            return _at_most_one(node.args)
        case Op.EXACTLY_ONE:
            return make(Op.AND, joined_by(Op.OR, node.args), _at_most_one(node.args))
    return _window(node, *node.bounds) if node.bounds else node


def _window(node: Formula, first: int, last: int | None) -> Formula:
    step, join = _WINDOWS[node.op]
    *meanwhile, body = node.args

    def later(formula: Formula) -> Formula:
        moved = make(step, formula)
        return make(Op.AND if join is Op.OR else Op.OR, *meanwhile, moved) if meanwhile else moved

    formula = make(node.op, *node.args) if last is None else body
    for _ in range(0 if last is None else last - first):
        formula = make(join, body, later(formula))
    for _ in range(first):
        formula = later(formula)
    return formula


def _at_most_one(formulas: Sequence[Formula]) -> Formula:
    """No group has both its halves true, which takes n log n operands and not n squared."""
    groups, rules = [formulas], []
    for group in groups:
        if len(group) > 1:
            halves = group[: len(group) // 2], group[len(group) // 2 :]
            rules.append(make(Op.NOT, make(Op.AND, *[joined_by(Op.OR, it) for it in halves])))
            groups += halves
    return joined_by(Op.AND, rules)
