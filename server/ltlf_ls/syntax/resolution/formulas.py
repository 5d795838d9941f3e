"""Resolves logical and temporal operators, and writes quantifiers out."""

from __future__ import annotations

from itertools import pairwise, product

from ltlf_ls.logic.formula import FALSE, TRUE, Op, make
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.parser.forms import Form
from ltlf_ls.syntax.parser.operators import from_lower_bound
from ltlf_ls.syntax.pieces import Tree
from ltlf_ls.syntax.resolution.context import Place, Record, Sort, Step, Typed
from ltlf_ls.syntax.resolution.terms import whole_number


def operator(record: Record, tree: Tree, place: Place, _: Sort) -> Step:
    """A guard such as `i < 3 -> ...` is decided here, and what it rules out is not looked at."""
    op, parts = tree.written, []
    assert op is not None
    for index, child in enumerate(tree.children):
        part = yield child, place, "formula"
        if part.folded and op is Op.NOT:
            return place.truth(tree, part.formula is FALSE)
        if part.folded and (op in (Op.AND, Op.OR) or (op is Op.IMPLIES and not index)):
            if (part.formula is TRUE) == (op is Op.OR):
                return place.truth(tree, op is not Op.AND)
        else:
            parts.append(part)
    if len(parts) < len(tree.children):
        return _joined(tree, place, op, parts)
    formulas = [part.formula for part in parts]
    if op is not tree.formula.op:  # ltlf2dfa's "all are equal"
        formulas = [make(op, *pair) for pair in pairwise(formulas)]
    node = place.node(tree, tree.formula.with_args(formulas), [part.tree for part in parts])
    record.size += limits.steps_of(node.formula)
    return Typed(node, "formula")


def _joined(tree: Tree, place: Place, op: Op, parts: list[Typed]) -> Typed:
    """Operands that the text does not list one by one."""
    if len(parts) < 2:
        return place.alias(tree, parts[0]) if parts else place.truth(tree, op is Op.AND)
    node = place.node(tree, make(op, *[p.formula for p in parts]), [p.tree for p in parts])
    node.listed = False
    return Typed(node, "formula")


def wrapper(_: Record, tree: Tree, place: Place, __: Sort) -> Step:
    """For a tree that `Tree.within` made."""
    assert tree.via is not None
    inner = (yield tree.children[0], place, "formula").tree
    outer = [tree.formula]
    for index in tree.via[:-1]:
        outer.append(outer[-1].args[index])
    formula = inner.formula
    for parent, index in zip(outer[::-1], tree.via[::-1], strict=True):
        formula = parent.with_args([*parent.args[:index], formula, *parent.args[index + 1 :]])
    return Typed(place.around(tree, inner, formula, tree.via), "formula")


def bounded(record: Record, form: Form, place: Place, _: Sort) -> Step:
    lexeme, parts = form.lexeme, []
    assert lexeme.window is not None and lexeme.op is not None
    first, last = lexeme.window
    low = yield from whole_number(first, place, "A bound")
    high = (yield from whole_number(last, place, "A bound")) if last else None
    if low < 0:
        raise place.error(first, f"A bound cannot be negative, but this is {low}.")
    if last and high is not None and high < low:
        raise place.error(
            last, f"The smaller bound must come first, but these are {low} and {high}."
        )
    if (high or low) > limits.MAX_DEPTH:
        raise place.error(form, limits.TOO_DEEP, code="limit")
    for child in form.children:
        parts.append((yield child, place, "formula").tree)
    formula = make(lexeme.op, *[part.formula for part in parts], bounds=(low, high))
    record.size += limits.steps_of(formula)
    node = place.node(form, formula, parts)
    node.bare_next = lexeme.bare_next
    if len(parts) > 1 and low and record.dialect.mltl_bounds:
        node = place.around(form, node, from_lower_bound(node, (low, high)).formula, (0,))
    return Typed(node, "formula")


def quantifier(record: Record, form: Form, place: Place, _: Sort) -> Step:
    (over, body), op = form.children, form.lexeme.op
    assert op is not None
    elements, names = (yield over, place, "set").values, [name.text for name in form.names]
    if len(elements[: limits.MAX_UNFOLDED + 1]) ** len(names) > limits.MAX_UNFOLDED - record.size:
        raise place.error(form, limits.TOO_EXPANDED, code="limit")
    parts = []
    for values in product(elements, repeat=len(names)):
        bound = dict(zip(names, values, strict=True))
        part = yield body, place._replace(names={**place.names, **bound}), "formula"
        if not part.folded:
            part.tree.binding = ", ".join([f"{name} = {value}" for name, value in bound.items()])
            parts.append(part)
        elif (part.formula is TRUE) == (op is Op.OR):
            return place.truth(form, op is Op.OR)
    return _joined(form, place, op, parts)
