"""Occurrences of subformulas, and which way each pulls on the formula around it.

Equal subformulas are one object, but blame and edits belong to one place in the text.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache

from ltlf_ls.analysis.facts import Path
from ltlf_ls.logic.formula import Formula, Op, atom, make, subformulas
from ltlf_ls.logic.sugar import unfold
from ltlf_ls.logic.terms import COMPARISONS, TERMS

_EITHER_WAY = (
    COMPARISONS | TERMS | {Op.IFF, Op.XOR, Op.ROSE, Op.FELL, Op.EXACTLY_ONE, Op.CONDITIONED}
)


def signs(node: Formula) -> tuple[int, ...]:
    """For each argument: 1 if weakening it weakens `node`, -1 if it strengthens it, 0 if either."""
    match node.op:
        case Op.NOT:
            return (-1,)
        case Op.IMPLIES:
            return (-1, 1)
        case Op.AT_MOST_ONE:
            return (-1,) * len(node.args)
        case Op.TEMPLATE:
            return _template_signs(node.name, len(node.args), node.bounds is not None)
    return (0 if node.op in _EITHER_WAY else 1,) * len(node.args)


@cache
def _template_signs(name: str, arity: int, counted: bool) -> tuple[int, ...]:
    """Read off the template's definition. Its count makes no difference."""
    args = [atom(str(index)) for index in range(arity)]
    found: dict[Formula, set[int]] = {arg: set() for arg in args}
    call = make(Op.TEMPLATE, *args, name=name, bounds=(1, 1) if counted else None)
    places = [Place(unfold(call))]
    for place in places:
        found.get(place.formula, set()).add(place.sign)
        places += place.children
    return tuple(found[arg].pop() if len(found[arg]) == 1 else 0 for arg in args)


class Place:
    """One occurrence. Made on demand, since a formula's tree can be far larger than its graph."""

    __slots__ = ("_children", "depth", "formula", "index", "parent", "sign")

    def __init__(
        self, formula: Formula, parent: Place | None = None, index: int = 0, sign: int = 1
    ) -> None:
        self.formula = formula
        self.parent = parent
        self.index = index
        self.sign = sign
        self.depth: int = parent.depth + 1 if parent else 0
        self._children: list[Place] | None = None

    @property
    def children(self) -> list[Place]:
        if self._children is None:
            pairs = enumerate(zip(self.formula.args, signs(self.formula), strict=True))
            self._children = [Place(arg, self, at, self.sign * sign) for at, (arg, sign) in pairs]
        return self._children

    @property
    def path(self) -> Path:
        indices, place = [], self
        while place.parent:
            indices.append(place.index)
            place = place.parent
        return tuple(reversed(indices))

    def at(self, path: Path) -> Place:
        place = self
        for index in path:
            place = place.children[index]
        return place

    def replacing(self, changes: Mapping[Place, Formula]) -> Formula:
        """This root's formula with those places replaced. Of nested ones, only the inner is."""
        above: dict[Place, None] = {}
        for place in changes:
            while place.parent and place.parent not in above:
                place = place.parent
                above[place] = None
        new = dict(changes)
        for place in sorted(above, key=lambda place: -place.depth):
            args = [new.get(child, child.formula) for child in place.children]
            new[place] = place.formula.with_args(args)
        return new.get(self, self.formula)


def weakened(root: Formula, rule: Callable[[Formula], Formula]) -> Formula:
    """`root` with `rule`, which weakens a node, applied wherever that weakens `root` too."""
    versions: dict[tuple[Formula, int], Formula] = {}
    for node in subformulas([root]):
        versions[node, 0] = node
        for sign in (1, -1):
            pairs = zip(node.args, signs(node), strict=True)
            rebuilt = node.with_args([versions[arg, sign * own] for arg, own in pairs])
            versions[node, sign] = rule(rebuilt) if sign == 1 else rebuilt
    return versions[root, 1]
