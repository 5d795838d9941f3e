"""Conjuncts that share no output can be searched apart. This finds the groups."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping
from typing import NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.engine.protocol import Problem


class Group(NamedTuple):
    members: Members
    assumptions: Members
    """The fixed conjuncts that can have a part in a dead end of the members."""


class Grouping:
    """`binds` says whether some linked assumptions can force a trace to end, or to go on.

    Those that can bear on every group. The others bear only on a group that shares a name.
    """

    def __init__(self, problem: Problem, binds: Callable[[Members], bool]) -> None:
        inputs: Container[str] = problem.inputs or ()
        self._fixed = problem.fixed
        self._names = [names_in([formula]) for formula in problem.conjuncts]
        self._outputs = {
            index: [name for name in names if name not in inputs]
            for index, names in enumerate(self._names)
        }
        linked = connected({index: self._names[index] for index in sorted(problem.fixed)})
        self._binding = list(filter(binds, linked))
        self._about = {n: part for part in linked for index in part for n in self._names[index]}

    def classes(self) -> list[Members]:
        """The conjuncts, fixed ones too, that are linked by their outputs."""
        return [part for part in connected(self._outputs) if not self._fixed.issuperset(part)]

    def group(self, conjuncts: Iterable[int]) -> Group:
        members = sorted(set(conjuncts) - self._fixed)
        names = {name for member in members for name in self._names[member]}
        parts = {*self._binding, *[self._about[name] for name in names if name in self._about]}
        return Group(tuple(members), tuple(sorted([index for part in parts for index in part])))

    def neighbourhoods(self, members: Members, size: int) -> Iterator[Members]:
        """Around each output, the members that speak of it, and nearby ones up to that size."""
        users = defaultdict(list)
        for member in members:
            for name in self._outputs[member]:
                users[name].append(member)
        covered: set[str] = set()
        for centre in sorted(users, key=lambda name: -len(users[name])):
            if centre in covered:
                continue
            found, names = set(users[centre]), [centre]
            for name in names:
                nearby = {other: None for user in users[name] for other in self._outputs[user]}
                for other in nearby:
                    if other not in names and len(found.union(users[other])) <= size:
                        found.update(users[other])
                        names.append(other)
            covered.update(names)
            if 1 < len(found) < len(members):
                yield tuple(sorted(found))


def connected(links: Mapping[int, Iterable[Hashable]]) -> list[Members]:
    """The keys, in groups that share no link."""
    users = defaultdict(list)
    for key, own in links.items():
        for link in own:
            users[link].append(key)
    parts, seen = [], set()
    for key in (key for key in links if key not in seen):
        part = [key]
        seen.add(key)
        for member in part:
            for link in links[member]:
                fresh = [other for other in users.pop(link, ()) if other not in seen]
                seen.update(fresh)
                part += fresh
        parts.append(tuple(sorted(part)))
    return parts
