"""The small edits that may weaken a formula. Only guesses: `weakening` proves them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from ltlf_ls.analysis.conflicts.condition_weakenings import condition_ladders, windows_of
from ltlf_ls.analysis.conflicts.ladder import Ladder, only
from ltlf_ls.analysis.facts import Change
from ltlf_ls.analysis.idioms import negation, strong, window_of_strong
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.events import Window, constraint_of
from ltlf_ls.logic.formula import Bounds, Formula, Op, make, subformulas
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.logic.terms import number, value_of, variables_in


class Scale(NamedTuple):
    """How far it makes sense to move a number, going by the others in the conflict."""

    steps: int = 32
    """For a bound or a count."""
    amount: Fraction = Fraction(32)
    """For a threshold."""
    unit: Fraction = Fraction(1)
    """The last decimal place that any of the numbers has."""
    windows: tuple[Window, ...] = ()
    """Declare's time windows."""


_WEAK_FORM = {
    Op.NEXT: Op.WEAK_NEXT,
    Op.UNTIL: Op.WEAK_UNTIL,
    Op.STRONG_RELEASE: Op.RELEASE,
    Op.YESTERDAY: Op.WEAK_YESTERDAY,
}
_STRONG_FORM = {weak: strong for strong, weak in _WEAK_FORM.items()}
_LOOSER = {
    Op.NEXT: Op.EVENTUALLY,
    Op.YESTERDAY: Op.ONCE,
    Op.IFF: Op.IMPLIES,
    Op.XOR: Op.OR,
    Op.EXACTLY_ONE: Op.AT_MOST_ONE,
}
_SOME_STEP = (Op.EVENTUALLY, Op.ONCE, Op.UNTIL, Op.SINCE)
_EVERY_STEP = (Op.ALWAYS, Op.HISTORICALLY, Op.RELEASE, Op.TRIGGERED)
_LENIENT = {Op.LESS: Op.AT_MOST, Op.GREATER: Op.AT_LEAST}
_STRICT = {lenient: strict for strict, lenient in _LENIENT.items()}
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
_MOST_DECIMALS = 6


def scale_of(formulas: Sequence[Formula]) -> Scale:
    nodes, least = list(subformulas(formulas)), Scale()
    bounds = [end for node in nodes for end in node.bounds or () if end]
    numbers = [abs(value_of(node)) for node in nodes if node.op is Op.NUMBER]
    units = (Fraction(1, 10**places) for places in range(_MOST_DECIMALS + 1))
    unit = next((u for u in units if not any(value % u for value in numbers)), Fraction(1, 100))
    steps = max(least.steps, 2 * max(bounds, default=0))
    return Scale(steps, least.amount + 4 * sum(numbers), unit, windows_of(formulas))


def ladders(place: Place, scale: Scale, exclusive: bool = False) -> Iterator[Ladder]:
    """For a place whose sign is not 0. Under a negation, the subformula is made stronger."""
    node, weaker = place.formula, place.sign > 0
    if window := window_of_strong(node):
        yield from _strong_windows(window) if weaker else ()
        return
    if place.parent and window_of_strong(place.parent.formula):  # Its halves have one text.
        return
    op = (_WEAK_FORM if weaker else _STRONG_FORM).get(node.op)
    if op and (len(node.args) == 1 or not node.bounds):
        yield only(0, Change(make(op, *node.args, bounds=node.bounds)))
    if node.bounds and node.op in _SOME_STEP + _EVERY_STEP:
        yield from _windows(node, *node.bounds, (node.op in _SOME_STEP) == weaker, scale.steps)
    if node.op in _LENIENT or node.op in _STRICT:
        yield from _thresholds(node, weaker, scale)
    if node.op is (Op.AND if weaker else Op.OR) and len(node.args) > 1:
        for child in place.children:
            if not is_activity_of_condition(child, exclusive):
                yield only(4, Change(node, dropped=child.index))
    if not weaker:
        return
    if node.op is Op.CONDITIONED:
        names = _TEMPLATES.get(constraint_of(node).template, "").split()
        unswapped = [name for name in names if name in TEMPLATES]
        yield from condition_ladders(node, unswapped, scale.windows)
    if node.op is Op.TEMPLATE:
        yield from _templates(node, scale.steps)
    if op := _LOOSER.get(node.op):
        yield only(2, Change(make(op, *node.args)))
    if node.op is Op.IFF:
        yield only(2, Change(make(Op.IMPLIES, *node.args[::-1]), swapped=True))
    # With its outermost G made an F, next to nothing would be left of a rule.
    if (op := _SOMETIMES.get(node.op)) and place.parent and place.parent.formula.op is not Op.AND:
        yield only(5, Change(make(op, *node.args)))


def is_activity_of_condition(place: Place, exclusive: bool) -> bool:
    """A Declare condition is joined to its activity by an `&` that is not in the text."""
    joined = place.parent is not None and place.parent.formula.op is Op.AND
    return exclusive and joined and place.formula.op is Op.ATOM


def applied(change: Change, node: Formula) -> Formula:
    """What the same edit to its text makes of `node`, which may have other operands."""
    new, args = change.formula, list(node.args)
    if node.op is Op.CONDITIONED:
        return new
    if change.delayed:
        return new.with_args([node])
    if change.dropped is not None:
        return joined_by(node.op, [arg for at, arg in enumerate(args) if at != change.dropped])
    if change.exception:
        condition = change.exception if new.op is Op.OR else negation(change.exception)
        return make(new.op, *(args if node.op is new.op else [node]), condition)
    if window := window_of_strong(node):
        moved = (window_of_strong(new) or new).with_args(window.args)
        return strong(moved) if new.op is Op.AND else moved
    if change.threshold is not None:
        args[change.threshold] = new.args[change.threshold]
    return new.with_args(args[::-1] if change.swapped else args)


def _windows(
    node: Formula,
    low: int,
    high: int | None,
    widen: bool,
    reach: int,
    finish: Callable[[Formula], Formula] = lambda window: window,
) -> Iterator[Ladder]:
    def ladder(rungs: int, window: Callable[[int], Bounds | None]) -> Iterator[Ladder]:
        def rung(index: int) -> Change:
            return Change(finish(make(node.op, *node.args, bounds=window(index + 1))))

        if rungs:
            yield Ladder(1, rungs, rung)

    if widen and high is not None:
        yield from ladder(reach + 1, lambda move: (low, high + move) if move <= reach else None)
    if widen:
        yield from ladder(low, lambda move: (low - move, high))
    elif high is None:
        yield from ladder(reach, lambda move: (low + move, None))
    else:
        yield from ladder(high - low, lambda move: (low, high - move))
        yield from ladder(high - low, lambda move: (low + move, high))


def _strong_windows(window: Formula) -> Iterator[Ladder]:
    """`G[1..3!]` loses its `!`, or some of its steps."""
    assert window.bounds
    yield only(0, Change(window))
    yield from _windows(window, *window.bounds, widen=False, reach=0, finish=strong)


def _thresholds(node: Formula, weaker: bool, scale: Scale) -> Iterator[Ladder]:
    """A real threshold first gains or loses its own value, as from `x > 3` to `x >= 3`."""
    sides = [at for at, arg in enumerate(node.args) if arg.op is Op.NUMBER]
    if len(sides) != 1:
        return
    side, value = sides[0], value_of(node.args[sides[0]])
    whole = all(domain.kind == "int" for domain in variables_in([node]).values())
    unit = Fraction(1) if whole and node.args[1 - side].op is Op.VARIABLE else scale.unit
    upwards = ((node.op in (Op.LESS, Op.AT_MOST)) == (side == 1)) == weaker
    start = (floor if upwards else ceil)(value / unit) * unit
    relaxed = None if whole else (_LENIENT if weaker else _STRICT).get(node.op)

    def rung(index: int) -> Change:
        move = index + (relaxed is None)
        if relaxed and not move:
            return Change(make(relaxed, *node.args))
        args = list(node.args)
        args[side] = number(start + (move if upwards else -move) * unit)
        return Change(node.with_args(args), threshold=side)

    yield Ladder(1, ceil(scale.amount / unit), rung)


def _templates(node: Formula, reach: int) -> Iterator[Ladder]:
    for rank, name in enumerate(_TEMPLATES.get(node.name, "").split()):
        swapped = name.startswith("~")
        call = TEMPLATES[name.lstrip("~")](*(node.args[::-1] if swapped else node.args))
        yield only(2 if rank < 2 else 3, Change(call, swapped))
    if node.bounds:
        count, exact = node.bounds[0], node.name == "Exactly"
        if (exact or node.name == "Existence") and count + exact > 1:
            yield _counts(node, "Existence", range(count - 1 + exact, 0, -1))
        if exact or node.name == "Absence":
            yield _counts(node, "Absence", range(count + 1, count + 1 + reach))


def _counts(node: Formula, name: str, counts: range) -> Ladder:
    return Ladder(1, len(counts), lambda n: Change(TEMPLATES[name](*node.args, count=counts[n])))
