"""What sets a rule off: the left side of its `->`, or a template's activation."""

from __future__ import annotations

from typing import NamedTuple

from ltlf_ls.analysis.facts import Path
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.logic.events import activation
from ltlf_ls.logic.formula import FALSE, LAST, TRUE, Formula, Op, make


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


# By how a template's name ends: the arguments that activate it.
_ACTIVATIONS = {
    "Response": (0,),
    "RespondedExistence": (0,),
    "Precedence": (1,),
    "Succession": (0, 1),
    "CoExistence": (0, 1),
}


def triggers(formula: Formula) -> list[Trigger]:
    """Of the rules that `formula` states outright: those under nothing but `G` and `&`."""
    found = []
    places = [(Place(formula), False)]
    for place, always in places:
        node = place.formula
        if node.op is Op.AND or (node.op is Op.ALWAYS and not node.bounds):
            places += [(child, always or node.op is Op.ALWAYS) for child in place.children]
        elif node.op is Op.RELEASE and not node.bounds and node.args[0] in (LAST, FALSE):
            places.append((place.children[1], True))
        elif node.op is Op.CONDITIONED:
            if events := activation(node):
                found.append(Trigger(place, [place], events, True))
        elif sources := [place.children[index] for index in _activations(node)]:
            condition = sources[0].formula if len(sources) == 1 else make(Op.OR, *node.args)
            found.append(Trigger(place, sources, condition, always or node.op is Op.TEMPLATE))
    return found


def eventually(formula: Formula) -> Formula:
    return make(Op.EVENTUALLY, formula)


def _activations(node: Formula) -> tuple[int, ...]:
    if node.op is Op.IMPLIES:
        # `a -> false` is a way to say "never a", and a constant is no trigger to speak of.
        return () if node.args[1] is FALSE or node.args[0] in (TRUE, FALSE) else (0,)
    if node.op is Op.TEMPLATE:
        return next((args for end, args in _ACTIVATIONS.items() if node.name.endswith(end)), ())
    return ()
