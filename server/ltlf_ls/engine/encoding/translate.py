"""From users' formulas to literals of the graph.

A conjunct with past operators also states how its memories are updated. That fixes their values
on every trace, so it changes no core, and the probes need know nothing about the past.
"""

from __future__ import annotations

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import FALSE, TRUE, Graph
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.sugar import is_sugar, unfold


class Translator:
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
                literals[node] = self._apply(node, [literals[arg] for arg in node.args])
        return literals[formula]

    def _apply(self, node: Formula, args: list[int]) -> int:
        graph = self._graph
        a, b = (args[0], args[-1]) if args else (0, 0)
        match node.op:
            case Op.NOT:
                return -a
            case Op.ATOM:
                return graph.atom(node.name)
            case Op.AND:
                return graph.all_of(args)
            case Op.OR:
                return self._any_of(args)
            case Op.IMPLIES:
                return -graph.all_of([a, -b])
            case Op.NEXT:
                return graph.next(a)
            case Op.ALWAYS:
                return graph.always(a)
            case Op.EVENTUALLY:
                return graph.until(TRUE, a)
            case Op.UNTIL:
                return graph.until(a, b)
            case Op.WEAK_NEXT:
                return -graph.next(-a)
            case Op.WEAK_UNTIL:
                return -graph.until(-b, graph.all_of([-a, -b]))
            case Op.RELEASE:
                return -graph.until(-a, -b)
            case Op.STRONG_RELEASE:
                return graph.until(b, graph.all_of([a, b]))
            case Op.IFF:
                return self._same(a, b)
            case Op.XOR:
                return self._same(a, -b)
            case Op.TRUE:
                return TRUE
            case Op.FALSE:
                return FALSE
            case Op.LAST:
                return graph.last
            case Op.YESTERDAY:
                return graph.yesterday(a)
            case Op.WEAK_YESTERDAY:
                return -graph.yesterday(-a)
            case Op.ONCE:
                return graph.since(TRUE, a)
            case Op.HISTORICALLY:
                return -graph.since(TRUE, -a)
            case Op.SINCE:
                return graph.since(a, b)
            case Op.TRIGGERED:
                return -graph.since(-a, -b)
        raise AssertionError(node.op)

    def _any_of(self, literals: list[int]) -> int:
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

    def _same(self, a: int, b: int) -> int:
        graph = self._graph
        return graph.all_of([-graph.all_of([a, -b]), -graph.all_of([-a, b])])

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
