"""Union-find."""

from collections.abc import Iterable


class Groups:
    """Numbers, each in a group of its own until it is joined to others."""

    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    def find(self, item: int) -> int:
        parents = self._parents
        while (parent := parents.get(item, item)) != item:
            parents[item] = parents.get(parent, parent)
            item = parent
        return item

    def join(self, items: Iterable[int]) -> int:
        leaders = [self.find(item) for item in items]
        leader = max(leaders, default=0)
        self._parents.update(dict.fromkeys(leaders, leader))
        return leader
