"""The claims that a rule may add to those that are known. The engine weeds out the false ones."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from math import inf, isfinite

from ltlf_ls.analysis.conflicts.argument.claims import (
    EVERYWHERE,
    FROM_NOW,
    NOW,
    is_point,
    shifted,
    within,
)
from ltlf_ls.analysis.conflicts.argument.rules import Demand, demands_of, is_read_once
from ltlf_ls.analysis.facts import Anchor, Claim, Steps
from ltlf_ls.analysis.idioms import names_in, negation
from ltlf_ls.logic.formula import LAST, TRUE, Formula, Op, subformulas
from ltlf_ls.logic.terms import COMPARISONS

_MOST_GUESSES = 400
_FEW_STEPS = 3
_LONGEST_COUNTED = 16
"""A rule about previous values is followed step by step for at most so many steps."""


class Guesser:
    """For the rules of one core."""

    def __init__(self, rules: Sequence[Formula], exclusive: bool) -> None:
        self._rules = rules
        self._exclusive = exclusive
        self._names = cache(lambda formula: frozenset(names_in([formula])))
        self._demands = cache(demands_of)

    def bears_on(self, claim: Claim, rule: Formula) -> bool:
        names = self._names(claim.state)
        rival = self._exclusive and claim.state.op is not Op.NOT
        return rival or not names or not names.isdisjoint(self._names(rule))

    def guesses(
        self, rule: Formula, known: Sequence[Claim], anchor: Anchor, thorough: bool
    ) -> list[Claim]:
        """If `thorough`, also those that need contraposition, or one activity a step."""
        demands = self._demands(rule)
        bases = [NOW]
        if anchor != "first" or not is_read_once(rule):
            bases += [EVERYWHERE, FROM_NOW, *self._bases(demands, known)]
        wanted = [d.claim for d in demands if thorough or not d.backwards]
        wanted = [claim for claim in wanted if self._matters(claim.state, rule)]
        if any(node.op is Op.PREV for node in subformulas([rule])):
            wanted += [Claim(state, NOW) for state in self._compared_elsewhere(rule)]
            bases += [Steps(0, steps, True) for steps in range(1, self._horizon() + 1)]
        found = {
            Claim(state, variant): None
            for base in dict.fromkeys(bases)
            for state, window in wanted
            for placed in within(base, window)
            for variant in _variants(placed, anchor, thorough and self._exclusive)
            if _is_worth_saying(state, variant)
        }
        return list(islice(found, _MOST_GUESSES))

    def _bases(self, demands: Sequence[Demand], known: Sequence[Claim]) -> Iterator[Steps]:
        """The steps at which to read the rule, so that it meets a known claim."""
        for (state, window), _ in demands:
            for claim in known if is_point(window) else ():
                if not self._names(state).isdisjoint(self._names(claim.state)):
                    yield shifted(claim.window, -window.first)

    def _matters(self, state: Formula, rule: Formula) -> bool:
        """Whether another rule could make use of it."""
        others = [other for other in self._rules if other is not rule]
        return not others or any(self.bears_on(Claim(state, NOW), other) for other in others)

    def _compared_elsewhere(self, rule: Formula) -> Iterator[Formula]:
        for node in subformulas(self._rules):
            simple = node.op in COMPARISONS and not any(arg.args for arg in node.args)
            if simple and self._names(node) <= self._names(rule):
                yield from (node, negation(node))

    def _horizon(self) -> int:
        ends = (d.claim.window.last for rule in self._rules for d in self._demands(rule))
        return min(int(max(filter(isfinite, ends), default=0)), _LONGEST_COUNTED)


def _variants(window: Steps, anchor: Anchor, exclusive: bool) -> Iterator[Steps]:
    first, last, every = window
    variants = [window]
    if is_point(window):
        variants += [Steps(first, last, not every), Steps(first, inf, True)]
    elif not every:
        if isfinite(first) != isfinite(last):
            variants.append(Steps(-inf, inf, False))
        if exclusive:  # A response cannot share the step of its activation.
            variants += [Steps(first + 1, last, False), Steps(first, last - 1, False)]
    for variant in variants:
        if clipped := _clipped(variant, anchor):
            yield clipped


def _is_worth_saying(state: Formula, window: Steps) -> bool:
    """Of the trace's length, only that it has a given step, or where it ends."""
    if state is TRUE:
        return is_point(window) and not window.every
    return state is not LAST or is_point(window) or not window.every


def _clipped(window: Steps, anchor: Anchor) -> Steps | None:
    """Without the steps before the first or after the last, unless it demands one of those."""
    first, last, every = window
    if anchor == "first" and (every or last >= 0):
        first = max(first, 0)
    if anchor == "last" and (every or first <= 0):
        last = min(last, 0)
    if first > last:
        return None
    return NOW if first == last == 0 else Steps(first, last, every)


def narrower(claim: Claim) -> list[Claim]:
    """For a claim about some step of a window: the same, with fewer steps to choose from."""
    first, last, every = claim.window
    if every or claim.state is LAST:
        return []
    cuts = range(1, 1 + int(last - first if last - first <= _LONGEST_COUNTED else _FEW_STEPS))
    windows = [Steps(first + cut, last, False) for cut in cuts if isfinite(first)]
    windows += [Steps(first, last - cut, False) for cut in cuts if isfinite(last)]
    return [Claim(claim.state, NOW if window[:2] == (0, 0) else window) for window in windows]
