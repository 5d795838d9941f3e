"""Lemmas that put the links of a chain in order: `F[0..3] a` implies `F[0..4] a`.

A deadline or a count is a chain of nodes. With their order known, one dead end stands for all
that have less time or more to do, so a proof takes the sum of the bounds and not their product.
A window into the past is a chain of memories, whose order holds from the first step on.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from ltlf_ls.engine import tuning
from ltlf_ls.engine.certifier.windows import Windows
from ltlf_ls.engine.encoding.graph import AND, FALSE, NEXT, TRUE, UNTIL, Graph


class Orderings:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._seen: set[int] = set()
        self._known: set[tuple[int, int]] = set()
        """Pairs of literals, of which the first implies the second."""
        self._windows = Windows(graph)

    def lemmas(self, roots: Sequence[int]) -> Iterator[list[int]]:
        """Dead cubes about each node under `roots` and the link after it. Each is given once."""
        graph = self._graph
        deep = [r for r in roots if graph.memories or graph.horizon(r) >= tuning.SHORTEST_CHAIN]
        nodes = graph.cone_with_past(deep, skip=self._seen)
        self._seen.update(nodes)
        for node in nodes:
            for link in self._links(node):
                # A node is an `&` or a `U`, so it asks for more than the link inside it, not less.
                if self._implies(node, link):
                    self._known.update([(node, link), (-link, -node)])
                    yield [node, -link]
            yield from self._memory_lemmas(node)
        yield from islice(
            self._windows.lemmas(roots if deep else (), self._implies), tuning.MAX_LEMMAS
        )

    def _memory_lemmas(self, node: int) -> Iterator[list[int]]:
        """If `a` implies `b`, then `Y a` implies `Y b`."""
        memories = self._graph.memories
        if node in memories and memories[node].hold == FALSE:
            source = memories[node].source
            for link in self._memories_in(source):
                for one, other in ((node, link), (link, node)):
                    if (memories[one].source, memories[other].source) in self._known:
                        self._known.update([(one, other), (-other, -one)])
                        yield [one, -other]

    def _memories_in(self, literal: int) -> list[int]:
        graph = self._graph
        return [abs(arg) for arg in graph.args[abs(literal)] if abs(arg) in graph.memories]

    def _links(self, node: int) -> Iterator[int]:
        """What stands under an `X` or a `Y` just inside `node`, with the sign that it has there."""
        graph = self._graph
        inside = [(arg, 2) for arg in graph.args[node] if graph.kinds[node] != NEXT]
        for literal, depth in inside if len(inside) <= tuning.ORDERING_WIDTH else ():
            kind, args = graph.kinds[abs(literal)], graph.args[abs(literal)]
            signed = [arg if literal > 0 else -arg for arg in args]
            if kind == NEXT and abs(args[0]) != TRUE:
                yield signed[0]
            elif (memory := graph.memories.get(abs(literal))) and memory.hold == FALSE:
                yield memory.source if literal > 0 else -memory.source
            elif kind == AND and depth > 1 and len(args) <= tuning.ORDERING_WIDTH:
                inside += [(arg, depth - 1) for arg in signed]

    def _implies(self, a: int, b: int, depth: int = tuning.ORDERING_DEPTH) -> bool:
        """Whether that can be seen from their top `depth` levels."""
        if a == b or b == TRUE or a == -TRUE or (a, b) in self._known:
            return True
        return depth > 0 and (self._entails(a, b, depth - 1) or self._entails(-b, -a, depth - 1))

    def _entails(self, a: int, b: int, depth: int) -> bool:
        """The rules for `&`, `X` and `U`. Their duals come from asking the contrapositive."""
        graph = self._graph
        kind, args = graph.kinds[abs(a)], graph.args[abs(a)]
        other, parts = graph.kinds[abs(b)], graph.args[abs(b)]
        if max(len(args), len(parts)) > tuning.ORDERING_WIDTH:
            return False
        if other == AND and b > 0:
            return all(self._implies(a, part, depth) for part in parts)
        if a < 0:
            return False
        if kind == AND:
            return any(self._implies(arg, b, depth) for arg in args)
        if b > 0 and graph.is_eventually(b):
            # What holds later holds eventually.
            return kind in (NEXT, UNTIL) and self._implies(args[-1], b, depth)
        return kind == other == NEXT and b > 0 and self._implies(args[0], parts[0], depth)
