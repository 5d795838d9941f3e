"""The small edits that may weaken a formula. Only guesses: `weakening` proves them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ltlf_ls.analysis.facts import Change
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.logic.formula import Formula, Op, make
from ltlf_ls.logic.templates import TEMPLATES


class Ladder(NamedTuple):
    loss: int
    """How much of the requirement it gives up, from 0."""
    rungs: list[Change]
    """Each is weaker than the one before, so only the first that helps is worth offering."""


_WEAK_FORM = {
    Op.NEXT: Op.WEAK_NEXT,
    Op.UNTIL: Op.WEAK_UNTIL,
    Op.STRONG_RELEASE: Op.RELEASE,
    Op.YESTERDAY: Op.WEAK_YESTERDAY,
}
_STRONG_FORM = {weak: strong for strong, weak in _WEAK_FORM.items()}
_LOOSER = {Op.NEXT: Op.EVENTUALLY, Op.YESTERDAY: Op.ONCE, Op.IFF: Op.IMPLIES, Op.XOR: Op.OR}
_SOMETIMES = {Op.ALWAYS: Op.EVENTUALLY, Op.HISTORICALLY: Op.ONCE}
# Closest first. A name after "~" takes the arguments the other way round.
_TEMPLATES = {
    "Init": "Existence",
    "End": "Existence",
    "ExclusiveChoice": "Choice NotCoExistence",
    "CoExistence": "RespondedExistence ~RespondedExistence",
    "Response": "RespondedExistence",
    "AlternateResponse": "Response RespondedExistence",
    "ChainResponse": "AlternateResponse Response RespondedExistence",
    "Precedence": "~RespondedExistence",
    "AlternatePrecedence": "Precedence ~RespondedExistence",
    "ChainPrecedence": "AlternatePrecedence Precedence ~RespondedExistence",
    "Succession": "Response Precedence CoExistence",
    "AlternateSuccession": "Succession AlternateResponse AlternatePrecedence Response Precedence",
    "ChainSuccession": (
        "AlternateSuccession Succession ChainResponse ChainPrecedence Response Precedence"
    ),
    "NotCoExistence": "NotSuccession ~NotSuccession",
    "NotRespondedExistence": "NotResponse ~NotResponse",
    "NotResponse": "NotChainResponse",
    "NotPrecedence": "NotChainPrecedence",
    "NotSuccession": "NotChainSuccession",
}
_FURTHEST_MOVE = 32
"""Of a bound or a count."""


def ladders(place: Place) -> Iterator[Ladder]:
    """For a place whose sign is not 0. Under a negation, the subformula is made stronger."""
    node = place.formula
    if op := (_WEAK_FORM if place.sign > 0 else _STRONG_FORM).get(node.op):
        yield Ladder(0, [Change(make(op, *node.args, bounds=node.bounds))])
    if node.bounds and node.op in (Op.EVENTUALLY, Op.ALWAYS):
        yield from _windows(node, widen=(node.op is Op.EVENTUALLY) == (place.sign > 0))
    if node.op is (Op.AND if place.sign > 0 else Op.OR) and len(node.args) > 1:
        for child in place.children:
            yield Ladder(4, [Change(node, dropped=child.index)])
    if place.sign < 0:
        return
    if node.op is Op.TEMPLATE:
        yield from _templates(node)
    if op := _LOOSER.get(node.op):
        yield Ladder(2, [Change(make(op, *node.args))])
    if node.op is Op.IFF:
        yield Ladder(2, [Change(make(Op.IMPLIES, *node.args[::-1]), swapped=True)])
    # With its outermost G made an F, next to nothing would be left of a rule.
    if (op := _SOMETIMES.get(node.op)) and place.parent and place.parent.formula.op is not Op.AND:
        yield Ladder(5, [Change(make(op, *node.args))])


def completed(change: Change) -> Change:
    """Fills in what is left after a drop: doing so for every operand would cost their square."""
    if change.dropped is None:
        return change
    rest = [arg for index, arg in enumerate(change.formula.args) if index != change.dropped]
    return change._replace(formula=change.formula.with_args(rest) if len(rest) > 1 else rest[0])


def _windows(node: Formula, widen: bool) -> Iterator[Ladder]:
    assert node.bounds is not None
    low, high = node.bounds
    moves = range(1, _FURTHEST_MOVE + 1)
    if widen:
        ends = [(low, high + move) for move in moves]
        starts = [(low - move, high) for move in moves[:low]]
        yield Ladder(2, [Change(make(node.op, *node.args))])
    else:
        ends = [(low, high - move) for move in moves[: high - low]]
        starts = [(low + move, high) for move in moves[: high - low]]
    for windows in filter(None, (ends, starts)):
        yield Ladder(1, [Change(make(node.op, *node.args, bounds=window)) for window in windows])


def _templates(node: Formula) -> Iterator[Ladder]:
    for rank, name in enumerate(_TEMPLATES.get(node.name, "").split()):
        swapped = name.startswith("~")
        call = TEMPLATES[name.lstrip("~")](*(node.args[::-1] if swapped else node.args))
        yield Ladder(2 if rank < 2 else 3, [Change(call, swapped)])
    if node.bounds:
        count, exact = node.bounds[0], node.name == "Exactly"
        counts = {
            "Existence": range(count - 1 + exact, 0, -1)[:_FURTHEST_MOVE],
            "Absence": range(count + 1, count + 1 + _FURTHEST_MOVE),
        }
        for name, steps in counts.items():
            if steps and (exact or name == node.name):
                yield Ladder(1, [Change(TEMPLATES[name](*node.args, count=n)) for n in steps])
