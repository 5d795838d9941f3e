"""The engine's form of formulas: one shared graph of atoms, `&`, `X` and `U`.

A literal is a node's number, or minus it for the negation. So `|`, `WX` and `R` are negated
nodes, and a formula and its negation share one solver variable. Arguments are always
numbered lower than their parents.

The past is held by *memories*: atoms that are false at the first step, and from then on are
what some literal was a step before.
"""

from __future__ import annotations

from collections.abc import Container, Hashable, Iterable
from typing import NamedTuple

from ltlf_ls.engine import tuning
from ltlf_ls.engine.work import WORK

CONSTANT, ATOM, AND, NEXT, UNTIL = range(5)
TRUE, FALSE = 1, -1


class Memory(NamedTuple):
    """It remembers `source`, which is `hold S trigger`. A plain `Y` has a false `hold`."""

    source: int
    hold: int
    trigger: int


class Graph:
    def __init__(self) -> None:
        self.kinds = [CONSTANT, CONSTANT]
        self.args: list[tuple[int, ...]] = [(), ()]
        self.names: dict[int, str] = {}
        """The user's atoms. Helper atoms have no name."""
        self.memories: dict[int, Memory] = {}
        self.starts: dict[int, int] = {}
        """For a conjunct that uses memories: the same without the rules that update them."""
        self._lasting: set[int] = set()
        """Literals that stay true once they are, so that `O` adds nothing to them."""
        self._promises = [0, 0]
        self._nodes: dict[Hashable, int] = {}
        self.last = -self.next(TRUE)

    def atom(self, name: str) -> int:
        node = self._node(name, ATOM, ())
        self.names[node] = name
        return node

    def helper(self, key: Hashable) -> int:
        return self._node((ATOM, key), ATOM, ())

    def all_of(self, literals: Iterable[int]) -> int:
        parts: set[int] = set()
        for literal in literals:
            nested = literal > 0 and self.kinds[literal] == AND
            if nested and len(self.args[literal]) <= tuning.FLATTEN_UP_TO:
                parts.update(self.args[literal])
            else:
                parts.add(literal)
        parts.discard(TRUE)
        if FALSE in parts or not parts.isdisjoint([-part for part in parts]):
            return FALSE
        if len(parts) < 2:
            return parts.pop() if parts else TRUE
        # Parts that say least about the future come first: they are the best reasons to pick.
        args = tuple(sorted(parts, key=lambda part: (self._promises[abs(part)], part)))
        return self._node((AND, args), AND, args)

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of([-literal for literal in literals])

    def next(self, literal: int) -> int:
        return FALSE if literal == FALSE else self._node((NEXT, literal), NEXT, (literal,))

    def until(self, hold: int, goal: int) -> int:
        if abs(goal) == TRUE or hold in (FALSE, goal):
            return goal
        if hold in (-goal, -self.last):
            hold = TRUE
        if hold == TRUE and self.is_eventually(abs(goal)):
            if goal > 0:
                return goal
            # On finite traces F G x only says that x holds at the last step.
            goal = self.all_of([self.last, -self.args[-goal][1]])
            if goal == FALSE:
                return FALSE
        return self._node((UNTIL, hold, goal), UNTIL, (hold, goal))

    def always(self, literal: int) -> int:
        return -self.until(TRUE, -literal)

    def yesterday(self, literal: int) -> int:
        if literal == FALSE:
            return FALSE
        memory = self.helper(literal)
        self.memories[memory] = Memory(literal, FALSE, literal)
        return memory

    def since(self, hold: int, trigger: int) -> int:
        if abs(trigger) == TRUE or hold in (FALSE, trigger) or trigger in self._lasting:
            return trigger
        memory = self.helper((hold, trigger))
        since = self.any_of([trigger, self.all_of([hold, memory])])
        self.memories[memory] = Memory(since, hold, trigger)
        if hold == TRUE:
            self._lasting.add(since)
        return since

    def is_eventually(self, node: int) -> bool:
        return self.kinds[node] == UNTIL and self.args[node][0] == TRUE

    def horizon(self, literal: int) -> int:
        """How deep its temporal operators nest."""
        return self._promises[abs(literal)]

    def cone(
        self, literals: Iterable[int], skip: Container[int] = (), past: bool = False
    ) -> list[int]:
        """The nodes under `literals`, arguments first, not descending into `skip`."""
        seen: set[int] = set()
        stack = list(literals)
        while stack:
            node = abs(stack.pop())
            if node not in seen and node not in skip:
                seen.add(node)
                stack += self.args[node] or (self.memories.get(node, ()) if past else ())
        WORK.ticks += len(seen)
        return sorted(seen)

    def cone_with_past(self, literals: Iterable[int], skip: Container[int] = ()) -> list[int]:
        """Like `cone`, with all that its memories remember."""
        return self.cone(literals, skip, past=True)

    def memories_under(self, literals: Iterable[int]) -> list[int]:
        if not self.memories:
            return []
        return [node for node in self.cone_with_past(literals) if node in self.memories]

    def polarities(self, literals: Iterable[int], skip: Container[int] = ()) -> list[int]:
        """Like `cone`, with each node signed as it occurs once negations are pushed inwards."""
        seen: set[int] = set()
        stack = list(literals)
        while stack:
            literal = stack.pop()
            if literal not in seen and literal not in skip:
                seen.add(literal)
                args = self.args[abs(literal)]
                stack += args if literal > 0 else [-arg for arg in args]
        return sorted(seen, key=abs)

    def atoms(self, *literals: int) -> list[int]:
        return [node for node in self.cone(literals) if self.kinds[node] == ATOM]

    def _node(self, key: Hashable, kind: int, args: tuple[int, ...]) -> int:
        node = self._nodes.get(key)
        if node is None:
            node = self._nodes[key] = len(self.kinds)
            WORK.ticks += 20  # With its share of translating it, and of encoding it as clauses.
            self.kinds.append(kind)
            self.args.append(args)
            below = max([self._promises[abs(arg)] for arg in args], default=0)
            self._promises.append(below + (kind >= NEXT))
        return node
