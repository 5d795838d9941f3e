"""What sets a rule off: the left side of its `->`, or a template's activation."""

from __future__ import annotations

from typing import NamedTuple

from ltlf_ls.analysis.facts import Path
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, make


class Trigger(NamedTuple):
    sources: list[Place]
    """Any one of these subformulas sets the rule off."""
    goal: Formula
    """Holds on the traces where that happens."""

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
        elif sources := [place.children[index] for index in _activations(node)]:
            goal = sources[0].formula if len(sources) == 1 else make(Op.OR, *node.args)
            anywhere = always or node.op is Op.TEMPLATE
            found.append(Trigger(sources, eventually(goal) if anywhere else goal))
    return found


def eventually(formula: Formula) -> Formula:
    return make(Op.EVENTUALLY, formula)


def _activations(node: Formula) -> tuple[int, ...]:
    if node.op is Op.IMPLIES:
        # `a -> false` is a way to say "never a", and `true -> b` has no trigger to speak of.
        return () if node.args[1] is FALSE or node.args[0] is TRUE else (0,)
    if node.op is Op.TEMPLATE:
        return next((args for end, args in _ACTIVATIONS.items() if node.name.endswith(end)), ())
    return ()
