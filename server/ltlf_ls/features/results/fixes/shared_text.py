"""Text that stands for several subformulas: the body of a definition or of a quantifier."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice

from ltlf_ls.analysis.facts import Occurrence, Path, Twins
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.views import Conjunct, Node

_MOST_NODES = 50_000
_DEEPEST = 100
_NAME = re.compile(r"[^\W\d]\w*")


class SharedText:
    """Of the text that some conjuncts use."""

    def __init__(self, document: Document, members: Iterable[int]) -> None:
        self.known = True
        """False if there was too much to go through."""
        self._document = document
        self._nodes: dict[Occurrence, Node] = {}
        self._parts: defaultdict[Span, list[Occurrence]] = defaultdict(list)
        enabled, own = document.enabled, sorted(set(members))
        nodes = [node for member in own for node in enabled[member].tree.walk()]
        borrowing = any(node.spelt.in_definition for node in nodes)
        if not borrowing and not any(node.binding for node in nodes):
            return
        users = range(len(enabled)) if borrowing else own
        placed = ((Occurrence(m, path), node) for m in users for path, node in subtrees(enabled[m]))
        for part, node in islice(placed, _MOST_NODES):
            self.known = self.known and len(part.path) < _DEEPEST
            self._nodes[part] = node
            for span in {node.span, node.spelt.span}:
                self._parts[span].append(part)
        self.known = self.known and next(placed, None) is None

    def parts(self, span: Span) -> list[Occurrence]:
        """All that this text stands for. It may be empty if that is only one subformula."""
        return self._parts.get(span, [])

    def twins(self) -> Twins:
        spelt: defaultdict[object, list[Occurrence]] = defaultdict(list)
        named: defaultdict[Span, list[Occurrence]] = defaultdict(list)
        for part, node in self._nodes.items():
            owner = part.member if self._takes_a_number(node) else None
            spelt[node.spelt.span, node.formula.op, owner].append(part)
            named[site_of(node).span].append(part)
        return Twins(
            *[tuple([tuple(g) for g in kind.values() if len(g) > 1]) for kind in (spelt, named)]
        )

    def _takes_a_number(self, node: Node) -> bool:
        """Whether its bound or threshold may be an argument, and so can change for one use."""
        if node.formula.bounds and node.operator:
            bound = node.operator.of(self._document.text).partition("[")[2]
            return any(name not in self._document.names for name in _NAME.findall(bound))
        numbers = [child for child in node.children if child.formula.op is Op.NUMBER]
        return any(not site_of(child).in_definition for child in numbers)


def site_of(node: Node) -> Node:
    """Where to mark or extend it: in the conjunct if it can, as a definition's name or argument."""
    return node.spelt if node.in_definition and not node.spelt.in_definition else node


def is_inside(inner: Span, outer: Span) -> bool:
    return outer.start <= inner.start and inner.end <= outer.end


def subtrees(conjunct: Conjunct) -> Iterator[tuple[Path, Node]]:
    """The subformulas that have text of their own, parents first, left to right."""
    stack: list[tuple[Path, Formula]] = [((), conjunct.formula)]
    while stack:
        path, formula = stack.pop()
        if (node := conjunct.tree.at(path)).formula is formula:
            yield path, node
        if len(path) < _DEEPEST:
            stack += reversed([((*path, index), arg) for index, arg in enumerate(formula.args)])
