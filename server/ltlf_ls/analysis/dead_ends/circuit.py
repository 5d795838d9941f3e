"""Boolean temporal formulas as a circuit that watches a trace, step by step.

Its state is a row of latches, all false at the first step. Some remember the past. The others
say what is owed: each stands for some formulas, of which one must hold from this step on. So the
circuit never guesses, and a window of n steps takes n latches, not two to the n states. This is
the universal automaton of Kupferman and Vardi, "Safraless Decision Procedures" (2005).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import NamedTuple

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.gates import all_of, any_of, hidden, negated
from ltlf_ls.engine.budget import Budget
from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, make, subformulas

Clause = frozenset[Formula]
"""One of these must hold. The empty clause is a failure."""


class TooLargeError(Exception):
    """These formulas are beyond circuits or diagrams."""


class _Step(NamedTuple):
    """What a formula asks of one step."""

    demands: dict[Clause, Formula]
    """If the trace goes on: what the next step owes, each under its condition."""
    end: Formula
    """If it does not: what must hold now."""


class Monitor:
    """The part of a circuit that watches one set of formulas."""

    def __init__(self) -> None:
        self.go: list[Formula] = []
        """All hold at a step that another may follow."""
        self.end: list[Formula] = []
        """All hold at a step that may be the last."""
        self.owed: dict[Clause, Formula] = {}
        """The latch of each clause."""


class Circuit:
    """Takes formulas with no sugar, and no future operator under a past one."""

    def __init__(self, budget: Budget) -> None:
        self.sources: dict[Formula, list[Formula]] = {}
        """A latch is true at the next step if one of its sources is true now."""
        self.feeds: dict[Formula, Formula] = {}
        """For a latch that is passed on whatever happens, the next in that delay line."""
        self._budget = budget
        self._memory: dict[Formula, Formula] = {}
        self._lowered: dict[Formula, Formula] = {}
        self._future: set[Formula] = set()
        self._steps: dict[Formula, _Step] = {}
        self._ages: dict[Formula, int] = {}
        self.started = self._previous(TRUE)

    def watch(
        self, monitor: Monitor, formula: Formula, switch: Formula = TRUE
    ) -> list[list[Formula]]:
        """Has `monitor` demand `formula` if `switch` is true. Returns the gates of each rule."""
        rules, parts = [], [(self._lower(formula), False)]
        for part, always in parts:
            self._budget.check()
            if part.op is Op.AND:
                parts += [(arg, always) for arg in part.args]
            elif part.op is Op.RELEASE and part.args[0] is FALSE:
                parts.append((part.args[1], True))
            else:
                active = switch if always else all_of([switch, negated(self.started)])
                rules.append(self._demand(monitor, active, part))
        return rules

    def atoms_behind(self, gates: Iterable[Formula], through: bool = True) -> list[Formula]:
        """The atoms and latches that the gates read, and those that set these latches.

        Without `through`, only latches that remember the past are followed.
        """
        found: list[Formula] = []
        seen: set[Formula] = set()
        roots, followed = list(gates), self.sources if through else set(self._memory.values())
        for root in roots:
            for node in subformulas([root], skip=seen):
                seen.add(node)
                if node.op is Op.ATOM:
                    found.append(node)
                    roots += self.sources[node] if node in followed else ()
        return found

    def _demand(self, monitor: Monitor, when: Formula, formula: Formula) -> list[Formula]:
        work = [(when, Clause([formula]))]
        gates = []
        for active, clause in work:
            self._budget.check()
            demands, end = reduce(_either, map(self._step, self._ordered(clause)))
            monitor.end.append(any_of([negated(active), end]))
            gates.append(monitor.end[-1])
            for owed, condition in demands.items():
                gates.append(all_of([active, condition]))
                if not owed:
                    monitor.go.append(negated(gates[-1]))
                    continue
                if owed not in monitor.owed:
                    monitor.owed[owed] = self._latch()
                    work.append((monitor.owed[owed], owed))
                self.sources[monitor.owed[owed]].append(gates[-1])
                if len(demands) == 1 and gates[-1] in self.sources:
                    self.feeds[active] = monitor.owed[owed]
                gates.append(monitor.owed[owed])
        return gates

    def _ordered(self, clause: Clause) -> list[Formula]:
        """A set's own order goes by address, and so differs between runs."""
        return sorted(clause, key=lambda formula: self._ages.get(formula, 0))

    def _latch(self) -> Formula:
        if len(self.sources) == tuning.MAX_LATCHES:
            raise TooLargeError
        latch = hidden(f"latch {len(self.sources)}")
        self.sources[latch] = []
        return latch

    def _previous(self, gate: Formula) -> Formula:
        if gate is FALSE:
            return FALSE
        if gate not in self._memory:
            latch = self._memory[gate] = self._latch()
            self.sources[latch].append(gate)
            if gate in self.sources:
                self.feeds[gate] = latch
        return self._memory[gate]

    def _since(self, hold: Formula, trigger: Formula) -> Formula:
        key = make(Op.SINCE, hold, trigger)
        if key not in self._memory:
            latch = self._memory[key] = self._latch()
            self.sources[latch].append(any_of([trigger, all_of([hold, latch])]))
        return self.sources[self._memory[key]][0]

    def _lower(self, formula: Formula) -> Formula:
        """With latches for the past, and no operators but `!`, `&`, `|`, `X`, `U` and `R`."""
        lowered, future = self._lowered, self._future
        for node in subformulas([formula], skip=lowered):
            lowered[node] = self._lower_one(node, [lowered[arg] for arg in node.args])
        for node in subformulas([lowered[formula]], skip=future):
            if node.op in (Op.NEXT, Op.UNTIL, Op.RELEASE) or not future.isdisjoint(node.args):
                future.add(node)
        return lowered[formula]

    def _lower_one(self, node: Formula, args: list[Formula]) -> Formula:
        a, b = (args[0], args[-1]) if args else (node, node)
        match node.op:
            case Op.ATOM | Op.TRUE | Op.FALSE:
                return node
            case Op.NOT:
                return negated(a)
            case Op.AND:
                return all_of(args)
            case Op.OR:
                return any_of(args)
            case Op.IMPLIES:
                return any_of([negated(a), b])
            case Op.IFF | Op.XOR:
                b = b if node.op is Op.IFF else negated(b)
                return all_of([any_of([negated(a), b]), any_of([a, negated(b)])])
            case Op.LAST:
                return _LAST
            case Op.NEXT:
                return make(Op.NEXT, a)
            case Op.WEAK_NEXT:
                return _weak_next(a)
            case Op.EVENTUALLY:
                return make(Op.UNTIL, TRUE, a)
            case Op.ALWAYS:
                return make(Op.RELEASE, FALSE, a)
            case Op.UNTIL:
                return make(Op.UNTIL, a, b)
            case Op.RELEASE:
                return make(Op.RELEASE, FALSE if a is _LAST else a, b)
            case Op.WEAK_UNTIL:
                return make(Op.RELEASE, b, any_of([a, b]))
            case Op.STRONG_RELEASE:
                return make(Op.UNTIL, b, all_of([a, b]))
            case Op.YESTERDAY:
                return self._previous(a)
            case Op.WEAK_YESTERDAY:
                return negated(self._previous(negated(a)))
            case Op.ONCE:
                return self._since(TRUE, a)
            case Op.HISTORICALLY:
                return negated(self._since(TRUE, negated(a)))
            case Op.SINCE:
                return self._since(a, b)
            case Op.TRIGGERED:
                return negated(self._since(negated(a), negated(b)))
        raise AssertionError(node.op)

    def _step(self, formula: Formula) -> _Step:
        steps, stack = self._steps, [formula]
        while formula not in steps:
            top = stack[-1]
            node = top.args[0] if top.op is Op.NOT else top
            if node not in self._future:
                steps[top] = _Step({} if top is TRUE else {Clause(): negated(top)}, top)
            elif node.op is Op.NEXT:
                body = node.args[0] if top is node else negated(node.args[0])
                self._ages.setdefault(body, len(self._ages))
                steps[top] = _next(body, strong=top is node)
            else:
                self._budget.check()
                conjunction, parts = self._unrolled(node)
                if top is not node:
                    conjunction, parts = not conjunction, list(map(negated, parts))
                if missing := [part for part in parts if part not in steps]:
                    stack += missing
                    continue
                found = [steps[part] for part in parts]
                steps[top] = _each(found) if conjunction else reduce(_either, found)
            stack.pop()
        return steps[formula]

    def _unrolled(self, node: Formula) -> tuple[bool, list[Formula]]:
        """Whether it is a conjunction or a disjunction, and of what."""
        if node.op in (Op.AND, Op.OR):
            return node.op is Op.AND, list(node.args)
        a, b = node.args
        if node.op is Op.UNTIL:
            later = all_of([a, make(Op.NEXT, node)])
        else:
            later = any_of([a, _weak_next(node)])
        self._future.update(subformulas([later], skip=(a, node)))
        return node.op is Op.RELEASE, [b, later]


def _weak_next(formula: Formula) -> Formula:
    return negated(make(Op.NEXT, negated(formula)))


_LAST = _weak_next(FALSE)


def _next(body: Formula, strong: bool) -> _Step:
    demands = {} if body is TRUE else {Clause(() if body is FALSE else [body]): TRUE}
    return _Step(demands, FALSE if strong else TRUE)


def _each(steps: list[_Step]) -> _Step:
    demands = (demand for step in steps for demand in step.demands.items())
    return _Step(_merged(demands), all_of([step.end for step in steps]))


def _either(one: _Step, other: _Step) -> _Step:
    if len(one.demands) * len(other.demands) > tuning.MAX_DEMANDS:
        raise TooLargeError
    demands = (
        (left | right, all_of([when, also]))
        for left, when in one.demands.items()
        for right, also in other.demands.items()
        if when is not negated(also) and left.isdisjoint(map(negated, right))
    )
    return _Step(_merged(demands), any_of([one.end, other.end]))


def _merged(demands: Iterator[tuple[Clause, Formula]]) -> dict[Clause, Formula]:
    conditions: defaultdict[Clause, list[Formula]] = defaultdict(list)
    for clause, condition in demands:
        if condition is not FALSE:
            conditions[clause].append(condition)
    return {clause: any_of(found) for clause, found in conditions.items()}
