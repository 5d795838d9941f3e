"""Declare constraints with conditions on their events' attributes and times.

Most are plain templates whose arguments test one event. The others are `Op.CONDITIONED` nodes,
which `event_formulas.py` builds. This module says what such a node means on a trace.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from typing import Any, Literal, NamedTuple

from ltlf_ls.logic.build import joined_by, replaced
from ltlf_ls.logic.evaluate_terms import OPERATIONS, UnknownValueError
from ltlf_ls.logic.formula import Domain, Formula, Op, atom_names, make, pack, subformulas, unpack
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.logic.terms import allows, number, value_of, variable
from ltlf_ls.logic.trace import Trace, Value, values_at

GAP = variable("seconds since last event", Domain("real", 0))
"""Time, as a trace holds it. At the first step it means nothing."""

UNITS = {"d": 86400, "h": 3600, "m": 60, "s": 1}

_UNNAMED = "(other"
AT_ONE_EVENT: dict[Op, Callable[..., Any]] = OPERATIONS | {
    Op.ATOM: lambda: True,
    Op.TRUE: lambda: True,
    Op.FALSE: lambda: False,
    Op.NOT: lambda truth: not truth,
    Op.AND: lambda *truths: all(truths),
    Op.OR: lambda *truths: any(truths),
    Op.IF: lambda truth, then, otherwise: then if truth else otherwise,
}


class Window(NamedTuple):
    """How far apart two events are, in seconds, both ends included."""

    low: Fraction
    high: Fraction

    @property
    def unit(self) -> str:
        """The longest of `UNITS` in which both ends are whole numbers, or else seconds."""
        return next((u for u, size in UNITS.items() if not any(end % size for end in self)), "s")


class Side(NamedTuple):
    """One direction of a constraint. Each formula is an activity, or `activity & condition`."""

    activation: Formula
    target: Formula
    """May hold `of_activation` terms. It is `true` for a template that has no target."""


class Constraint(NamedTuple):
    template: str
    sides: tuple[Side, ...]
    """One for each of `activating(template)`."""
    window: Window | None = None
    """From activation to target. Without a target, from the first event to the activation."""
    times: int = 1
    """The template's count."""


class Relation(NamedTuple):
    """Where a template of one direction looks for a target, and whether it wants one."""

    looks: Literal["after", "before", "anywhere"]
    reach: Literal["any", "alternate", "chain"]
    wanted: bool


RELATIONS = {
    "RespondedExistence": Relation("anywhere", "any", True),
    "Response": Relation("after", "any", True),
    "AlternateResponse": Relation("after", "alternate", True),
    "ChainResponse": Relation("after", "chain", True),
    "Precedence": Relation("before", "any", True),
    "AlternatePrecedence": Relation("before", "alternate", True),
    "ChainPrecedence": Relation("before", "chain", True),
    "NotRespondedExistence": Relation("anywhere", "any", False),
    "NotResponse": Relation("after", "any", False),
    "NotChainResponse": Relation("after", "chain", False),
    "NotPrecedence": Relation("before", "any", False),
    "NotChainPrecedence": Relation("before", "chain", False),
}


def directions(template: str) -> tuple[str, ...]:
    """The keys of `RELATIONS` that it is made of. None if it has no target."""
    if template.endswith("Succession"):
        kind = template.removesuffix("Succession")
        return f"{kind}Response", f"{kind}Precedence"
    if template.endswith("CoExistence"):
        return (template.replace("Co", "Responded"),) * 2
    return (template,) if template in RELATIONS else ()


def activating(template: str) -> tuple[int, ...]:
    """The arguments that the activation condition is asked of."""
    if template in RELATIONS:
        return (1,) if RELATIONS[template].looks == "before" else (0,)
    return tuple(range(TEMPLATES[template].arity))


def in_order(name: str, activation: Formula, target: Formula) -> tuple[Formula, Formula]:
    """As the arguments of one of `RELATIONS`."""
    return (target, activation) if RELATIONS[name].looks == "before" else (activation, target)


def of_activation(attribute: Formula) -> Formula:
    """In a target's condition: the value that the attribute had at the activation."""
    return make(Op.FUNCTION, attribute, name="A")


def related(target: Formula) -> list[Formula]:
    """The attributes of the activation that a target's condition asks for."""
    return [node.args[0] for node in subformulas([target]) if node.op is Op.FUNCTION]


def given(target: Formula, terms: Mapping[Formula, Formula]) -> Formula:
    """A target's condition with a term in the place of each attribute of the activation."""
    return replaced([target], {of_activation(name): term for name, term in terms.items()})[0]


def open_set(named: Iterable[str], spare: int) -> Domain:
    """For an attribute with no domain: `spare` more values stand for the endless unnamed ones."""
    unnamed = [f"{_UNNAMED} {index})" for index in range(2, spare + 1)]
    return Domain("set", values=tuple(dict.fromkeys([*named, f"{_UNNAMED})", *unnamed])))


def is_unnamed(value: str) -> bool:
    return value.startswith(_UNNAMED)


def is_open(domain: Domain) -> bool:
    return domain.kind == "set" and is_unnamed(domain.values[-1])


def packed(constraint: Constraint) -> str:
    """For a node's name: as arguments, its terms would be taken for those of a single step."""
    ends = make(Op.AND, *map(number, constraint.window or ()))
    sides = [make(Op.AND, *side) for side in constraint.sides]
    count = constraint.times, constraint.times
    return pack(make(Op.TEMPLATE, ends, *sides, name=constraint.template, bounds=count)).hex()


@lru_cache(maxsize=4096)
def constraint_of(node: Formula) -> Constraint:
    """Of an `Op.CONDITIONED` node."""
    root = unpack(bytes.fromhex(node.name))
    ends, *sides = root.args
    assert root.bounds is not None
    window = Window(*map(value_of, ends.args)) if ends.args else None
    return Constraint(root.name, tuple([Side(*s.args) for s in sides]), window, root.bounds[0])


def activation(node: Formula) -> Formula | None:
    """The events that set an `Op.CONDITIONED` node off, if its template waits for any."""
    constraint = constraint_of(node)
    if not directions(constraint.template):
        return None
    return joined_by(Op.OR, [side.activation for side in constraint.sides])


def holds(node: Formula, trace: Trace) -> bool:
    """Whether the trace satisfies an `Op.CONDITIONED` node. Raises `UnknownValueError`."""
    constraint, steps = constraint_of(node), range(len(trace))
    values = _values(node, trace)
    window = constraint.window
    gaps = [Fraction(step[GAP]) for step in values[1:]] if window else []
    times = list(accumulate(gaps, initial=Fraction(0)))

    def in_time(one: int, other: int) -> bool:
        return not window or window.low <= abs(times[one] - times[other]) <= window.high

    def meeting(event: Formula) -> Callable[[int, int], bool]:
        nodes, name = list(subformulas([event])), atom_names([event])[0]
        return lambda at, activation: (
            name in trace[at] and _test(nodes, values[at], values[activation])
        )

    tests = [meeting(side.activation) for side in constraint.sides]
    activations = [[at for at in steps if test(at, at)] for test in tests]
    names = directions(constraint.template)
    if not names:
        counted = [[at for at in found if in_time(0, at)] for found in activations]
        return occurs(constraint, counted, len(trace))
    for name, side, found in zip(names, constraint.sides, activations, strict=True):
        relation, is_target = RELATIONS[name], meeting(side.target)
        bounds = [-1, *found, len(trace)]
        for previous, at, following in zip(bounds, found, bounds[2:], strict=False):
            places = target_places(relation, previous, at, following, len(trace))
            if any(is_target(it, at) and in_time(at, it) for it in places) != relation.wanted:
                return False
    return True


def _values(node: Formula, trace: Trace) -> list[dict[Formula, Value]]:
    """Of the node's variables, at each step."""
    variables = [(arg, arg.domain) for arg in node.args[2:] if arg.domain]
    steps = list(map(values_at, trace))
    for found, domain in variables:
        if not all(found.name in step and allows(domain, step[found.name]) for step in steps):
            raise UnknownValueError(f"{found.name} needs one value of its type at each step")
    return [{found: step[found.name] for found, _ in variables} for step in steps]


def _test(
    nodes: list[Formula], own: Mapping[Formula, Value], activation: Mapping[Formula, Value]
) -> bool:
    """Whether an event of the right activity meets a condition, whose parts are `nodes`."""
    found: dict[Formula, Any] = dict(own)
    for node in nodes:
        if node.op is Op.FUNCTION:
            found[node] = activation[node.args[0]]
        elif node.op in (Op.NUMBER, Op.SYMBOL):
            found[node] = value_of(node) if node.op is Op.NUMBER else node.name
        elif node.op is not Op.VARIABLE:
            found[node] = AT_ONE_EVENT[node.op](*[found[arg] for arg in node.args])
    return bool(found[nodes[-1]])


def target_places(relation: Relation, previous: int, at: int, following: int, length: int) -> range:
    """Where the target of the activation `at` may be, given the activations on either side."""
    match relation.looks, relation.reach:
        case "after", "any":
            return range(at, length)
        case "after", "alternate":
            return range(at + 1, min(following + 1, length))
        case "after", "chain":
            return range(at + 1, min(at + 2, length))
        case "before", "any":
            return range(at + 1)
        case "before", "alternate":
            return range(previous + 1, at + 1)
        case "before", "chain":
            return range(max(at - 1, 0), at)
    return range(length)


def occurs(constraint: Constraint, steps: list[list[int]], length: int) -> bool:
    """A template without a target, given the steps that count for each of its arguments."""
    first, last = steps[0], steps[-1]
    return {
        "Existence": len(first) >= constraint.times,
        "Absence": len(first) < constraint.times,
        "Exactly": len(first) == constraint.times,
        "Init": 0 in first,
        "End": length - 1 in first,
        "Choice": bool(first or last),
        "ExclusiveChoice": bool(first) != bool(last),
    }[constraint.template]
