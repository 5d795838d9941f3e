"""From users' formulas to literals of the graph.

Past operators become helper atoms that remember the previous step. A helper's definition
fixes its value on every trace, so attaching it to each conjunct that uses it changes no core.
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
        self._definitions: dict[int, int] = {}
        self._lasting: set[int] = set()
        """Literals that stay true once they are, so that `O` adds nothing to them."""

    def __len__(self) -> int:
        return len(self._literals)

    def translate(self, formula: Formula, budget: Budget) -> int:
        """The literal that says `formula` holds at the first step."""
        root = self._roots.get(formula)
        if root is None:
            budget.check()
            root = self._literal(formula)
            if self._definitions:
                root = self._graph.all_of([root, *self._definitions_under(root)])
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
                return graph.any_of(args)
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
                return self._yesterday(a)
            case Op.WEAK_YESTERDAY:
                return -self._yesterday(-a)
            case Op.ONCE:
                return self._since(TRUE, a)
            case Op.HISTORICALLY:
                return -self._since(TRUE, -a)
            case Op.SINCE:
                return self._since(a, b)
            case Op.TRIGGERED:
                return -self._since(-a, -b)
        raise AssertionError(node.op)

    def _same(self, a: int, b: int) -> int:
        graph = self._graph
        return graph.all_of([-graph.all_of([a, -b]), -graph.all_of([-a, b])])

    def _yesterday(self, literal: int) -> int:
        helper = self._graph.helper(literal)
        self._define(helper, literal)
        return helper

    def _since(self, hold: int, trigger: int) -> int:
        if trigger in self._lasting:
            return trigger
        graph = self._graph
        helper = graph.helper((hold, trigger))
        since = graph.any_of([trigger, graph.all_of([hold, helper])])
        self._define(helper, since)
        if hold == TRUE:
            self._lasting.add(since)
        return since

    def _define(self, helper: int, literal: int) -> None:
        """`helper` is false at the first step, and then what `literal` was a step before."""
        graph = self._graph
        lost = graph.all_of([literal, graph.next(-helper)])
        invented = graph.all_of([-literal, graph.next(helper)])
        self._definitions[helper] = graph.all_of(
            [-helper, graph.always(graph.all_of([-lost, -invented]))]
        )

    def _definitions_under(self, root: int) -> list[int]:
        found: list[int] = []
        seen: set[int] = set()
        fresh = [root]
        while fresh:
            nodes = self._graph.cone(fresh, skip=seen)
            seen.update(nodes)
            fresh = [self._definitions[node] for node in nodes if node in self._definitions]
            found += fresh
        return found
