"""Conjuncts that share no output can be searched apart. This finds the groups."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.build import rebuilt
from ltlf_ls.logic.formula import Formula, Op, make, subformulas
from ltlf_ls.logic.sets import connected


class Subproblem(NamedTuple):
    """Some conjuncts as a problem of their own. It has the members first, then the assumptions."""

    problem: Problem
    members: Members
    """Their indices in the whole problem."""
    assumptions: Members
    """The fixed conjuncts that can bear on the members."""

    def outer(self, indices: Iterable[int]) -> Members:
        """From indices in this problem to those in the whole."""
        order = (*self.members, *self.assumptions)
        return tuple([order[index] for index in indices])

    def inner(self, sets: Iterable[Members]) -> list[Members]:
        """Those of the sets that lie among the members, by their indices in this problem."""
        at = {member: index for index, member in enumerate(self.members)}
        return [tuple([at[m] for m in own]) for own in sets if all(m in at for m in own)]


def members_of(problem: Problem) -> Members:
    return tuple([index for index in range(len(problem.conjuncts)) if index not in problem.fixed])


def restricted(problem: Problem, members: Members, assumptions: Members) -> Subproblem:
    formulas = tuple([problem.conjuncts[index] for index in (*members, *assumptions)])
    inputs = frozenset(names_in(formulas)).intersection(problem.inputs or ())
    fixed = frozenset(range(len(members), len(formulas)))
    return Subproblem(Problem(formulas, fixed, inputs=inputs), members, assumptions)


def reach(problem: Problem) -> int:
    """The steps of its longest window."""
    nodes = subformulas(problem.conjuncts)
    return max([node.bounds[1] or node.bounds[0] for node in nodes if node.bounds], default=0)


def has_long_delay(problem: Problem) -> bool:
    ahead = (Op.NEXT, Op.WEAK_NEXT, Op.EVENTUALLY, Op.ALWAYS, Op.UNTIL, Op.RELEASE)
    nodes = [node for node in subformulas(problem.conjuncts) if node.op in ahead]
    return any(node.bounds and node.bounds[0] > tuning.LONG_WINDOW for node in nodes)


def with_short_windows(problem: Problem) -> Problem:
    """Its bounds keep their order, and those that are a step apart stay so."""
    windows = [node for node in subformulas(problem.conjuncts) if node.op is not Op.TEMPLATE]
    short: dict[int | None, int] = {0: 0}
    ends = sorted({0, *[end for node in windows for end in node.bounds or () if end]})
    for before, end in pairwise(ends):
        short[end] = short[before] + min(end - before, 2)

    def shorten(node: Formula) -> Formula:
        if node.bounds is None or node.op is Op.TEMPLATE:
            return node
        return make(node.op, *node.args, bounds=(short[node.bounds[0]], short.get(node.bounds[1])))

    return problem._replace(conjuncts=tuple(rebuilt(problem.conjuncts, shorten)))


class Grouping:
    """`binds` says whether some linked assumptions can force a trace to end or to go on.

    Those that can bear on every group. The others bear only on a group that shares a name.
    """

    def __init__(self, problem: Problem, binds: Callable[[Problem], bool]) -> None:
        self._problem = problem
        self._names = [names_in([formula]) for formula in problem.conjuncts]
        linked = connected({index: self._names[index] for index in sorted(problem.fixed)})
        self._binding = [part for part in linked if binds(restricted(problem, (), part).problem)]
        self._about = {n: part for part in linked for index in part for n in self._names[index]}
        self._outputs: dict[int, list[str]] = {}
        """Of each conjunct and its assumptions, through which the system can steer the inputs."""
        for member in members_of(problem):
            names = [n for at in (member, *self._assumptions([member])) for n in self._names[at]]
            self._outputs[member] = [n for n in names if n not in (problem.inputs or ())]

    def groups(self) -> list[Subproblem]:
        """The small ones first."""
        return list(map(self.subproblem, sorted(connected(self._outputs), key=len)))

    def subproblem(self, members: Iterable[int]) -> Subproblem:
        members = tuple(sorted(members))
        return restricted(self._problem, members, self._assumptions(members))

    def neighbourhoods(self, members: Members, size: int) -> Iterator[Subproblem]:
        """Around each output, the members that speak of it, and nearby ones up to that size."""
        users = defaultdict(list)
        for member in members:
            for name in dict.fromkeys(self._outputs[member]):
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
            if len(found) < len(members):
                yield self.subproblem(found)

    def _assumptions(self, members: Iterable[int]) -> Members:
        names = {name for member in members for name in self._names[member]}
        parts = {*self._binding, *[self._about[name] for name in names if name in self._about]}
        return tuple(sorted([index for part in parts for index in part]))
