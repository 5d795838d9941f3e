"""Exceptions that let one rule give way to another: "unless alarm". `weakening` proves them.

The condition is taken from the other members: what sets them off, or what they then demand. It
goes where a rule keeps something up, as in `G[0..4](bolus | alarm)`, or into the rule's trigger,
as in `G(locked & !fire -> !open)`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from ltlf_ls.analysis.conflicts.clash import Clash
from ltlf_ls.analysis.conflicts.ladder import Ladder, only
from ltlf_ls.analysis.facts import Change
from ltlf_ls.analysis.idioms import is_literal, names_in, negation
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.triggers import Rule, rules_in
from ltlf_ls.logic.formula import Formula, Op, make, subformulas

_MOST_MEMBERS = 12
_MOST_OF_A_MEMBER = 12
_MOST_RULES = 8
"""Of one conjunct, whose conditions are looked at."""
_LARGEST_CONDITION = 12
_KEPT_UP = {Op.ALWAYS: 0, Op.UNTIL: 0, Op.WEAK_UNTIL: 0, Op.RELEASE: 1, Op.STRONG_RELEASE: 1}
"""For each operator, the operand that must hold at step after step."""
_DELAYS = (Op.NEXT, Op.WEAK_NEXT, Op.EVENTUALLY, Op.ALWAYS)


class _Conditions(NamedTuple):
    """That one conjunct offers to the others."""

    demands: list[Formula]
    """What must come about by some deadline, and so may cut short what is kept up."""
    triggers: list[Formula]
    in_force: list[Formula]
    """That the trigger held so long ago that its response is due now."""
    occasions: list[Formula]
    """What it asks for outright, as a scenario does."""


def exceptions(
    clash: Clash, guilty: Mapping[int, Sequence[Place]]
) -> Iterator[tuple[int, Place, Ladder]]:
    """For each member, likeliest first. `guilty` has its places that matter, parents first."""
    if clash.problem.exclusive:  # Declare has no way to write one.
        return
    members = clash.core[:_MOST_MEMBERS]
    offers = {member: _conditions(guilty[member]) for member in members}
    goals = [_conditions(_outermost(Place(goal))) for goal in clash.goals]

    def precedence(member: int) -> int:
        """A rule such as `G[0..4] a` is edited first if another has a deadline, else last."""
        deadline = any(offer.demands for other, offer in offers.items() if other != member)
        return (0 if deadline else 2) if _kept_up(guilty[member]) else 1

    for member in sorted(members, key=precedence):
        others = [offer for other, offer in offers.items() if other != member] + goals
        for loss, place, condition in islice(_guesses(guilty[member], others), _MOST_OF_A_MEMBER):
            joint = make(Op.OR if place.sign > 0 else Op.AND)
            yield member, place, only(loss, Change(joint, exception=condition))


def _guesses(
    guilty: Sequence[Place], others: list[_Conditions]
) -> Iterator[tuple[int, Place, Formula]]:
    demands, triggers, in_force, occasions = (
        list(dict.fromkeys(condition for offer in others for condition in offer[kind]))
        for kind in range(len(_Conditions._fields))
    )
    rules = _rules(guilty)
    own = {f for place in guilty if is_literal(place.formula) for f in _both(place.formula)}
    lasting = _kept_up(guilty)
    outset = [rule.trigger or rule.place for rule in rules[:1]]
    # Excusing a plain "never a" where another rule needs `a` leaves next to nothing of it.
    loss = 5 if rules and is_literal(rules[0].place.formula) else 1
    for places, conditions in (
        (lasting, demands + triggers),
        (outset, triggers + in_force),
        (lasting, in_force),
        (lasting or outset, occasions),
    ):
        for condition in conditions if places else ():
            if condition not in own:
                yield loss + 2 * (conditions is occasions), places[0], condition


def _kept_up(guilty: Sequence[Place]) -> list[Place]:
    """The first thing that the member keeps true for a while, if there is one."""
    inside = {rule.place for rule in rules_in(guilty[0])}
    for place in guilty:
        if place.parent in inside:
            inside.add(place)
            if place.formula.op in _KEPT_UP and place.sign > 0:
                return [place.children[_KEPT_UP[place.formula.op]]]
    return []


def _conditions(places: Sequence[Place]) -> _Conditions:
    found = _Conditions([], [], [], [])
    mattering = {place.formula for place in places}
    for rule in _rules(places)[:_MOST_RULES]:
        if rule.trigger:
            trigger, response = rule.place.formula.args
            if not _is_put_off(response):
                found.triggers.extend([*_literals(trigger), trigger])
            if response.op is Op.EVENTUALLY:
                found.demands.extend(filter(mattering.__contains__, _literals(response)))
            found.in_force.extend(_in_force(trigger, response))
    if not _rules(places):
        found.occasions.extend(_literals(places[0].formula))
    for conditions in found:
        conditions[:] = [c for c in conditions if names_in([c]) and _is_short(c)]
    return found


def _rules(places: Sequence[Place]) -> list[Rule]:
    """Those among `places` that are asked of every step, or have a trigger."""
    guilty = set(places)
    return [r for r in rules_in(places[0]) if r.place in guilty and (r.always or r.trigger)]


def _outermost(root: Place) -> list[Place]:
    places = [root]
    for place in places:
        if len(places) < 200:
            places += [child for child in place.children if child.sign]
    return places


def _literals(formula: Formula) -> list[Formula]:
    """Those that it asks for at some step or other, the positive ones first."""
    found, nodes = [], [formula]
    for node in nodes:
        if is_literal(node):
            found += [*node.args[: node.op is Op.ROSE], node]
        elif (node.op is Op.AND or node.op in _DELAYS) and len(nodes) < 200:
            nodes += node.args
    return sorted(found, key=lambda literal: literal.op is Op.NOT)


def _is_put_off(response: Formula) -> bool:
    """Whether it asks for nothing at the step of its trigger."""
    late = response.bounds[0] > 0 if response.bounds else response.op in _DELAYS[:2]
    return late and response.op in _DELAYS


def _in_force(trigger: Formula, response: Formula) -> Iterator[Formula]:
    if response.op in (Op.NEXT, Op.WEAK_NEXT):
        yield make(Op.YESTERDAY, trigger, bounds=response.bounds)
    elif response.op in (Op.EVENTUALLY, Op.ALWAYS):
        yield make(Op.ONCE, trigger, bounds=response.bounds)


def _is_short(condition: Formula) -> bool:
    return len(list(islice(subformulas([condition]), _LARGEST_CONDITION))) < _LARGEST_CONDITION


def _both(literal: Formula) -> tuple[Formula, Formula]:
    return literal, negation(literal)
