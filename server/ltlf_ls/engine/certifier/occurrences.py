"""Lemmas that can be read off a formula: which atoms must still occur, and which never will.

`G(a -> F b)` and `F a` give `F b`, and so does `!a W b` with `F a`. With these a single step
sees a dead end that is many steps away, and a chain of such rules falls to unit propagation.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice, product

from ltlf_ls.engine import tuning
from ltlf_ls.engine.encoding.graph import AND, ATOM, NEXT, TRUE, UNTIL, Graph

Clauses = list[tuple[int, ...]]


class Occurrences:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._sometime: dict[int, Clauses] = {}

    def lemmas(self, roots: Iterable[int]) -> Iterator[list[int]]:
        """Dead cubes about the literals under `roots`. Each is given once."""
        graph, roots = self._graph, list(roots)
        fresh = graph.polarities(roots, skip=self._sometime)
        for literal in fresh:
            self._sometime[literal] = self._if_ever(literal)
        tops = set(roots)
        for literal in fresh:
            kind = graph.kinds[abs(literal)]
            if kind == UNTIL or (kind == NEXT and literal in tops):
                for clause in self._if_now(literal):
                    cube = {literal, *[-part for part in clause]}
                    if cube.isdisjoint([-part for part in cube]):
                        yield sorted(cube)

    def _if_ever(self, literal: int) -> Clauses:
        """What follows if `literal` holds now or later. Its arguments are done."""
        graph, sometime = self._graph, self._sometime
        kind, args = graph.kinds[abs(literal)], graph.args[abs(literal)]
        if literal < 0:
            if kind == AND:
                return _either([sometime[-arg] for arg in args])
            return sometime[-args[1]] if kind == UNTIL else []
        if kind == ATOM:
            return [] if literal in graph.memories else [(graph.until(TRUE, literal),)]
        if kind == AND:
            return [clause for arg in args for clause in sometime[arg]][: tuning.OCCURRENCE_CLAUSES]
        return sometime[args[-1]] if args else []

    def _if_now(self, literal: int) -> Clauses:
        if literal > 0:
            return self._sometime[literal]
        if self._graph.kinds[-literal] == NEXT:
            return []
        hold, goal = self._graph.args[-literal]
        never = self._if_never(goal, tuning.OCCURRENCE_DEPTH)
        return never if hold == TRUE else _either([never, self._sometime[-hold]])

    def _if_never(self, literal: int, depth: int) -> Clauses:
        """What follows if `literal` is false from now on."""
        graph = self._graph
        kind, args = graph.kinds[abs(literal)], graph.args[abs(literal)]
        if kind == ATOM and literal > 0 and literal not in graph.memories:
            return [(-graph.until(TRUE, literal),)]
        if not depth or not args or (literal < 0 and kind != AND):
            return []
        if literal < 0:
            return [clause for arg in args for clause in self._if_never(-arg, depth - 1)]
        if kind == UNTIL:
            return self._if_never(args[1], depth - 1)
        if kind == NEXT:
            return _either([self._if_never(args[0], depth - 1), [args]])
        clauses = []
        for trigger in args if len(args) <= tuning.OCCURRENCE_WIDTH else ():
            others = [self._sometime[-arg] for arg in args if arg != trigger]
            if all(others):
                clauses += _either([self._if_never(trigger, depth - 1), *others])
        return clauses


def _either(options: list[Clauses]) -> Clauses:
    if len(options) > tuning.OCCURRENCE_WIDTH:
        return []
    joined = [sum(choice, ()) for choice in islice(product(*options), tuning.OCCURRENCE_CLAUSES)]
    return [clause for clause in joined if len(clause) <= tuning.OCCURRENCE_WIDTH]
