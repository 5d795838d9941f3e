"""Text that stands for several subformulas: the body of a definition or of a quantifier."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice

from ltlf_ls.analysis.facts import Part, Path, Twins
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.views import Conjunct, Node

_MOST_NODES = 50_000
_DEEPEST = 100


def shared_text(document: Document, members: Iterable[int]) -> dict[Span, tuple[Part, ...]] | None:
    """For each such stretch that those conjuncts use, all that it stands for in any conjunct.

    None if there is too much to go through.
    """
    enabled, own = document.enabled, sorted(set(members))
    uses = Counter(node.span for member in own for node in enabled[member].tree.walk())
    borrowed = {
        node.span
        for member in own
        for node in enabled[member].tree.walk()
        if not is_inside(node.span, enabled[member].outer)
    }
    shared = borrowed | {span for span, count in uses.items() if count > 1}
    if not shared:
        return {}
    users = range(len(enabled)) if borrowed else own
    placed = ((member, *found) for member in users for found in _placed(enabled[member]))
    parts: defaultdict[Span, list[Part]] = defaultdict(list)
    for member, path, node in islice(placed, _MOST_NODES):
        if len(path) > _DEEPEST:
            return None
        if node.span in shared:
            parts[node.span].append(Part(member, path))
    return None if next(placed, None) else {span: tuple(group) for span, group in parts.items()}


def twins_of(document: Document, shared: dict[Span, tuple[Part, ...]]) -> Twins:
    """Only subformulas with the same operator take the same edit."""
    groups: defaultdict[object, list[Part]] = defaultdict(list)
    for span, parts in shared.items():
        for part in parts:
            node = document.enabled[part.member].tree.at(part.path)
            # An operand may be anything, since a definition's parameter stands for it.
            groups[span, node.formula.op if node.operators else None].append(part)
    return tuple([tuple(group) for group in groups.values() if len(group) > 1])


def is_inside(inner: Span, outer: Span) -> bool:
    return outer.start <= inner.start and inner.end <= outer.end


def _placed(conjunct: Conjunct) -> Iterator[tuple[Path, Node]]:
    stack: list[tuple[Path, Node]] = [((), conjunct.tree)]
    while stack:
        path, node = stack.pop()
        yield path, node
        children = node.children
        if tuple([child.formula for child in children]) == node.formula.args:
            stack += [((*path, index), child) for index, child in enumerate(children)]
