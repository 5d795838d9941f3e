"""Traces as the engine keeps them, and their evaluation on the graph."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ltlf_ls.engine.encoding.graph import AND, ATOM, NEXT, UNTIL, Graph
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import Formula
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

    def truth(self, graph: Graph, cone: Iterable[int]) -> dict[int, int]:
        """The steps at which each node of `cone` holds, and those of its negation."""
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
                steps &= atoms.get(node, 0)
            elif kind == NEXT:
                steps &= where[arguments[node][0]] << 1
            elif kind == UNTIL:
                hold, goal = arguments[node]
                either = where[hold] | where[goal]
                steps = ((either + where[goal]) ^ either) & either | where[goal]
            where[node] = steps
            where[-node] = every ^ steps
        return where


class Found(NamedTuple):
    witness: Witness
    violated: list[int]


class TooShort(NamedTuple):
    members: list[int]
    """Some of the conjuncts asked about, which have no trace this short."""


Bounded = Found | TooShort | None
"""The outcome of looking for a short trace. `None`: the effort allowed was not enough."""


def replayed(trace: Trace, formulas: Iterable[Formula], exclusive: bool) -> Trace:
    """`trace`, once the plain evaluator agrees. No witness leaves the engine without this."""
    if not satisfies(trace, formulas) or (exclusive and max(map(len, trace)) > 1):
        raise AssertionError("the engine found a trace that does not satisfy its formulas")
    return trace
