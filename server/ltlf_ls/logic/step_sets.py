"""The Boolean and temporal operators, on all steps at once.

A set of steps is an integer, the first step its top bit. Several traces may lie end to end in it.
Like `evaluate.py`, this shares no code with the solvers.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from operator import and_, or_

from ltlf_ls.logic.formula import Bounds, Formula, Op, subformulas
from ltlf_ls.logic.sugar import is_sugar, unfold

_PAST = {
    Op.YESTERDAY: Op.NEXT,
    Op.WEAK_YESTERDAY: Op.WEAK_NEXT,
    Op.ONCE: Op.EVENTUALLY,
    Op.HISTORICALLY: Op.ALWAYS,
    Op.SINCE: Op.UNTIL,
    Op.TRIGGERED: Op.RELEASE,
}
_WEAK = frozenset([Op.WEAK_NEXT, Op.ALWAYS, Op.RELEASE, Op.WEAK_UNTIL])
_FUTURE = _WEAK | {Op.NEXT, Op.EVENTUALLY, Op.UNTIL, Op.STRONG_RELEASE}
_REVERSED_BITS = bytes([int(f"{byte:08b}"[::-1], 2) for byte in range(256)])


class StepSets:
    """Where formulas hold, in Kleene's three values: at each step true, false or unsure."""

    def __init__(self, length: int, first: int = 0, ongoing: bool = False) -> None:
        """`first` has the first step of each trace, if there are several.

        With `ongoing`, each trace may end where it does or go on in any way.
        """
        self.length = length
        self.every = (1 << length) - 1
        self.first = first or 1 << (length - 1)
        self._last = self.first << 1 & self.every | 1
        self._open_ends = self._last if ongoing else 0
        self._steps: dict[Formula, int] = {}
        """Where each formula surely holds."""
        self._unsure: dict[Formula, int] = {}
        """Where the truth of a formula depends on something unknown, if anywhere."""

    def assume(self, truths: Mapping[Formula, tuple[int, int]]) -> None:
        """Takes where some atoms and comparisons hold, and where they are unsure."""
        for formula, (steps, unsure) in truths.items():
            self._steps[formula] = steps
            if unsure:
                self._unsure[formula] = unsure

    def where(self, formula: Formula) -> int:
        """The steps at which it surely holds."""
        if formula not in self._steps:
            for node in subformulas([formula], skip=self._steps):
                self._steps[node], unsure = self._decide(node)
                if unsure:
                    self._unsure[node] = unsure
        return self._steps[formula]

    def unsure(self, formula: Formula) -> int:
        self.where(formula)
        return self._unsure.get(formula, 0)

    def fails(self, formula: Formula) -> int:
        """The steps at which it is surely false."""
        return self.every ^ (self.where(formula) | self.unsure(formula))

    def _decide(self, node: Formula) -> tuple[int, int]:
        """Where it holds and where it is unsure. Its arguments are done."""
        if is_sugar(node) and node.op not in _FUTURE and node.op not in _PAST:
            plain = unfold(node)  # Its arguments are done too, so this goes only one call deep.
            return self.where(plain), self._unsure.get(plain, 0)
        if self._open_ends or (self._unsure and any(arg in self._unsure for arg in node.args)):
            return self._apply_unsure(node)
        return self._apply(node, [self._steps[arg] for arg in node.args]), 0

    def _apply_unsure(self, node: Formula) -> tuple[int, int]:
        """Where it holds if all that is unsure goes against it, and where else it might."""
        worst = [self._steps[arg] for arg in node.args]
        doubts = [self._unsure.get(arg, 0) for arg in node.args]
        if node.op in (Op.IFF, Op.XOR):
            unsure = doubts[0] | doubts[1]
            return self._apply(node, worst) & ~unsure, unsure
        best = list(map(or_, worst, doubts))
        if node.op in (Op.NOT, Op.IMPLIES):
            worst[0], best[0] = best[0], worst[0]
        steps, possible = self._apply(node, worst), self._apply(node, best)
        if node.op is Op.LAST:
            steps &= ~self._open_ends
        elif node.op in _WEAK:
            steps &= ~self._unfinished(node, worst)
        elif node.op in _FUTURE:
            possible |= self._unfinished(node, best)
        return steps, possible ^ steps

    def _apply(self, node: Formula, args: list[int]) -> int:
        every = self.every
        match node.op:
            case Op.NOT:
                return every ^ args[0]
            case Op.AND:
                return reduce(and_, args, every)
            case Op.OR:
                return reduce(or_, args, 0)
            case Op.IMPLIES:
                return (every ^ args[0]) | args[1]
            case op if op in _FUTURE:
                return self._look_ahead(op, node.bounds, args, self._last)
            case op if op in _PAST:
                mirrored, last = list(map(self._mirror, args)), self._mirror(self.first)
                return self._mirror(self._look_ahead(_PAST[op], node.bounds, mirrored, last))
            case Op.XOR:
                return args[0] ^ args[1]
            case Op.IFF:
                return every ^ args[0] ^ args[1]
            case Op.TRUE:
                return every
            case Op.FALSE:
                return 0
            case Op.LAST:
                return self._last
        raise AssertionError(node.op)

    def _look_ahead(self, op: Op, bounds: Bounds | None, args: list[int], last: int) -> int:
        meanwhile, goal = self._as_until(op, args)
        go_on = meanwhile & (self.every ^ last)
        if bounds:
            steps = _until_within(go_on, goal, *bounds)
        elif op is Op.NEXT or op is Op.WEAK_NEXT:
            steps = go_on & goal << 1
        else:
            steps = _until(go_on, goal)
        return self.every ^ steps if op in _WEAK else steps

    def _unfinished(self, node: Formula, args: list[int]) -> int:
        """The steps from which a future operator is still looking when an ongoing trace stops."""
        _, high = node.bounds or (0, 1 if node.op in (Op.NEXT, Op.WEAK_NEXT) else None)
        if not self._open_ends or high == 0:
            return 0
        meanwhile, _ = self._as_until(node.op, args)
        go_on, stopped = meanwhile & (self.every ^ self._last), meanwhile & self._open_ends
        return _until_within(go_on, stopped, 0, high and high - 1)

    def _as_until(self, op: Op, args: list[int]) -> tuple[int, int]:
        """The two sides of the `U` that a future operator is, or that a weak one negates."""
        every, a, b = self.every, args[0], args[-1]
        match op:
            case Op.ALWAYS | Op.WEAK_NEXT:
                return every, every ^ a
            case Op.EVENTUALLY | Op.NEXT:
                return every, a
            case Op.UNTIL:
                return a, b
            case Op.RELEASE:
                return every ^ a, every ^ b
            case Op.WEAK_UNTIL:
                return every ^ b, every ^ (a | b)
        return b, a & b

    def _mirror(self, steps: int) -> int:
        size = (self.length + 7) // 8
        flipped = steps.to_bytes(size, "big").translate(_REVERSED_BITS)
        return int.from_bytes(flipped, "little") >> (8 * size - self.length)


def _until(a: int, b: int) -> int:
    """The carry of an addition runs from each `b` back through the `a` steps before it."""
    either = a | b
    return ((either + b) ^ either) & either | b


def _until_within(a: int, b: int, low: int, high: int | None) -> int:
    found = _until(a, b) if high is None else _scan(a, b, high - low + 1)[0]
    return _scan(a, 0, low)[1] & found << low


def _scan(a: int, b: int, count: int) -> tuple[int, int]:
    """Of the `count` steps from each: whether `a` leads to a `b` in them, and whether all are `a`.

    Each round doubles the number of steps that `a` and `b` stand for.
    """
    found, throughout, done, span = 0, -1, 0, 1
    while count:
        if count & 1:
            found |= throughout & b << done
            throughout &= a << done
            done += span
        a, b = a & a << span, b | a & b << span
        count, span = count >> 1, 2 * span
    return found, throughout
