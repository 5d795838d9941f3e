"""The rules that a conjunct states, and what sets each off."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ltlf_ls.analysis.facts import Path
from ltlf_ls.analysis.idioms import at_last_step, idiomatic
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.events import activating, activation, directions
from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, make


class Rule(NamedTuple):
    """A subformula that lies under nothing but `G` and `&`."""

    place: Place
    always: bool
    """It is asked of every step, and not only of the first."""

    @property
    def formula(self) -> Formula:
        """The rule as a conjunct of its own."""
        return make(Op.ALWAYS, self.place.formula) if self.always else self.place.formula

    @property
    def trigger(self) -> Place | None:
        """The left side of its `->`."""
        return self.place.children[0] if self.place.formula.op is Op.IMPLIES else None

    @property
    def response(self) -> Place:
        """The right side of its `->`, or all of it."""
        return self.place.children[1] if self.trigger else self.place


def rules_in(root: Place, opened: Callable[[Formula], Formula] | None = None) -> Iterator[Rule]:
    """From left to right. `opened` may rewrite a would-be rule, which is then looked into."""
    stack = [Rule(root, False)]
    while stack:
        place, always = rule = stack.pop()
        node = place.formula
        if node.op is Op.AND:
            stack += [Rule(child, always) for child in reversed(place.children)]
        elif idiomatic(node).op is Op.ALWAYS and not node.bounds:
            stack.append(Rule(place.children[-1], True))
        elif (past := at_last_step(node)) and past.op is Op.HISTORICALLY and not past.bounds:
            stack.append(Rule(place.at((0, 1, 0)), True))  # ppltl's way to say `G`.
        elif opened and (inside := opened(node)) is not node:
            stack.append(Rule(Place(inside), always))
        else:
            yield rule


class Trigger(NamedTuple):
    rule: Place
    sources: list[Place]
    """Any one of these subformulas sets the rule off."""
    condition: Formula
    """That one of them holds."""
    always: bool
    """The rule looks at every step, and not only at the first."""

    @property
    def goal(self) -> Formula:
        """Holds on the traces that set the rule off."""
        return eventually(self.condition) if self.always else self.condition

    @property
    def paths(self) -> tuple[Path, ...]:
        return tuple([source.path for source in self.sources])


def triggers(formula: Formula) -> list[Trigger]:
    """Of each of its rules that has one: the left side of `->`, or a template's activation."""
    found = []
    for place, always in rules_in(Place(formula)):
        node = place.formula
        if node.op is Op.CONDITIONED:
            if events := activation(node):
                found.append(Trigger(place, [place], events, True))
        elif sources := [place.children[index] for index in _activations(node)]:
            condition = joined_by(Op.OR, [source.formula for source in sources])
            found.append(Trigger(place, sources, condition, always or node.op is Op.TEMPLATE))
    return found


def eventually(formula: Formula) -> Formula:
    return make(Op.EVENTUALLY, formula)


def _activations(node: Formula) -> tuple[int, ...]:
    if node.op is Op.IMPLIES:
        # `a -> false` is a way to say "never a", and a constant is no trigger to speak of.
        return () if node.args[1] is FALSE or node.args[0] in (TRUE, FALSE) else (0,)
    return activating(node.name) if node.op is Op.TEMPLATE and directions(node.name) else ()
