"""The formula of a Declare constraint with conditions.

Where no template says it, that is an `Op.CONDITIONED` node. Its first argument follows from the
constraint, and the constraint follows from its second, so they are one formula if it is exact.
The other arguments are the constraint's activities and variables.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import prod

from ltlf_ls.logic import events
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.events import GAP, RELATIONS, Constraint, Side, Window
from ltlf_ls.logic.formula import FALSE, TRUE, Domain, Formula, Op, make, subformulas
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.logic.terms import COMPARISONS, number, symbol

MOST_CASES = 300
"""A relation is written out for each value of the activation's attributes, up to this many."""

Estimate = tuple[Formula, Formula]
"""A weaker formula and a stronger one."""


def formula_of(constraint: Constraint) -> Formula:
    if arguments := _template_arguments(constraint):
        return TEMPLATES[constraint.template](*arguments, count=constraint.times)
    if names := events.directions(constraint.template):
        estimates = [
            estimate
            for name, side in zip(names, constraint.sides, strict=True)
            for estimate in _direction(name, side, constraint.window)
        ]
        weaker, stronger = map(_all, zip(*estimates, strict=True))
    else:
        weaker, stronger = _timed_from_the_start(constraint)
    nodes = subformulas([formula for side in constraint.sides for formula in side])
    names_used = [node for node in nodes if node.op in (Op.ATOM, Op.VARIABLE)]
    clock = [GAP] if constraint.window else []
    name = events.packed(constraint)
    return make(Op.CONDITIONED, weaker, stronger, *names_used, *clock, name=name)


@lru_cache(maxsize=256)
def count_cases(*attributes: Formula) -> int:
    """How many cases a relation with these attributes is written out in. 0 if it is not."""
    cases = prod(len(_values(attribute.domain)) for attribute in attributes)
    return cases if cases <= MOST_CASES else 0


def _template_arguments(constraint: Constraint) -> Sequence[Formula]:
    """Empty unless the template itself, asked of single events, says all of the constraint."""
    sides = constraint.sides
    if constraint.window or any(events.related(side.target) for side in sides):
        return ()
    match events.directions(constraint.template):
        case []:
            return [side.activation for side in sides]
        case [name]:
            return events.in_order(name, *sides[0])
    return sides[0] if all(event.op is Op.ATOM for side in sides for event in side) else ()


def _values(domain: Domain | None) -> Sequence[int | str]:
    """Empty if there are too many to list."""
    if domain is None or domain.kind == "real" or events.is_open(domain):
        return ()
    if domain.kind == "set":
        return domain.values
    if domain.low is None or domain.high is None or domain.high - domain.low >= MOST_CASES:
        return ()
    return range(int(domain.low), int(domain.high) + 1)


def _direction(name: str, side: Side, window: Window | None) -> Iterator[Estimate]:
    relation = RELATIONS[name]
    on_time = TRUE
    if window and relation.reach == "chain":
        low, high = map(number, window)
        on_time = _all([make(Op.AT_LEAST, GAP, low), make(Op.AT_MOST, GAP, high)])
    for case, may, must in _cases(side):
        if window and relation.reach != "chain":
            must = FALSE
        weaker, stronger = (may, must) if relation.wanted else (must, may)
        yield (
            _rule(name, side.activation, case, weaker, on_time),
            _rule(name, side.activation, case, stronger, on_time),
        )


def _cases(side: Side) -> Iterator[tuple[Formula, Formula, Formula]]:
    """Each kind of activation, with the events that may be its target and those that must be."""
    attributes = events.related(side.target)
    if not count_cases(*attributes):
        yield side.activation, *_unrelated(side.target)
        return
    for choice in product(*[_values(attribute.domain) for attribute in attributes]):
        constants = [symbol(it) if isinstance(it, str) else number(it) for it in choice]
        values = dict(zip(attributes, constants, strict=True))
        tests = [make(Op.EQUAL, *pair) for pair in values.items()]
        target = events.given(side.target, values)
        yield _all([side.activation, *tests]), target, target


def _unrelated(target: Formula) -> Estimate:
    """With each comparison of two events taken as leniently as can be, and as strictly."""
    found: dict[Formula, Estimate] = {}
    for node in subformulas([target]):
        if node.op in COMPARISONS and events.related(node):
            found[node] = TRUE, FALSE
        elif node.op in (Op.AND, Op.OR, Op.NOT):
            may, must = map(node.with_args, zip(*map(found.__getitem__, node.args), strict=True))
            found[node] = (must, may) if node.op is Op.NOT else (may, must)
        else:
            found[node] = node, node
    return found[target]


def _rule(
    name: str, activation: Formula, case: Formula, target: Formula, on_time: Formula
) -> Formula:
    """For the activations of one `case`. `on_time` tests the later of two adjacent events."""
    if RELATIONS[name].reach == "alternate" and case is not activation:
        # An activation of any case interrupts.
        if name == "AlternateResponse":
            wait = make(Op.UNTIL, make(Op.NOT, activation), target)
            return _whenever(case, make(Op.NEXT, wait))
        wait = TEMPLATES["Precedence"](target, case)
        return _all([wait, _whenever(activation, make(Op.WEAK_NEXT, wait))])
    earlier, later = events.in_order(name, case, target)
    if name == "ChainPrecedence" and on_time is not TRUE:
        return _all([TEMPLATES[name](earlier, later), _whenever(later, on_time)])
    return TEMPLATES[name](earlier, _all([later, on_time]))


def _timed_from_the_start(constraint: Constraint) -> Estimate:
    """Any of the activations may be the ones that are outside the window."""
    arguments, count = [side.activation for side in constraint.sides], constraint.times
    if constraint.template == "Absence":
        return TRUE if count else FALSE, TEMPLATES["Absence"](*arguments, count=count)
    name = {"Exactly": "Existence", "ExclusiveChoice": "Choice"}.get(constraint.template)
    return TEMPLATES[name or constraint.template](*arguments, count=count), FALSE


def _whenever(trigger: Formula, then: Formula) -> Formula:
    return make(Op.ALWAYS, make(Op.IMPLIES, trigger, then))


def _all(formulas: Iterable[Formula]) -> Formula:
    return joined_by(Op.AND, [formula for formula in formulas if formula is not TRUE])
