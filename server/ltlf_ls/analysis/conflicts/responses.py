"""When a rule's response is due, and how another rule can tell that it is."""

from __future__ import annotations

from collections.abc import Container
from typing import NamedTuple

from ltlf_ls.analysis.idioms import at_distance, names_in, negation
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.triggers import Rule
from ltlf_ls.logic.formula import Formula, Op, subformulas

_NEXT = (Op.NEXT, Op.WEAK_NEXT)
_DELAYS = (*_NEXT, Op.EVENTUALLY, Op.ALWAYS)
_FUTURE = {*_DELAYS, Op.UNTIL, Op.WEAK_UNTIL, Op.RELEASE, Op.STRONG_RELEASE, Op.TEMPLATE}
_MOST_NODES = 200


class Response(NamedTuple):
    """A rule asks for `target` from `first` to `last` steps after its trigger."""

    target: Place
    first: int = 0
    last: int | None = 0
    lasting: bool = False
    """At each of those steps, and not just at one."""

    @property
    def is_deadline(self) -> bool:
        return self.first != self.last and not self.lasting

    def due(self, trigger: Formula, delay: int) -> Formula:
        """Holds where `trigger` makes this response due `delay` steps later."""
        first, last = self.first - delay, None if self.last is None else self.last - delay
        if last is not None and last < 0:
            return at_distance(trigger, -last, -last, past=False)
        first = max(first, 0)
        return at_distance(trigger, first, last if self.lasting else first, past=True)


def response_of(rule: Rule, guilty: Container[Place] | None = None) -> Response:
    """Of an `&` with only one `guilty` operand, that operand's."""
    place, first, last, lasting = Response(rule.response)
    while True:
        node = place.formula
        inside = [child for child in place.children if guilty is None or child in guilty]
        if node.op in _DELAYS:
            low, high = node.bounds or ((1, 1) if node.op in _NEXT else (0, None))
            first, last = first + low, None if last is None or high is None else last + high
            place, lasting = place.children[0], lasting or node.op is Op.ALWAYS
        elif node.op is Op.AND and len(inside) == 1:
            place = inside[0]
        else:
            return Response(place, first, last, lasting)


def conditions_of(rule: Rule, inputs: Container[str] = ()) -> list[Formula]:
    """The operands of its trigger that can be told at once, such as `a` in `G[0..3] a`.

    A rule whose response is an input, as in `relay -> plugged`, is read the other way round.
    """
    if not rule.trigger:
        return []
    response = rule.response.formula
    backwards = is_present(response) and is_about(response, inputs)
    found, nodes = [], [negation(response) if backwards else rule.trigger.formula]
    for node in nodes:
        starts_now = node.op is Op.ALWAYS and not (node.bounds and node.bounds[0])
        if (node.op in (Op.AND, Op.ROSE) or starts_now) and len(nodes) < _MOST_NODES:
            nodes += node.args
        elif is_present(node) and names_in([node]):
            found.append(node)
    return list(dict.fromkeys(found))


def is_present(formula: Formula) -> bool:
    """Whether it does not look ahead."""
    return not any(node.op in _FUTURE for node in subformulas([formula]))


def is_about(formula: Formula, names: Container[str]) -> bool:
    """Whether it has some of those names, and no other."""
    own = names_in([formula])
    return bool(own) and all(name in names for name in own)
