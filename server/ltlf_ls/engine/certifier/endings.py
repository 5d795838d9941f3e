"""What a formula demands of the last step, wherever in the trace it holds.

Every trace ends, so if these demands clash, so do the formulas. That is one propositional
check, and it settles many sets that induction finds hard.
"""

from __future__ import annotations

from collections.abc import Sequence

from ltlf_ls.engine.encoding.graph import AND, FALSE, NEXT, TRUE, UNTIL, Graph
from ltlf_ls.engine.encoding.witness import Witness


class Endings:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._demands = {TRUE: TRUE, FALSE: FALSE}
        self._quiet: dict[int, bool] = {}

    def could_clash(self, roots: Sequence[int]) -> bool:
        """They cannot if a last step with no atom true meets all their demands."""
        quiet = self._quiet
        if all(map(quiet.get, roots)):
            return False
        fresh = [root for root in roots if root not in quiet]
        if fresh:
            demands = [self.demand(root) for root in fresh]
            quiet.update(dict.fromkeys(fresh, True))
            for index in Witness(1, {}).violated(self._graph, self._graph.cone(demands), demands):
                quiet[fresh[index]] = False
        return not all(map(quiet.get, roots))

    def demand(self, root: int) -> int:
        demands = self._demands
        stack = [root]
        while root not in demands:
            literal = stack[-1]
            sources = self._sources(literal)
            missing = [source for source in sources if source not in demands]
            if missing:
                stack += missing
            else:
                demands[stack.pop()] = self._combine(literal, [demands[s] for s in sources])
        return demands[root]

    def _sources(self, literal: int) -> list[int]:
        """The literals whose demands make up this one's."""
        graph = self._graph
        kind, args = graph.kinds[abs(literal)], graph.args[abs(literal)]
        if kind == AND:
            return list(args) if literal > 0 else [-arg for arg in args]
        if kind in (NEXT, UNTIL) and literal > 0:
            return [args[-1]]
        return []

    def _combine(self, literal: int, demands: list[int]) -> int:
        graph = self._graph
        if literal > 0:
            at_the_end = graph.kinds[literal] == AND and graph.last in graph.args[literal]
            return literal if at_the_end else graph.all_of(demands)
        if graph.kinds[-literal] == AND:
            return graph.any_of(demands)
        return literal if graph.is_eventually(-literal) else TRUE
