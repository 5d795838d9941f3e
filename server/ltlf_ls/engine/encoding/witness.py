"""Traces as the engine keeps them, and their evaluation on the graph."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ltlf_ls.engine.encoding.graph import AND, ATOM, NEXT, UNTIL, Graph
from ltlf_ls.logic.trace import Trace


class Witness(NamedTuple):
    length: int
    atoms: Mapping[int, int]
    """The steps at which each atom node is true. The last step is bit 0."""

    @staticmethod
    def of(steps: Sequence[Iterable[int]]) -> Witness:
        atoms: dict[int, int] = {}
        for index, step in enumerate(reversed(steps)):
            for node in step:
                atoms[node] = atoms.get(node, 0) | 1 << index
        return Witness(len(steps), atoms)

    def trace(self, graph: Graph) -> Trace:
        """With the user's names, and without helper atoms."""
        named = [(graph.names[n], steps) for n, steps in self.atoms.items() if n in graph.names]
        return tuple(
            frozenset([name for name, steps in named if steps >> index & 1])
            for index in reversed(range(self.length))
        )

    def violated(self, graph: Graph, cone: Iterable[int], roots: Iterable[int]) -> list[int]:
        """The positions in `roots` of those false at the first step. `cone` is their cone."""
        where, first = self.truth(graph, cone), 1 << (self.length - 1)
        return [index for index, root in enumerate(roots) if not where[root] & first]

    def reversed(self) -> Witness:
        """The same steps, from the last to the first."""
        atoms = {node: _reversed(steps, self.length) for node, steps in self.atoms.items()}
        return Witness(self.length, atoms)

    def remembering(self, graph: Graph, literals: Iterable[int]) -> Witness:
        """With the memories that `literals` use worked out from the other atoms."""
        if not graph.memories:
            return self
        cone = graph.cone_with_past(literals)
        where = self.truth(graph, cone, recall=True)
        return Witness(self.length, {n: where[n] for n in cone if graph.kinds[n] == ATOM})

    def truth(self, graph: Graph, cone: Iterable[int], recall: bool = False) -> dict[int, int]:
        """The steps at which each node of `cone` holds, and those of its negation.

        With `recall`, memories are not looked up but worked out, from a cone with its past.
        """
        kinds, arguments, atoms = graph.kinds, graph.args, self.atoms
        every = (1 << self.length) - 1
        where: dict[int, int] = {}
        for node in cone:
            kind = kinds[node]
            steps = every
            if kind == AND:
                for arg in arguments[node]:
                    steps &= where[arg]
            elif kind == ATOM:
                if recall and (memory := graph.memories.get(node)):
                    steps = self._since(where[memory.hold], where[memory.trigger]) >> 1
                else:
                    steps &= atoms.get(node, 0)
            elif kind == NEXT:
                steps &= where[arguments[node][0]] << 1
            elif kind == UNTIL:
                hold, goal = arguments[node]
                steps = _until(where[hold], where[goal])
            where[node] = steps
            where[-node] = every ^ steps
        return where

    def _since(self, hold: int, trigger: int) -> int:
        if not hold:
            return trigger
        length = self.length
        return _reversed(_until(_reversed(hold, length), _reversed(trigger, length)), length)


def _until(hold: int, goal: int) -> int:
    either = hold | goal
    return ((either + goal) ^ either) & either | goal


def _reversed(steps: int, length: int) -> int:
    return int(f"{steps:0{length}b}"[::-1], 2)


class Found(NamedTuple):
    witness: Witness
    violated: list[int]
    """The trace satisfies all other conjuncts, and perhaps some of these too."""


class TooShort(NamedTuple):
    members: list[int]
    """Some of the conjuncts asked about, which have no trace this short."""


Bounded = Found | TooShort | None
"""The outcome of looking for a short trace. `None`: the effort allowed was not enough."""
