"""From users' formulas to literals of the graph.

A conjunct with past operators also states how its memories are updated. That fixes their values
on every trace, so it changes no core, and the probes need know nothing about the past.
"""

from __future__ import annotations

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import FALSE, TRUE, Graph
from ltlf_ls.logic.basis import Basis
from ltlf_ls.logic.formula import Bounds, Formula, Op, subformulas
from ltlf_ls.logic.sugar import is_sugar, unfold


class Translator(Basis[int]):
    true = TRUE

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._literals: dict[Formula, int] = {}
        self._roots: dict[Formula, int] = {}

    def __len__(self) -> int:
        return len(self._literals)

    def translate(self, formula: Formula, budget: Budget) -> int:
        """The literal that says `formula` holds at the first step."""
        root = self._roots.get(formula)
        if root is None:
            budget.check()
            root = self._literal(formula)
            root = self._with_memories(root)
            self._roots[formula] = root
        return root

    def _literal(self, formula: Formula) -> int:
        literals = self._literals
        for node in subformulas([formula], skip=literals):
            if is_sugar(node):
                # Its arguments are done by now, so this goes only one call deep.
                literals[node] = self._literal(unfold(node))
            else:
                literals[node] = self.apply(node, [literals[arg] for arg in node.args])
        return literals[formula]

    def other(self, node: Formula, args: list[int]) -> int:
        assert node.op is Op.ATOM, node.op
        return self._graph.atom(node.name)

    def temporal(self, op: Op, operands: list[int], bounds: Bounds | None) -> int:
        if op in (Op.NEXT, Op.UNTIL):
            return self._graph.next(*operands) if op is Op.NEXT else self._graph.until(*operands)
        return self._graph.since(*operands) if op is Op.SINCE else self._graph.yesterday(*operands)

    def negated(self, operand: int) -> int:
        return -operand

    def all_of(self, operands: list[int]) -> int:
        return self._graph.all_of(operands)

    def any_of(self, literals: list[int]) -> int:
        """`Y a | Y Y a | Y Y Y a` becomes `Y(a | Y(a | Y a))`, the chain that a window is."""
        graph = self._graph
        levels: list[list[int]] = []
        while True:
            delayed = {
                x: m.source for x in literals if (m := graph.memories.get(x)) and m.hold == FALSE
            }
            if len(delayed) < (2 if levels else 3):
                break
            levels.append([literal for literal in literals if literal not in delayed])
            literals = list(delayed.values())
        either = graph.any_of(literals)
        for level in reversed(levels):
            either = graph.any_of([*level, graph.yesterday(either)])
        return either

    def _with_memories(self, literal: int) -> int:
        graph = self._graph
        memories = graph.memories_under([literal])
        if not memories:
            return literal
        start = graph.all_of([literal, *[-memory for memory in memories]])
        root = graph.all_of([start, *map(self._update, memories)])
        if root != FALSE:
            graph.starts[root] = start
        return root

    def _update(self, memory: int) -> int:
        graph = self._graph
        source, remembered = graph.memories[memory].source, graph.next(memory)
        lost = graph.all_of([source, -remembered, -graph.last])
        invented = graph.all_of([-source, remembered])
        return graph.always(graph.all_of([-lost, -invented]))
