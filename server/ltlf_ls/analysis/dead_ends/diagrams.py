"""Binary decision diagrams, from OxiDD, over the atoms and latches of one circuit."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from math import inf
from pathlib import Path
from threading import Lock
from typing import TypeVar

from oxidd.bcdd import BCDDFunction, BCDDManager, BCDDSubstitution
from oxidd.util import BooleanOperator, DDMemoryError

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.latches import TooLargeError, choice
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.work import WORK
from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, subformulas

Diagram = BCDDFunction
Substitution = BCDDSubstitution
T = TypeVar("T")
_Choice = frozenset[Formula] | None
TOO_LARGE = (TooLargeError, DDMemoryError)

_NODE_BYTES = 64
"""With its share of the tables, which double as they fill, and of the cache."""
_FEWEST_NODES = 1 << 14
_NODES_A_TICK = 4

_setting_up = Lock()


@cache
def _manager(process: int) -> BCDDManager:
    """One serves every circuit, since a variable is only a position in the order.

    A forked process needs its own, having lost the manager's threads.
    """
    os.environ["OXIDD_STACK_SIZE"] = str(tuning.STACK_BYTES)
    return BCDDManager(_capacity(), _capacity() // 32, 1)


@cache
def _capacity() -> int:
    """The nodes that fit in half of the free memory. OxiDD aborts if an allocation fails."""
    nodes = (_free_bytes() - 2 * tuning.STACK_BYTES) / 2 / _NODE_BYTES
    if nodes < _FEWEST_NODES:
        raise MemoryError("no room for decision diagrams")
    return int(min(nodes, tuning.NODE_CAPACITY))


def _free_bytes() -> float:
    """Under the cap that `worker/limits.py` sets."""
    if sys.platform == "linux":
        import resource

        cap, _ = resource.getrlimit(resource.RLIMIT_DATA)
        if cap != resource.RLIM_INFINITY:
            with suppress(OSError):
                pages = int(Path("/proc/self/statm").read_text().split()[5])
                return cap - pages * resource.getpagesize()
    return inf


def too_large(error: BaseException) -> bool:
    """Whether the method is at its limit. If more memory would have helped, it is not."""
    if isinstance(error, DDMemoryError):
        return _capacity() == tuning.NODE_CAPACITY
    return isinstance(error, TooLargeError)


def some(one: Diagram, other: Diagram, variables: Diagram) -> Diagram:
    """Some values of the variables satisfy both."""
    return one.apply_exists(BooleanOperator.AND, other, variables)


def every(one: Diagram, other: Diagram, variables: Diagram) -> Diagram:
    """All values of the variables that satisfy `one` satisfy `other`."""
    return ~some(one, ~other, variables)


def preferring(choices: Diagram, wishes: Iterable[Diagram]) -> Diagram:
    """The choices that fulfil each wish in turn, but for a wish that would leave none."""
    for wish in wishes:
        if (fewer := choices & wish).satisfiable():
            choices = fewer
    return choices


class Diagrams:
    """Each variable is followed in the order by its primed twin: its value at the next step."""

    def __init__(self, order: Sequence[Formula], budget: Budget) -> None:
        if len(order) > 2 * tuning.MAX_LATCHES:
            raise TooLargeError
        with _setting_up:
            manager = self._manager = _manager(os.getpid())
            if manager.num_vars() < 2 * len(order):
                manager.add_vars(2 * len(order) - manager.num_vars())
        self.budget = budget
        self.true, self.false = manager.true(), manager.false()
        self._nodes, self._crowded = manager.approx_num_inner_nodes(), _capacity() // 2
        self._order = order
        self._numbers = {variable: 2 * at for at, variable in enumerate(order)}
        self._known = {variable: manager.var(number) for variable, number in self._numbers.items()}
        self._known |= {TRUE: self.true, FALSE: self.false}
        self._everything = self.cube(order)

    def of(self, gate: Formula) -> Diagram:
        known = self._known
        for node in subformulas([gate], skip=known):
            args = [known[arg] for arg in node.args]
            if node.op is Op.NOT:
                known[node] = ~args[0]
            elif node.op is Op.AND:
                known[node] = self.all_of(args)
            else:
                known[node] = ~self.all_of([~arg for arg in args])
        return known[gate]

    def all_of(self, diagrams: Iterable[Diagram]) -> Diagram:
        """In pairs, then pairs of pairs, which keeps the operands small."""
        parts = list(diagrams) or [self.true]
        while len(parts) > 1:
            odd = parts[-1:] if len(parts) % 2 else []
            parts = [
                self.kept(one & other) for one, other in zip(parts[::2], parts[1::2], strict=False)
            ] + odd
        return parts[0]

    def meet(self, one: Diagram, other: Diagram) -> bool:
        """Whether some values satisfy both. This builds no diagram of those values."""
        return some(one, other, self._everything).satisfiable()

    def in_order(self, variables: Iterable[Formula]) -> list[Formula]:
        return sorted(variables, key=self._numbers.__getitem__)

    def primed(self, variable: Formula) -> Diagram:
        return self._manager.var(self._numbers[variable] + 1)

    def cube(self, variables: Iterable[Formula], true: Container[Formula] | None = None) -> Diagram:
        """Gives each variable a value. With all true, it is how a quantifier takes variables."""
        cube = self.true
        for variable in reversed(self.in_order(variables)):
            literal = self._known[variable]
            cube &= literal if true is None or variable in true else ~literal
        return cube

    def substitution(self, values: Mapping[Formula, Diagram]) -> Substitution:
        return Substitution([(self._numbers[old], new) for old, new in values.items()])

    def unpriming(self, variables: Iterable[Formula]) -> Substitution:
        return Substitution([(self._numbers[v] + 1, self._known[v]) for v in variables])

    def least(self, diagram: Diagram) -> set[Formula]:
        """A minimal set of variables that satisfies the diagram when the others are false."""
        true = set()
        while cofactors := diagram.cofactors():
            high, low = cofactors
            if low == self.false:
                true.add(self._order[(diagram.node_var() or 0) // 2])
            diagram = high if low == self.false else low
        return true

    def fewest(self, diagram: Diagram) -> frozenset[Formula]:
        """As `least`, and no set is smaller. This looks at every node."""

        def best(variable: Formula, high: _Choice, low: _Choice) -> _Choice:
            return (
                low
                if high is None or (low is not None and len(low) <= len(high))
                else high | {variable}
            )

        empty: _Choice = frozenset()
        found: _Choice = self._fold(diagram, best, empty, None)
        return found or frozenset()

    def formula(self, diagram: Diagram, meanings: Mapping[Formula, Formula]) -> Formula:
        """The diagram as a formula, with its meaning in place of each variable."""
        return self._fold(diagram, lambda v, high, low: choice(meanings[v], high, low), TRUE, FALSE)

    def _fold(self, diagram: Diagram, node: Callable[[Formula, T, T], T], true: T, false: T) -> T:
        known, stack = {self.true: true, self.false: false}, [diagram]
        while diagram not in known:
            high, low = stack[-1].cofactors() or (self.true, self.false)
            if high not in known or low not in known:
                stack.append(low if high in known else high)
            else:
                variable = self._order[(stack[-1].node_var() or 0) // 2]
                known[stack.pop()] = node(variable, known[high], known[low])
        WORK.ticks += 2 * len(known)
        return known[diagram]

    def kept(self, diagram: Diagram) -> Diagram:
        """Every result that is worked on further passes here."""
        size, nodes = diagram.node_count(), self._manager.approx_num_inner_nodes()
        # An operation can make many more nodes than its result has.
        WORK.ticks += max(size // _NODES_A_TICK, nodes - self._nodes)
        self._nodes = nodes
        self.budget.check()
        if size > tuning.MAX_NODES:
            raise TooLargeError
        if nodes > self._crowded:
            self._manager.gc()
            self._crowded = (self._manager.num_inner_nodes() + _capacity()) // 2
        return diagram


def release() -> None:
    """Frees the nodes of the diagrams that are no longer held, if there may be many."""
    with _setting_up:
        manager = _manager(os.getpid())
    if manager.approx_num_inner_nodes() > tuning.MAX_NODES:
        manager.gc()
