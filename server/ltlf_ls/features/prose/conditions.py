"""A Declare constraint with a time window or a relation, recast so that it can be put in words."""

from __future__ import annotations

from ltlf_ls.logic import events
from ltlf_ls.logic.events import UNITS, Side, Window
from ltlf_ls.logic.formula import Formula, atom_names
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.logic.terms import variable
from ltlf_ls.syntax.writing.printer import show_number

_UNIT_NAMES = {"d": "day", "h": "hour", "m": "minute", "s": "second"}


def readings(node: Formula) -> list[tuple[Formula, str]]:
    """For each direction of an `Op.CONDITIONED` node: a plain template, and words to follow it.

    The templates are only for wording: the activation's attributes are variables with long names.
    """
    constraint = events.constraint_of(node)
    window, names = constraint.window, events.directions(constraint.template)
    if not names:
        assert window is not None
        arguments = [side.activation for side in constraint.sides]
        after = f", counting only events {duration(window)} after the first one"
        return [(TEMPLATES[constraint.template](*arguments, count=constraint.times), after)]
    after = f", the two {duration(window)} apart" if window else ""
    return [
        (TEMPLATES[name](*events.in_order(name, side.activation, _target(side))), after)
        for name, side in zip(names, constraint.sides, strict=True)
    ]


def duration(window: Window) -> str:
    low, high = [show_number(end / UNITS[window.unit]) for end in window]
    unit = _UNIT_NAMES[window.unit] + "s" * (high != "1")
    return f"exactly {high} {unit}" if low == high else f"{low} to {high} {unit}"


def _target(side: Side) -> Formula:
    names = atom_names(side)
    owner = names[0] if len(names) > 1 else "the activation"
    terms = {
        attribute: variable(f"{owner}'s {attribute.name}", attribute.domain)
        for attribute in events.related(side.target)
        if attribute.domain
    }
    return events.given(side.target, terms)
