"""Algorithms on sets of conjuncts, or of anything else: minimal subsets and connected parts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Generic, TypeVar

T = TypeVar("T")
H = TypeVar("H", bound=Hashable)


def offer_in_halves(
    items: Sequence[T],
    take: Callable[[list[T]], bool],
    inside: Callable[[T], Sequence[T]] = lambda _: (),
) -> None:
    """Offers `take` all the items, then each half of a group that it refuses, early ones first.

    If it refuses a single item, it is next offered what is `inside` that item.
    """
    groups = [list(items)]
    while groups:
        group = groups.pop()
        if group and not take(group):
            half = len(group) // 2
            groups += [group[half:], group[:half]] if half else [list(inside(group[0]))]


def minimal(items: Sequence[T], suffices: Callable[[list[T]], bool]) -> list[T]:
    """A minimal part of `items` that suffices, as they all do. It drops early ones if it can."""
    kept = list(items)

    def drop(group: list[T]) -> bool:
        rest = [item for item in kept if item not in group]
        if enough := suffices(rest):
            kept[:] = rest
        return enough

    offer_in_halves(items, drop)
    return kept


def minimal_core(core: Sequence[T], core_of: Callable[[list[T]], list[T] | None]) -> list[T]:
    """`minimal` for a solver's core, of which most is needed. It drops late items if it can.

    `core_of` gives a part of its argument that suffices, or `None` if the whole does not.
    """
    kept = list(core)
    for item in reversed(core):
        if item in kept and (fewer := core_of([it for it in kept if it != item])) is not None:
            kept = fewer
    return kept


class UnionFind(Generic[H]):
    """Each item is in a group of its own until it is joined to others."""

    def __init__(self) -> None:
        self._parents: dict[H, H] = {}

    def find(self, item: H) -> H:
        """The item that stands for its group."""
        parents = self._parents
        while (parent := parents.get(item, item)) != item:
            parents[item] = parents.get(parent, parent)
            item = parent
        return item

    def join(self, items: Iterable[H]) -> None:
        leaders = [self.find(item) for item in items]
        for leader in leaders:
            self._parents[leader] = leaders[0]


def connected(links: Mapping[H, Iterable[Hashable]]) -> list[tuple[H, ...]]:
    """The keys, in groups that share no link. Groups and their keys keep the given order."""
    groups: UnionFind[H] = UnionFind()
    first_user: dict[Hashable, H] = {}
    for key, own in links.items():
        groups.join([*[first_user.setdefault(link, key) for link in own], key])
    parts = defaultdict(list)
    for key in links:
        parts[groups.find(key)].append(key)
    return list(map(tuple, parts.values()))
