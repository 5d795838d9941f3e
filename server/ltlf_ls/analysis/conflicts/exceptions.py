"""Exceptions that let one rule give way to another: "unless alarm". `weakening` proves them.

The condition is taken from the rule that wins: what sets it off, or what its deadline demands. It
goes where the loser keeps something up, as in `G[0..4](bolus | alarm)`, or into the loser's
trigger, as in `G(locked & !fire -> !open)`.
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import islice, product
from typing import NamedTuple

from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.conflicts.ladder import Ladder, only
from ltlf_ls.analysis.conflicts.responses import Response, conditions_of, is_about, response_of
from ltlf_ls.analysis.facts import Change
from ltlf_ls.analysis.idioms import is_literal, names_in, negation
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.triggers import Rule, rules_in
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.formula import Formula, Op, make, subformulas

_MOST_MEMBERS = 12
_MOST_OF_A_MEMBER = 12
_MOST_RULES = 8
"""Of one conjunct."""
_LARGEST_CONDITION = 40
_KEPT_UP = {Op.ALWAYS: 0, Op.UNTIL: 0, Op.WEAK_UNTIL: 0, Op.RELEASE: 1, Op.STRONG_RELEASE: 1}
"""For each operator, the operand that must hold at step after step."""
_BOOLEAN = (Op.AND, Op.OR, Op.NOT, Op.IMPLIES)
_ON_THE_WAY = (Op.AND, Op.ROSE, Op.NEXT, Op.WEAK_NEXT, Op.EVENTUALLY, Op.ALWAYS)


class _Party(NamedTuple):
    """One rule of one member."""

    member: int
    rule: Rule
    conditions: list[Formula]
    response: Response

    def is_reflex(self, inputs: Container[str]) -> bool:
        """Whether inputs alone set it off."""
        return is_about(joined_by(Op.AND, self.conditions), inputs)

    def leads_to(self, other: _Party) -> bool:
        """Whether its response is a part of the other's trigger."""
        targets = _literals(self.response.target.formula)
        return other is not self and any(target in other.conditions for target in targets)


def exceptions(
    conflict: Conflict, guilty: Mapping[int, Sequence[Place]]
) -> Iterator[tuple[int, Place, Ladder]]:
    """For each member, likeliest first. `guilty` has its places that matter, parents first."""
    if conflict.problem.exclusive:  # Declare has no way to write one.
        return
    inputs = conflict.problem.inputs or ()
    rules = {m: _parties(conflict, m, guilty[m]) for m in conflict.editable[:_MOST_MEMBERS]}
    parties = [party for own in rules.values() for party in own if party.conditions]
    # A rule that only leads to another is the way to a conflict, and no side in it.
    sides = [p for p in parties if p.is_reflex(inputs) or not any(map(p.leads_to, parties))]
    scenarios = [
        *conflict.goals,
        *[conflict.roots[m].formula for m, own in rules.items() if not own],
    ]

    def reluctance(member: int) -> tuple[int, ...]:
        """A protection is the last to be edited: it answers inputs, or forbids something."""
        deadline = any(party.response.is_deadline for party in parties if party.member != member)
        kept_up = (0 if deadline else 2) if _kept_up(guilty[member]) else 1
        own = rules[member] if inputs else []
        leads = any(p not in sides and any(map(p.leads_to, parties)) for p in rules[member])
        initial = any(not party.rule.always for party in own)
        reflex = any(party.is_reflex(inputs) for party in own)
        return reflex, initial, leads, kept_up, any(forbids(p.response.target.formula) for p in own)

    for member in sorted(rules, key=reluctance):
        winners = [party for party in sides if party.member != member]
        winners = winners or [party for party in parties if party.member != member]
        others = [s for s in scenarios if s is not conflict.roots[member].formula]
        guesses = _guesses(
            guilty[member], rules[member], winners, [] if conflict.culprits else others
        )
        loss = _loss(rules[member][0].rule) if rules[member] and not _kept_up(guilty[member]) else 1
        fitting = (guess for guess in guesses if _is_fitting(*guess[:2]))
        for place, condition, winner in islice(fitting, _MOST_OF_A_MEMBER):
            yield (
                member,
                place,
                only(loss + 2 * (winner is None), excepting(place, condition, winner)),
            )


def excepting(place: Place, condition: Formula, winner: int | None = None) -> Change:
    return Change(make(Op.OR if place.sign > 0 else Op.AND), exception=condition, winner=winner)


def forbids(target: Formula) -> bool:
    """Whether it turns something off: `!a`, `m != on` or `x = 0`."""
    zero = target.op is Op.EQUAL and target.args[1].op is Op.NUMBER and target.args[1].name == "0"
    return zero or target.op in (Op.NOT, Op.UNEQUAL)


def _loss(rule: Rule) -> int:
    """An invariant is seldom meant to have exceptions, and of "never a" one leaves little."""
    return 1 if rule.trigger or not rule.always else 5 if is_literal(rule.place.formula) else 2


def _guesses(
    guilty: Sequence[Place], own: list[_Party], winners: list[_Party], scenarios: list[Formula]
) -> Iterator[tuple[Place, Formula, int | None]]:
    """Each place with a condition, and the member that then wins."""
    kept_up = _kept_up(guilty)
    for winner in winners if kept_up else ():
        demands = _literals(winner.response.target.formula) if winner.response.is_deadline else []
        due = winner.response.due(joined_by(Op.AND, winner.conditions), 0)
        yield from ((kept_up[0], condition, winner.member) for condition in (*demands, due))
    # A part of the winner's trigger excuses more than need be, so all of it is tried first.
    for whole, loser, winner in product((True, False), own[:1], winners):
        for place, delay in _sites(loser, winner):
            # What the loser's trigger says already need not be said again.
            known = () if place is loser.response.target else loser.conditions
            parts = [c for c in winner.conditions if winner.response.due(c, delay) not in known]
            for trigger in [joined_by(Op.AND, parts)] if whole else parts:
                yield place, winner.response.due(trigger, delay), winner.member
            if not whole and winner.response.is_deadline:
                pending = winner.response._replace(lasting=True)
                yield place, pending.due(joined_by(Op.AND, winner.conditions), 0), winner.member
    for place in [*kept_up, *[party.rule.trigger or party.rule.place for party in own]][:1]:
        yield from ((place, fact, None) for formula in scenarios for fact in _literals(formula))


def _sites(loser: _Party, winner: _Party) -> Iterator[tuple[Place, int]]:
    """Where an exception can go, and how many steps before the loser's response that is."""
    known_in_time = winner.response.last is None or winner.response.last >= loser.response.first
    if known_in_time:
        yield loser.rule.trigger or loser.rule.place, loser.response.first
    if not known_in_time or loser.response.is_deadline:
        yield loser.response.target, 0


def _parties(conflict: Conflict, member: int, guilty: Sequence[Place]) -> list[_Party]:
    """Its rules that matter. In a conflict, `F a` or a bare `a` is a scenario."""
    places, inputs = set(guilty), conflict.problem.inputs or ()
    rules = (rule for rule in rules_in(guilty[0]) if rule.place in places)
    return [
        _Party(member, rule, conditions_of(rule, inputs), response_of(rule, places))
        for rule in islice(rules, _MOST_RULES)
        if rule.always or rule.trigger or conflict.culprits
    ]


def _kept_up(guilty: Sequence[Place]) -> list[Place]:
    """The first thing that the member keeps true for a while, if there is one."""
    inside = {rule.place for rule in rules_in(guilty[0])}
    for place in guilty:
        if place.parent in inside:
            inside.add(place)
            if place.formula.op in _KEPT_UP and place.sign > 0:
                return [place.children[_KEPT_UP[place.formula.op]]]
    return []


def _literals(formula: Formula) -> list[Formula]:
    """Those that it asks for at some step or other, the positive ones first."""
    nodes = [formula]
    for node in islice(nodes, _LARGEST_CONDITION):
        nodes += node.args if node.op in _ON_THE_WAY else ()
    found = [node for node in nodes if is_literal(node) and node.op is not Op.ROSE]
    return sorted(found, key=lambda literal: literal.op is Op.NOT)


def _is_fitting(place: Place, condition: Formula) -> bool:
    """Whether it is short, and not something that the rule says of the same step already."""
    while place.parent and place.parent.formula.op in _BOOLEAN:
        place = place.parent
    beside = [place.formula]
    for node in islice(beside, _LARGEST_CONDITION):
        beside += node.args if node.op in _BOOLEAN else ()
    size = len(list(islice(subformulas([condition]), _LARGEST_CONDITION)))
    is_new = condition not in beside and negation(condition) not in beside
    return is_new and size < _LARGEST_CONDITION and bool(names_in([condition]))
