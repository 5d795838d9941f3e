"""What a formula demands of the last step, wherever in the trace it holds.

Every trace ends, so if these demands clash, so do the formulas. That is one propositional
check, and it settles many sets that induction finds hard.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import AND, FALSE, NEXT, TRUE, UNTIL, Graph
from ltlf_ls.engine.encoding.rows import Rows
from ltlf_ls.engine.encoding.witness import Witness


class Endings:
    """Its solver holds one step and no more, and so is several times as quick as `Step`'s."""

    def __init__(self, graph: Graph, exclusive: bool) -> None:
        self._graph = graph
        self._exclusive = exclusive
        self._demands = {TRUE: TRUE, FALSE: FALSE}
        self._quiet: dict[int, bool] = {}
        self._variables: dict[int, int] = {}
        """For a root, the variable that implies its demand."""

    @cached_property
    def _rows(self) -> Rows:
        """Many questions never need it, and even an empty solver reserves megabytes."""
        return Rows(self._graph, 1, self._exclusive)

    def clash(self, roots: Sequence[int], budget: Budget) -> set[int] | None:
        """Some of `roots` whose demands clash, if that is quickly seen."""
        if not self._could_clash(roots):
            return None
        known = self._variables
        try:
            assumptions = list(map(known.__getitem__, roots))
        except KeyError:
            for root in roots:
                [[known[root]]] = self._rows.of([self._demand(root)], budget)
            assumptions = list(map(known.__getitem__, roots))
        budget.check()
        if self._rows.sat.solve(assumptions, tuning.CONFLICTS_PER_EFFORT) is not False:
            return None
        sources = dict(zip(assumptions, roots, strict=True))
        return {sources[variable] for variable in self._rows.sat.core()}

    def _could_clash(self, roots: Sequence[int]) -> bool:
        """They cannot if a last step with no atom true meets all their demands."""
        quiet = self._quiet
        if False in map(quiet.get, roots):
            return True
        fresh = [root for root in roots if root not in quiet]
        if fresh:
            demands = [self._demand(root) for root in fresh]
            quiet.update(dict.fromkeys(fresh, True))
            for index in Witness(1, {}).violated(self._graph, self._graph.cone(demands), demands):
                quiet[fresh[index]] = False
        return not all(map(quiet.get, fresh))

    def _demand(self, root: int) -> int:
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
