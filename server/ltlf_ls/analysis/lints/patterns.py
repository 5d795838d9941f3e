"""Finds causes by their likeness to earlier ones.

Large models repeat a few patterns. Once `Response(a, c)` is known to follow from `Response(a, b)`
and `Response(b, c)`, the same holds for any three names, and looking for those needs no solver.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Hashable, Iterator, Sequence
from typing import NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.lints import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.logic.formula import Formula, Op, subformulas


class Shape(NamedTuple):
    pattern: int
    """Equal for formulas that differ only in their names."""
    names: list[str]
    """Of its atoms and variables, in order of first use."""


class _Lesson(NamedTuple):
    """A goal and its minimal cause. Each part shares a name with those before it, if it can."""

    goal: list[str]
    parts: list[Shape]


class Patterns:
    def __init__(self, conjuncts: Sequence[Formula], budget: Budget) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._shapes: dict[Formula, Shape] = {}
        self._lessons: defaultdict[int, list[_Lesson]] = defaultdict(list)
        self._users: defaultdict[tuple[int, int, str], list[int]] = defaultdict(list)
        """For a pattern, a position among its names and a name: the conjuncts that fit."""
        self.conjuncts: list[Shape] = []
        for member, formula in enumerate(conjuncts):
            budget.check()
            pattern, names = shape = self.shape(formula)
            self.conjuncts.append(shape)
            for position, name in enumerate(names):
                self._users[pattern, position, name].append(member)

    def shape(self, formula: Formula) -> Shape:
        if formula not in self._shapes:
            names: list[str] = []
            rows: dict[Formula, int] = {}
            pattern = []
            for node in subformulas([formula]):
                renamed = node.op in (Op.ATOM, Op.VARIABLE)
                names += [node.name] * renamed
                args = tuple([rows[arg] for arg in node.args])
                rows[node] = len(rows)
                pattern.append((node.op, renamed or node.name, node.bounds, node.domain, args))
            number = self._numbers.setdefault(tuple(pattern), len(self._numbers))
            self._shapes[formula] = Shape(number, names)
        return self._shapes[formula]

    def learn(self, goal: Formula, cause: Members) -> None:
        """Keeps the pattern of a minimal cause, if it is small and its names hang together."""
        pattern, names = self.shape(goal)
        known, parts = set(names), []
        rest = [self.conjuncts[member] for member in cause]
        while 0 < len(rest) <= tuning.LARGEST_LESSON:
            parts.append(
                min(rest, key=lambda s: (known.isdisjoint(s.names), len({*s.names} - known)))
            )
            if known.isdisjoint(parts[-1].names):
                return
            rest.remove(parts[-1])
            known.update(parts[-1].names)
        if not rest and len(self._lessons[pattern]) < tuning.MOST_LESSONS:
            self._lessons[pattern].append(_Lesson(names, parts))

    def cause(self, goal: Formula, without: Container[int], newest: bool = False) -> Members | None:
        """A minimal one, if a lesson fits. With `newest`, only the last lesson is tried."""
        pattern, names = self.shape(goal)
        lessons = self._lessons.get(pattern, [])
        for lesson in lessons[-1:] if newest else lessons:
            renaming = dict(zip(lesson.goal, names, strict=True))
            for members in self._matches(lesson.parts, renaming, without):
                return tuple(sorted(members))
        return None

    def _matches(
        self, parts: list[Shape], renaming: dict[str, str], without: Container[int]
    ) -> Iterator[list[int]]:
        """Different names stay different, so that the cause stays minimal."""
        if not parts:
            yield []
            return
        pattern, names = parts[0]
        known = [(at, renaming[name]) for at, name in enumerate(names) if name in renaming]
        for member in min([self._users.get((pattern, *place), []) for place in known], key=len):
            own = self.conjuncts[member].names
            if member not in without and all(own[at] == name for at, name in known):
                wider = renaming | dict(zip(names, own, strict=True))
                if len(set(wider.values())) == len(wider):
                    yield from ([member, *m] for m in self._matches(parts[1:], wider, without))
