"""A conjunct cut into rules, and the demands that can be read off a rule's shape."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from math import inf
from typing import NamedTuple

from ltlf_ls.analysis.conflicts.argument.claims import FROM_NOW, NOW, is_point, within
from ltlf_ls.analysis.facts import Claim, Steps
from ltlf_ls.analysis.idioms import idiomatic, is_literal, negation
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.triggers import rules_in
from ltlf_ls.logic.build import joined_by, rebuilt
from ltlf_ls.logic.formula import FALSE, LAST, TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.operators import FUTURE, PAST, STEPS
from ltlf_ls.logic.sugar import unfold
from ltlf_ls.logic.terms import COMPARISONS, TERMS

_MOST_VISITS = 400
_LARGEST_STATE = 16
_SO_FAR = Steps(-inf, 0, False)
# Which way each prefix operator looks, and whether it speaks of every step there.
_PREFIXES = {
    Op.NEXT: (1, False),
    Op.WEAK_NEXT: (1, True),
    Op.EVENTUALLY: (1, False),
    Op.ALWAYS: (1, True),
    Op.YESTERDAY: (-1, False),
    Op.WEAK_YESTERDAY: (-1, True),
    Op.ONCE: (-1, False),
    Op.HISTORICALLY: (-1, True),
}
_TEMPORAL = FUTURE | PAST | {Op.TEMPLATE, Op.CONDITIONED}


class Demand(NamedTuple):
    """What a rule may ask for, counted from the step at which the rule is read."""

    claim: Claim
    backwards: bool
    """It only follows by contraposition: the rule's trigger must not hold."""


def rules_of(conjunct: Formula) -> list[Formula]:
    """Formulas that it implies, and that say all that it does unless it is `CONDITIONED`."""
    root = Place(rebuilt([conjunct], idiomatic)[0])
    return list(dict.fromkeys(rule.formula for rule in rules_in(root, _opened)))


def _opened(node: Formula) -> Formula:
    """A template as it is defined, and `!F a` as `G !a`."""
    if node.op is Op.NOT and (inner := node.args[0]).op is Op.EVENTUALLY and not inner.bounds:
        return make(Op.ALWAYS, negation(inner.args[0]))
    return unfold(node) if node.op is Op.TEMPLATE else node


def rejoined(rules: Sequence[Formula]) -> list[Formula]:
    """Of one conjunct, those that are better read together, as one.

    These are the limits on what any step may look like, and all that is asked of the first.
    """
    limits = {rule: body for rule in rules if (body := _body(rule)) and is_state(body)}
    outset = [rule for rule in rules if not _body(rule) and not occasion_of(rule)]
    joint = [make(Op.ALWAYS, joined_by(Op.AND, limits.values()))] if limits else []
    joint += [joined_by(Op.AND, outset)] if outset else []
    return joint + [rule for rule in rules if rule not in limits and rule not in outset]


def is_read_once(rule: Formula) -> bool:
    """Whether it speaks from the first step only."""
    return _body(rule) is None


def _body(rule: Formula) -> Formula | None:
    """What it asks of every step, if it has that form."""
    return rule.args[0] if rule.op is Op.ALWAYS and not rule.bounds else None


def occasion_of(rule: Formula) -> Formula | None:
    """What the rule says will hold at some step, if it has that form."""
    if rule.op in (Op.EVENTUALLY, Op.UNTIL):
        return rule.args[-1]
    if rule.op is Op.NOT and rule.args[0].op is Op.ALWAYS:
        return negation(rule.args[0].args[0])
    return make(Op.AND, *rule.args) if rule.op is Op.STRONG_RELEASE else None


def plain_claim(formula: Formula) -> Claim | None:
    """The claim that means the same, if there is one."""
    if is_state(formula):
        return Claim(formula, NOW)
    if formula.op in _PREFIXES and is_state(formula.args[0]):
        return Claim(formula.args[0], _window(formula, True))
    return None


def is_state(formula: Formula) -> bool:
    """Whether it is about one step, and short enough to say."""
    if is_literal(formula):
        return True
    nodes = list(islice(subformulas([formula]), _LARGEST_STATE + 1))
    return len(nodes) <= _LARGEST_STATE and not any(node.op in _TEMPORAL for node in nodes)


def demands_of(rule: Formula) -> list[Demand]:
    """Guesses: whether the rule does ask for one depends on what else holds."""
    root = _bare(rule)
    restated = [root]  # To say a rule again is no news.
    for node in islice(restated, _MOST_VISITS):
        restated += node.args if node.op in (Op.AND, Op.NOT) else ()
    found: dict[Demand, None] = {}
    visits = [(root, True, NOW, False)]
    seen = set(visits)
    for node, positive, window, backwards in islice(visits, _MOST_VISITS):
        if node.op in TERMS:
            continue
        state = node if positive else negation(node)
        if state is make(Op.NOT, LAST):
            state, window = TRUE, next(within(window, Steps(1, 1, False)))
        whole = node not in restated and not backwards
        # An `&` that is asked of one step says no more than its operands do.
        whole = whole and not (node.op is (Op.AND if positive else Op.OR) and is_point(window))
        if is_literal(node) or (whole and is_state(node)):
            found[Demand(Claim(state, window), backwards)] = None
        for operand, sign, inner, trigger in () if is_literal(node) else _operands(node, positive):
            for moved in within(window, inner):
                visit = operand, sign, moved, backwards != trigger
                if visit not in seen:
                    seen.add(visit)
                    visits.append(visit)
    return [demand for demand in found if demand.claim.state is not FALSE]


def _operands(node: Formula, positive: bool) -> Iterator[tuple[Formula, bool, Steps, bool]]:
    """Each with whether it is wanted true, where, and whether it is a trigger."""
    op, args = node.op, node.args
    if op is Op.NOT:
        yield args[0], not positive, NOW, False
    elif op is Op.IMPLIES:
        yield args[0], not positive, NOW, positive
        yield args[1], positive, NOW, False
    elif op in (Op.IFF, Op.XOR):
        yield from ((arg, sign, NOW, False) for arg in args for sign in (True, False))
    elif op in (Op.AND, Op.OR):
        yield from ((arg, positive, NOW, False) for arg in args)
    elif op in _PREFIXES:
        yield args[0], positive, _window(node, positive), False
    elif op in FUTURE | PAST:
        yield from _binary(node, positive)
    elif op is Op.CONDITIONED:
        yield joined_by(Op.AND, map(_bare, rules_of(args[0]))), positive, NOW, False
    elif op not in COMPARISONS:
        yield unfold(node), positive, NOW, False


def _bare(rule: Formula) -> Formula:
    return _body(rule) or rule


def _binary(node: Formula, positive: bool) -> Iterator[tuple[Formula, bool, Steps, bool]]:
    low, high = node.bounds or (0, None)
    far = inf if high is None else high
    first, last = (low, far) if node.op in FUTURE else (-far, -low)
    for operand in node.args:
        for window in (NOW, Steps(first, last, False), Steps(first, last, True)):
            yield operand, positive, window, False
    if node.op in FUTURE:  # `!b W a` is also read as "where b holds, a has held".
        yield node.args[1], positive, _SO_FAR, False
        yield node.args[0], positive, Steps(-inf, 0, True), False
        yield node.args[0], positive, _SO_FAR, False


def _window(node: Formula, positive: bool) -> Steps:
    direction, every = _PREFIXES[node.op]
    low, high = node.bounds or ((1, 1) if node.op in STEPS else FROM_NOW[:2])
    ends = sorted([direction * low, direction * (inf if high is None else high)])
    window = Steps(ends[0], ends[1], every == positive)
    return NOW if is_point(window) and not window.first else window
