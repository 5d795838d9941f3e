"""Boolean temporal formulas as a circuit that watches a trace, step by step.

Besides those that remember the past, it has latches that say what is owed: each stands for a
clause of formulas, of which one must hold from this step on. So the circuit never guesses. This is
the universal automaton of Kupferman and Vardi, "Safraless Decision Procedures" (2005). A clause
with a window has a counter in place of a latch for each step.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from math import inf
from typing import Literal, NamedTuple

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.latches import (
    Counter,
    Latches,
    TooLargeError,
    choice,
    hidden,
    steps_on,
)
from ltlf_ls.engine.budget import Budget
from ltlf_ls.logic.build import all_of, any_of, negated
from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, make, subformulas

Clause = frozenset[Formula]
"""One of these must hold. The empty clause is a failure."""
Demands = dict[Clause, Formula]
"""What the next step owes, each under its condition."""
Delays = Literal["exact", "weak", "strict"]
"""A long delay, as in `X[300] a`, takes a latch for each step. A counter does for one trigger at a
time. A second trigger meanwhile is ignored if it is "weak", and a failure if it is "strict"."""

_COUNTED_DELAYS = {"exact": inf, "weak": tuning.LONG_DELAY, "strict": tuning.LONG_WINDOW}
_FAILURE = Clause()
_COUNTING = hidden("counting")
"""In a clause, stands for its windows as far as their counter has got."""


class _Step(NamedTuple):
    """What a formula asks of one step."""

    demands: Demands
    """If the trace goes on."""
    end: Formula
    """If it does not: what must hold now."""


class Monitor:
    """The part of a circuit that watches one set of formulas."""

    def __init__(self, delays: Delays = "exact") -> None:
        self.delays = delays
        self.go: list[Formula] = []
        """All hold at a step that another may follow."""
        self.end: list[Formula] = []
        """All hold at a step that may be the last."""
        self.latches: dict[Clause, Formula] = {}
        self.counters: dict[Clause, Counter] = {}
        self.demands: dict[Clause, Demands] = {}
        """Those that each clause makes while it is owed."""

    @property
    def debts(self) -> list[Formula]:
        """Its latches, and the bits of its counters."""
        return [*self.latches.values(), *[b for own in self.counters.values() for b in own.bits]]


class Circuit:
    def __init__(self, budget: Budget) -> None:
        self.state = Latches()
        self._budget = budget
        self._steps: dict[Formula, _Step] = {}
        self._ages: dict[Formula, int] = {}

    def watch(
        self, monitor: Monitor, formula: Formula, switch: Formula = TRUE
    ) -> tuple[list[list[Formula]], list[Clause]]:
        """Has `monitor` demand `formula` if `switch` is true.

        Returns the gates of each of its rules, and the clauses that they can leave owing.
        """
        clauses: list[Clause] = []
        rules, parts = [], [(self.state.reduce(formula), False)]
        for part, always in parts:
            self._budget.check()
            inner = negated(part)
            if part.op is Op.AND:
                parts += [(arg, always) for arg in part.args]
            elif inner.op is Op.OR:
                parts += [(negated(arg), always) for arg in inner.args]
            elif inner.op is Op.UNTIL and inner.args[0] is TRUE and not inner.bounds:
                parts.append((negated(inner.args[1]), True))
            else:
                active = switch if always else all_of([switch, negated(self.state.started)])
                rules.append(self._demand(monitor, active, self._step(part)))
                clauses += self._step(part).demands
        return rules, clauses

    def close(self, monitors: list[Monitor]) -> None:
        """After the last `watch`, when all that can start each counter is known."""
        for monitor in monitors:
            for clause, counter in monitor.counters.items():
                self.state.sources |= counter.next_bits()
                if monitor.delays == "strict" and not any(map(_length, clause)):
                    monitor.go.append(negated(all_of([counter.keep, any_of(counter.starts)])))

    def _demand(self, monitor: Monitor, when: Formula, first: _Step) -> list[Formula]:
        work, gates, state = [(when, first)], [], self.state
        for active, (demands, end) in work:
            self._budget.check()
            monitor.end.append(any_of([negated(active), end]))
            gates.append(monitor.end[-1])
            for clause, condition in demands.items():
                gates.append(gate := all_of([active, condition]))
                if not clause:
                    monitor.go.append(negated(gate))
                    continue
                if clause not in monitor.demands:
                    work.append(self._owe(monitor, clause))
                    monitor.demands[clause] = work[-1][1].demands
                if counter := monitor.counters.get(clause):
                    counter.starts.append(gate)
                    gates += [counter.running, counter.keep]
                else:
                    gates.append(latch := monitor.latches[clause])
                    state.sources[latch].append(gate)
                    if len(demands) == 1 and gate in state.sources:
                        state.feeds[gate] = latch
        return gates

    def _owe(self, monitor: Monitor, clause: Clause) -> tuple[Formula, _Step]:
        """A new latch or counter for the clause: when it is owed, and what it then asks."""
        # A set's own order goes by address, and so differs between runs.
        ordered = sorted(clause, key=self._ages.__getitem__)
        windows = [part for part in ordered if _length(part)]
        rest = [part for part in ordered if part not in windows]
        counter = None
        if windows and _are_alike(windows) and not any(n.bounds for n in subformulas(rest)):
            counter = self.state.counter(max(map(_length, windows)), windows[0].op is Op.NOT)
            parts = [_counted(windows, counter), *rest]
        elif len(clause) == 1 and _delay(ordered[0]) >= _COUNTED_DELAYS[monitor.delays]:
            counter = self.state.counter(_delay(ordered[0]) + 1, newest=False)
            parts, rest = [_delayed(ordered[0], counter)], []
        if counter:
            demands, end = reduce(_either, map(self._step, parts))
            same = Clause([_COUNTING, *rest])
            others = {owed: when for owed, when in demands.items() if owed != same}
            if not any(_COUNTING in owed for owed in others):
                counter.keep = all_of([counter.running, demands.get(same, FALSE)])
                monitor.counters[clause] = counter
                return counter.running, _Step(others, end)
            self.state.discard(counter)  # The clause can change while its windows are open.
        monitor.latches[clause] = self.state.latch()
        return monitor.latches[clause], reduce(_either, map(self._step, ordered))

    def _step(self, formula: Formula) -> _Step:
        steps, stack = self._steps, [formula]
        while formula not in steps:
            top = stack[-1]
            node = top.args[0] if top.op is Op.NOT else top
            if not self.state.is_future(node):
                steps[top] = _Step({} if top is TRUE else {_FAILURE: negated(top)}, top)
            elif node.op is Op.NEXT:
                body = steps_on(node) if top is node else negated(steps_on(node))
                self._ages.setdefault(body, len(self._ages))
                steps[top] = _next(body, strong=top is node)
            else:
                self._budget.check()
                conjunction, parts = _unrolled(node)
                if top is not node:
                    conjunction, parts = not conjunction, list(map(negated, parts))
                if missing := [part for part in parts if part not in steps]:
                    stack += missing
                    continue
                found = [steps[part] for part in parts]
                steps[top] = _each(found) if conjunction else reduce(_either, found)
            stack.pop()
        return steps[formula]


def _length(formula: Formula) -> int:
    """The steps in a window that is open now, such as `F[0..4] a` or `G[0..4] a`. Otherwise 0."""
    node = formula.args[0] if formula.op is Op.NOT else formula
    low, high = node.bounds or (0, None)
    return high + 1 if node.op is Op.UNTIL and high and not low else 0


def _delay(formula: Formula) -> int:
    """The steps until its window opens."""
    node = formula.args[0] if formula.op is Op.NOT else formula
    return node.bounds[0] if node.bounds else 0


def _delayed(formula: Formula, counter: Counter) -> Formula:
    """That it holds, from the step that its counter has reached."""
    sign = negated if formula.op is Op.NOT else lambda formula: formula
    node, steps = sign(formula), _delay(formula)
    waiting = all_of([*node.args[:-1], make(Op.NEXT, sign(_COUNTING))])
    return choice(counter.at_most(steps), sign(waiting), sign(steps_on(node, steps)))


def _are_alike(windows: list[Formula]) -> bool:
    """Whether they can be counted as one, as `F[0..4] a | F[0..9] b` can."""
    return len(windows) == 1 or all(
        window.op is Op.UNTIL and window.args[0] is windows[0].args[0] for window in windows
    )


def _counted(windows: list[Formula], counter: Counter) -> Formula:
    """That one of the windows holds, from the step that their counter has reached."""
    sign = negated if counter.newest else lambda formula: formula
    untils, longest = list(map(sign, windows)), max(map(_length, windows))
    met = [
        all_of([TRUE if _length(u) == longest else counter.at_most(_length(u)), u.args[1]])
        for u in untils
    ]
    later = [untils[0].args[0], counter.at_most(longest - 1), make(Op.NEXT, sign(_COUNTING))]
    return sign(any_of([*met, all_of(later)]))


def _unrolled(node: Formula) -> tuple[bool, list[Formula]]:
    """Whether it is a conjunction or a disjunction, and of what."""
    if node.op in (Op.AND, Op.OR):
        return node.op is Op.AND, list(node.args)
    hold, goal = node.args
    later = [hold, make(Op.NEXT, steps_on(node))]
    return (True, later) if node.bounds and node.bounds[0] else (False, [goal, all_of(later)])


def _next(body: Formula, strong: bool) -> _Step:
    demands = {} if body is TRUE else {Clause(() if body is FALSE else [body]): TRUE}
    return _Step(demands, FALSE if strong else TRUE)


def _each(steps: list[_Step]) -> _Step:
    demands = (demand for step in steps for demand in step.demands.items())
    return _Step(_merged(demands), all_of([step.end for step in steps]))


def _either(one: _Step, other: _Step) -> _Step:
    if len(one.demands) * len(other.demands) > tuning.MAX_DEMANDS:
        raise TooLargeError
    # Where both fail anyway, it does not matter what else would be owed.
    fail = one.demands.get(_FAILURE)
    fail = fail if fail is other.demands.get(_FAILURE) else None
    demands = (
        (left | right, all_of([when, also]))
        for left, when in one.demands.items()
        for right, also in other.demands.items()
        if when is not negated(also) and left.isdisjoint(map(negated, right))
        if not (left or right) or fail not in (when, also)
    )
    return _Step(_merged(demands), any_of([one.end, other.end]))


def _merged(demands: Iterator[tuple[Clause, Formula]]) -> Demands:
    conditions: defaultdict[Clause, list[Formula]] = defaultdict(list)
    for clause, condition in demands:
        if condition is not FALSE:
            conditions[clause].append(condition)
    return {clause: any_of(found) for clause, found in conditions.items()}
