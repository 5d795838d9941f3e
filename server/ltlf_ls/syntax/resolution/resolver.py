"""Resolves one tree, by running the step for each part that another step asks for."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.parser.forms import Form, Kind
from ltlf_ls.syntax.pieces import Tree
from ltlf_ls.syntax.resolution import formulas, references, terms
from ltlf_ls.syntax.resolution.context import Place, Record, Request, Sort, Step, Typed
from ltlf_ls.syntax.resolution.mismatches import mismatch

_STEPS: dict[Kind, Callable[[Record, Any, Place, Sort], Step]] = {
    "number": references.leaf,
    "index": references.index,
    "call": references.call,
    "comparison": terms.comparison,
    "member": terms.membership,
    "arithmetic": terms.arithmetic,
    "if": terms.choice,
    "set": terms.listed_set,
    "range": terms.range_set,
    "quantifier": formulas.quantifier,
    "bounded": formulas.bounded,
}


def resolve(record: Record, tree: Tree, place: Place, wanted: Sort) -> Typed:
    """Raises `ResolutionError`."""
    requests: list[Request] = [(tree, place, wanted)]
    steps = [_step(record, tree, place, wanted)]
    found: Any = None
    # Terms are resolved again once their type is known, so the work can outgrow the result.
    allowed = limits.MAX_UNFOLDED + 4 * len(place.piece.source)
    while steps:
        try:
            request = steps[-1].send(found)
        except StopIteration as done:
            steps.pop()
            found = _checked(record, done.value, *requests.pop())
            continue
        requests.append(request)
        steps.append(_step(record, *request))
        found = None
        allowed -= 1
        if allowed < 0:
            raise place.error(tree, limits.TOO_EXPANDED, code="limit")
    assert isinstance(found, Typed)
    if found.tree.height > limits.MAX_DEPTH:
        raise place.error(tree, limits.TOO_DEEP, code="limit")
    return found


def _step(record: Record, tree: Tree, place: Place, wanted: Sort) -> Step:
    if isinstance(tree, Form):
        return _STEPS[tree.kind](record, tree, place, wanted)
    if tree.via is not None:
        return formulas.wrapper(record, tree, place, wanted)
    if tree.written is Op.TEMPLATE:
        return references.call(record, tree, place, wanted)
    return (formulas.operator if tree.children else references.leaf)(record, tree, place, wanted)


def _checked(record: Record, found: Typed, tree: Tree, place: Place, wanted: Sort) -> Typed:
    if wanted == "number":
        found = terms.as_number(tree, place, found)
    if wanted not in ("unknown", found.sort):
        raise mismatch(record, tree, place, found, wanted)
    return found
