"""`X x = x + 1`. To SMV users that relates two steps, but here `X` covers both sides."""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.operators import FUTURE, STEPS
from ltlf_ls.logic.terms import COMPARISONS
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.pieces import Tree


def warnings(root: Tree, source: str) -> Iterator[Notice]:
    """For a resolved tree. Text in a definition is reported where that is used."""
    stack, seen = [(root, root)], set()
    while stack:
        tree, site = stack.pop()
        site = site if tree.home else tree
        if (
            tree.written in STEPS
            and tree.children
            and site.start not in seen
            and _is_doubtful(tree)
        ):
            seen.add(site.start)
            yield _warning(tree, site, source)
        stack += [(child, site) for child in tree.children if child.formula.typed]


def _is_doubtful(step: Tree) -> bool:
    [inner] = step.children
    if inner.written not in COMPARISONS or inner.start != inner.outer_start:
        return False
    left, right = inner.children[0], inner.children[-1]
    others = _variables(right.formula)
    call_like = left.outer_start != left.start and left.outer_start == step.operators[1]
    return bool(others if call_like else others & _variables(left.formula))


def _variables(term: Formula) -> set[str]:
    """Those outside `prev`: whoever writes that knows how steps are related here."""
    terms = [term]
    for part in terms:
        terms += () if part.op is Op.PREV else part.args
    return {part.name for part in terms if part.op is Op.VARIABLE}


def _warning(step: Tree, site: Tree, source: str) -> Notice:
    word, span = step.formula.op.value, Span(site.start, site.end)
    message = (
        f"`{word}` covers the whole comparison in {shown(span.of(source))}, so both sides are read"
        " at the same step. To relate two steps, use `prev`."
    )
    fixes = []
    if site is step and not step.formula.bounds:
        [inner] = step.children
        left, right = inner.children[0], inner.children[-1]
        side = right if step.written in FUTURE else left
        text = source[side.start : side.end]
        start = side.outer_start if side is right else step.start
        # After a step ahead, `prev` always has a past, so its second argument does not matter.
        edit = Edit(Span(start, side.outer_end), f"prev({text}, {text})")
        fixes.append(Fix(f"Take {shown(text)} from the step before", (edit,)))
    if site is step:
        whole = Span(step.children[0].start, step.children[0].end)
        fixes.append(Fix("Add parentheses as it is read", (Edit(whole, f"({whole.of(source)})"),)))
    return Notice("warning", "step-comparison", span, message, tuple(fixes))
