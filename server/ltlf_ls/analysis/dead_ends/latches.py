"""The state of a circuit: latches, all false at the first step, and what they remember of the past.

`Latches.reduce` leaves a formula with no past operator. What has no future operator either is a
*gate*: a Boolean function of the atoms and the latches.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import product

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.logic.basis import Reducer
from ltlf_ls.logic.build import all_of, any_of, negated
from ltlf_ls.logic.formula import FALSE, TRUE, Bounds, Formula, Op, atom, make, subformulas
from ltlf_ls.logic.sugar import is_sugar, unfold


class TooLargeError(Exception):
    """These formulas are beyond circuits or diagrams."""


def hidden(name: str) -> Formula:
    """An atom that is no user's, since their names hold no line break."""
    return atom(f"\n{name}")


def steps_on(node: Formula, steps: int = 1) -> Formula:
    """What an `X` or a `U` leaves for later: a step on, `a U[2..5] b` is `a U[1..4] b`."""
    if node.bounds is None:
        return node.args[0] if node.op is Op.NEXT else node
    low, high = node.bounds
    return _windowed(node.op, node.args, (max(low - steps, 0), high and high - steps))


def _windowed(op: Op, operands: Iterable[Formula], bounds: Bounds | None) -> Formula:
    """With no bounds that say nothing."""
    if bounds == (0, 0):
        return [*operands][-1]
    plain = (1, 1) if op in (Op.NEXT, Op.YESTERDAY) else (0, None)
    return make(op, *operands, bounds=None if bounds == plain else bounds)


class Counter:
    """The steps since a window opened, from 1, in binary. It is 0 while none is open.

    Of several windows only one matters: the `newest`, if they hold something up, or else the
    oldest, whose deadline comes first.
    """

    def __init__(self, bits: list[Formula], newest: bool) -> None:
        self.bits = bits
        """The least significant first."""
        self.newest = newest
        self.running = any_of(bits)
        self.starts: list[Formula] = []
        """Gates, of which each opens a window."""
        self.keep = FALSE
        """The gate that keeps the window open for another step."""

    def at_most(self, steps: int) -> Formula:
        gate = TRUE
        for at, bit in enumerate(self.bits):
            gate = (any_of if steps >> at & 1 else all_of)([negated(bit), gate])
        return gate

    def next_bits(self) -> dict[Formula, list[Formula]]:
        start = any_of(self.starts)
        keep = all_of([self.keep, negated(start)]) if self.newest else self.keep
        sources, carry = {}, TRUE
        for bit in self.bits:
            sources[bit] = [all_of([keep, choice(carry, negated(bit), bit)])]
            carry = all_of([carry, bit])
        sources[self.bits[0]].append(all_of([start, negated(keep)]))
        return sources


class Latches(Reducer):
    def __init__(self) -> None:
        super().__init__()
        self.sources: dict[Formula, list[Formula]] = {}
        """A latch is true at the next step if one of its sources is true now."""
        self.feeds: dict[Formula, Formula] = {}
        """For a latch that is passed on whatever happens, the next in that delay line."""
        self.counters: list[Counter] = []
        self.memories: set[Formula] = set()
        """The latches that stand for past operators."""
        self._gates: dict[Formula, Formula] = {}
        self._futures: dict[Formula, bool] = {}
        self.started = self._previous(TRUE)

    def latch(self) -> Formula:
        if len(self.sources) == tuning.MAX_LATCHES:
            raise TooLargeError
        latch = hidden(f"latch {len(self.sources)}")
        self.sources[latch] = []
        return latch

    def counter(self, most: int, newest: bool) -> Counter:
        self.counters.append(Counter([self.latch() for _ in range(most.bit_length())], newest))
        return self.counters[-1]

    def discard(self, counter: Counter) -> None:
        """Takes back the latches that were made last."""
        self.counters.remove(counter)
        for bit in counter.bits:
            del self.sources[bit]

    def is_future(self, formula: Formula) -> bool:
        futures = self._futures
        if formula not in futures:
            for node in subformulas([formula], skip=futures):
                futures[node] = node.op in (Op.NEXT, Op.UNTIL) or any(map(futures.get, node.args))
        return futures[formula]

    def behind(self, gates: Iterable[Formula], only_past: bool = False) -> list[Formula]:
        """The atoms and latches that the gates read, and those that set these latches."""
        found: list[Formula] = []
        seen: set[Formula] = set()
        roots, followed = list(gates), self.memories if only_past else self.sources
        for root in roots:
            for node in subformulas([root], skip=seen):
                seen.add(node)
                if node.op is Op.ATOM:
                    found.append(node)
                    roots += self.sources[node] if node in followed else ()
        return found

    def apply(self, node: Formula, args: list[Formula]) -> Formula:
        """`H[0..n] a & Y[n] true`, which says that `a` has lasted, needs only one counter."""
        for at, held in enumerate(node.args if node.op is Op.AND else ()):
            low, high = held.bounds or (0, None)
            begun = make(Op.YESTERDAY, TRUE, bounds=(high, high)) if high and not low else None
            if high and held.op is Op.HISTORICALLY and begun in node.args:
                before = make(Op.YESTERDAY, held.args[0])
                args[at] = self.reduce(make(Op.HISTORICALLY, before, bounds=(0, high - 1)))
                args[node.args.index(begun)] = self.done[held.args[0]]
                break
        return super().apply(node, args)

    def all_of(self, operands: list[Formula]) -> Formula:
        return all_of(operands)

    def any_of(self, operands: list[Formula]) -> Formula:
        return any_of(operands)

    def other(self, node: Formula, args: list[Formula]) -> Formula:
        return self.reduce(unfold(node)) if is_sugar(node) else node

    def temporal(self, op: Op, operands: list[Formula], bounds: Bounds | None) -> Formula:
        if op is Op.UNTIL and operands[0] is make(Op.NEXT, TRUE):
            operands = [TRUE, operands[1]]  # FRET writes `G a` as `last R a`.
        node = _windowed(op, operands, bounds)
        if op in (Op.NEXT, Op.UNTIL) or bounds == (0, 0):
            return node
        if node not in self._gates:
            self._gates[node] = self._past(node)
        return self._gates[node]

    def _past(self, node: Formula) -> Formula:
        hold, trigger = node.args[0], node.args[-1]
        if node.bounds is None:
            return self._plain(node)
        low, high = node.bounds
        if self.is_future(node) or (node.op is Op.YESTERDAY and trigger is not TRUE):
            return self.reduce(unfold(node))
        if node.op is Op.YESTERDAY or high is None:
            # Only the oldest trigger matters, so it must not be among the last `low` steps.
            since = self.temporal(Op.SINCE, [hold, trigger], None)
            begins = all_of([trigger, negated(all_of([hold, self._previous(since)]))])
            return all_of([since, negated(self.temporal(Op.SINCE, [TRUE, begins], (0, low - 1)))])
        if low:
            recent = self.temporal(Op.SINCE, [hold, trigger], (0, high - low))
            broken = self.temporal(Op.SINCE, [TRUE, negated(hold)], (0, low - 1))
            return all_of([negated(broken), self.temporal(Op.YESTERDAY, [recent], (low, low))])
        if trigger is FALSE:
            return FALSE
        counter = self.counter(high, newest=True)
        counter.starts.append(trigger)
        counter.keep = all_of([hold, counter.running, counter.at_most(high - 1)])
        self.sources |= counter.next_bits()
        self.memories.update(counter.bits)
        return any_of([trigger, all_of([hold, counter.running])])

    def _previous(self, gate: Formula) -> Formula:
        key = make(Op.YESTERDAY, gate)
        if gate is not FALSE and key not in self._gates:
            latch = self._gates[key] = self.latch()
            self.memories.add(latch)
            self.sources[latch].append(gate)
            if gate in self.sources:
                self.feeds[gate] = latch
        return self._gates.get(key, FALSE)

    def _plain(self, node: Formula) -> Formula:
        """`Y` or `S` with no window.

        If its operands look ahead, its value a step ago depends on formulas that start now. It
        then has a latch for each way in which those can turn out.
        """
        hold, trigger = node.args[0], node.args[-1]
        if node.op is Op.SINCE and trigger in (TRUE, FALSE):
            return trigger
        ahead = self._left_for_later(node)
        cases = [
            dict(zip(ahead, values, strict=True))
            for values in product((TRUE, FALSE), repeat=len(ahead))
        ]
        if node.op is Op.YESTERDAY:
            return _table(ahead, [self._previous(self._given(case, trigger)) for case in cases])
        latches = [self.latch() for _ in cases]
        self.memories.update(latches)
        since = any_of([trigger, all_of([hold, _table(ahead, latches)])])
        for case, latch in zip(cases, latches, strict=True):
            self.sources[latch].append(gate := self._given(case, since))
            self._gates.setdefault(make(Op.YESTERDAY, gate), latch)
        return since

    def _left_for_later(self, formula: Formula) -> list[Formula]:
        """The formulas whose truth at the next step decides that of `formula` now, and theirs."""
        found = [formula] if self.is_future(formula) else []
        for root in found:
            later = [steps_on(n) for n in subformulas([root]) if n.op in (Op.NEXT, Op.UNTIL)]
            found += [node for node in dict.fromkeys(later) if node not in found]
            if len(found) > 1 + tuning.MAX_FUTURES_UNDER_PAST:
                raise TooLargeError
        return found[1:]

    def _given(self, later: Mapping[Formula, Formula], formula: Formula) -> Formula:
        """`formula` as a gate, given the truth of what it leaves for later."""
        if not later:
            return formula
        gates: dict[Formula, Formula] = {}
        for node in subformulas([formula]):
            args = [gates[arg] for arg in node.args]
            if node.op is Op.NEXT:
                gates[node] = later[steps_on(node)]
            elif node.op is Op.UNTIL:
                now = FALSE if node.bounds and node.bounds[0] else args[1]
                gates[node] = any_of([now, all_of([args[0], later[steps_on(node)]])])
            else:
                gates[node] = self.apply(node, args)
        return gates[formula]


def _table(tests: list[Formula], outcomes: list[Formula]) -> Formula:
    """The outcome that the tests select, with all true first and all false last."""
    for test in reversed(tests):
        pairs = zip(outcomes[::2], outcomes[1::2], strict=True)
        outcomes = [choice(test, then, otherwise) for then, otherwise in pairs]
    return outcomes[0]


def choice(test: Formula, then: Formula, otherwise: Formula) -> Formula:
    if then is otherwise:
        return then
    return all_of([any_of([negated(test), then]), any_of([test, otherwise])])
