"""What a claim means, and the arithmetic of its window."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf, isfinite

from ltlf_ls.analysis.facts import Claim, Steps
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.formula import Formula, Op, make

NOW = Steps(0, 0, True)
FROM_NOW = Steps(0, inf, True)
EVERYWHERE = Steps(-inf, inf, True)

# By whether the window is `every`: the operator for one step of it, and for a stretch.
_AHEAD = {True: (Op.WEAK_NEXT, Op.ALWAYS), False: (Op.NEXT, Op.EVENTUALLY)}
_BEHIND = {True: (Op.WEAK_YESTERDAY, Op.HISTORICALLY), False: (Op.YESTERDAY, Op.ONCE)}


def formula_of(claim: Claim) -> Formula:
    """True at a step `t` exactly if the claim is."""
    state, (first, last, every) = claim
    halves = []
    if first < 0:
        halves.append(_half(state, max(-last, 0), -first, *_BEHIND[every]))
    if last > 0 or first == 0:
        halves.append(_half(state, max(first, 0), last, *_AHEAD[every]))
    return joined_by(Op.AND if every else Op.OR, halves)


def _half(state: Formula, near: float, far: float, step: Op, stretch: Op) -> Formula:
    low, high = int(near), int(far) if isfinite(far) else None
    if low == high:
        return make(step, state, bounds=(low, low)) if low else state
    return make(stretch, state, bounds=(low, high) if low or high else None)


def is_point(window: Steps) -> bool:
    return window.first == window.last


def shifted(window: Steps, steps: float) -> Steps:
    return Steps(window.first + steps, window.last + steps, window.every)


def within(outer: Steps, inner: Steps) -> Iterator[Steps]:
    """Windows in which something may hold, if it holds in `inner` as seen from `outer`."""
    if is_point(outer):
        yield shifted(inner, outer.first)
    elif is_point(inner):
        yield shifted(outer, inner.first)
    elif outer.every == inner.every:
        yield Steps(outer.first + inner.first, outer.last + inner.last, outer.every)
    elif outer.every:
        yield from (shifted(inner, end) for end in outer[:2] if isfinite(end))
    else:
        if isfinite(inner.first):
            yield shifted(outer, inner.first)
        first, last = outer.last + inner.first, outer.first + inner.last
        if first <= last and first < inf and last > -inf:
            yield Steps(first, last, True)


def subsumes(strong: Claim, weak: Claim) -> bool:
    """Whether one implies the other, going by the windows alone."""
    one, other = strong.window, weak.window
    if strong.state is not weak.state:
        return False
    if not one.every:
        return one[:2] == other[:2] if other.every and is_point(one) else _has(other, one, False)
    return _has(one, other, True) or (_has(one, NOW, True) and _has(other, NOW, False))


def _has(large: Steps, small: Steps, every: bool) -> bool:
    """Whether `large` is of that kind and covers `small`, which is too, or is a single step."""
    alike = large.every == every and (small.every == every or small is NOW)
    return alike and large.first <= small.first and small.last <= large.last


def strongest(claims: Iterable[Claim]) -> list[Claim]:
    """Without those that another subsumes."""
    kept: list[Claim] = []
    for claim in claims:
        if not any(subsumes(other, claim) for other in kept):
            kept = [other for other in kept if not subsumes(claim, other)] + [claim]
    return kept


def runs(windows: Iterable[Steps]) -> Iterator[Steps]:
    """The stretches that several of the windows make up, if something holds all through each."""
    solid = sorted(window for window in windows if window.every or is_point(window))
    merged: list[Steps] = []
    for first, last, _ in solid:
        if merged and first <= merged[-1].last + 1:
            merged[-1] = Steps(merged[-1].first, max(merged[-1].last, last), True)
        else:
            merged.append(Steps(first, last, True))
    return (run for run in merged if not any(run[:2] == window[:2] for window in solid))
