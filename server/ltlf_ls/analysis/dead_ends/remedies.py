"""Proofs that a change mends a dead end or an unrealizable set, whatever the inputs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from ltlf_ls.analysis.conflicts.disguise import disguise_of
from ltlf_ls.analysis.dead_ends.facts import Assumption, DeadEnd, Searched, Unrealizable
from ltlf_ls.analysis.dead_ends.lost_games import fairness
from ltlf_ls.analysis.dead_ends.priorities import Priorities
from ltlf_ls.analysis.dead_ends.search import dead_ends, has_none, is_realizable, realizability
from ltlf_ls.analysis.facts import Members, Priority, Weakening, Weakenings
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.formula import Formula

_FURTHER = 2
"""Where only a bounded search is possible, it looks this many steps past the dead end."""


class ClashProofs:
    """For one clash. `known` has the other ways to it, and the other dead ends."""

    def __init__(
        self, prover: Prover, problem: Problem, dead_end: DeadEnd, known: Sequence[DeadEnd]
    ) -> None:
        self.dead_end = dead_end
        self._prover = prover
        self._problem = problem
        self._ways = {dead_end.clash: {dead_end.members: dead_end}}
        for way in known:
            self._ways.setdefault(way.clash, {}).setdefault(way.members, way)
        self.ways = list(self._ways[dead_end.clash].values())
        self._qualified = cache(self._qualify)

    def removes(self, changed: Mapping[int, Formula]) -> bool:
        """Whether no way to the clash has a dead end once those conjuncts are changed."""
        return all(
            has_none(_part(self._problem, way.members, changed), self._prover.budget, _horizon(way))
            for way in self.ways
        )

    def remaining(self, assumed: Formula) -> DeadEnd | Searched | None:
        """A dead end despite the assumption, or how far a search got that proved too little."""
        for way in self.ways:
            part, searched = _part(self._problem, way.members, {}, assumed), Searched(0)
            for fact in dead_ends(part, 1, self._prover.budget, _horizon(way)):
                if isinstance(fact, DeadEnd):
                    return fact
                searched = fact
            if not searched.complete and searched.steps < _horizon(way):
                return searched
        return None

    def proved_steps(self, changed: Mapping[int, Formula], *assumed: Formula) -> int | None:
        """For a change that removes the dead end: None if for good, or else up to which step."""
        for_good = self._removes_for_good(changed, self.dead_end.clash, *assumed)
        return None if for_good else min(map(_horizon, self.ways))

    def _removes_for_good(
        self, changed: Mapping[int, Formula], clash: Members, *assumed: Formula
    ) -> bool:
        """Whether an exact search proves that no way to the clash is a dead end of any length."""
        with self._prover.portion(0.5):
            parts = (_part(self._problem, way, changed, *assumed) for way in self._ways[clash])
            searches = (dead_ends(part, 0, self._prover.budget, horizon=0) for part in parts)
            return all(any(isinstance(f, Searched) and f.complete for f in s) for s in searches)
        return False

    def qualified(self, weakenings: Weakenings) -> Weakenings:
        """With what each edit falls short of."""
        found = sorted(map(self._qualified, weakenings.found), key=lambda weakening: weakening.rank)
        return weakenings._replace(found=tuple(found))

    def _qualify(self, weakening: Weakening) -> Weakening:
        changed, members = dict(weakening.changed), self.dead_end.members
        weakening = weakening._replace(steps=self.proved_steps(changed))
        with self._prover.portion(0.2):
            part, edited = (
                _part(self._problem, members, changed),
                members.index(weakening.part.member),
            )
            for fact in () if weakening.steps else realizability(part, 1, self._prover.budget):
                if isinstance(fact, Unrealizable) and edited in fact.members:
                    return weakening._replace(leaves=fact.reason)
        return weakening

    def priorities(self) -> Iterator[Priority]:
        """At most one, which removes this clash and others for good."""
        problem, prover = self._problem, self._prover
        if not (guess := Priorities(prover, problem, self._ways).around(self.dead_end.clash)):
            return
        changed = {edit.part.member: edit.result for edit in guess.edits}
        removed = [clash for clash in guess.removed if self._removes_for_good(changed, clash)]
        # A rule whose dead ends all remain would be edited for nothing.
        helped = {m for clash in removed for way in self._ways[clash] for m in way}
        useless = {member for clash in guess.removed for member in clash} - helped
        edits = tuple([edit for edit in guess.edits if edit.part.member not in useless])
        among = {index: problem.conjuncts[index] for index in (*guess.winners, *problem.fixed)}
        worth_it = self.dead_end.clash in removed and len(removed) > 1
        # It comes first in the menu, so it must not switch off a rule on the quiet.
        if worth_it and not any(disguise_of(prover, edit, among) for edit in edits):
            yield guess._replace(edits=edits, removed=tuple(removed))


def realizable(
    prover: Prover, problem: Problem, members: Members, changed: Mapping[int, Formula]
) -> bool:
    """Whether the members are proved realizable once those conjuncts are changed."""
    return is_realizable(_part(problem, members, changed), prover.budget) is True


def fair_assumptions(prover: Prover, problem: Problem, lost: Unrealizable) -> Iterator[Assumption]:
    """At most one."""
    for formula in fairness(problem, lost):
        part = _part(problem, lost.members, {}, formula)
        if prover.possible([*problem.conjuncts, formula]) and is_realizable(part, prover.budget):
            yield Assumption(lost.members, formula)
            return


def _part(
    problem: Problem, members: Members, changed: Mapping[int, Formula], *assumed: Formula
) -> Problem:
    """The members as they are changed, and then all that is assumed."""
    indices = (*members, *sorted(problem.fixed))
    formulas = (*[changed.get(index, problem.conjuncts[index]) for index in indices], *assumed)
    return problem._replace(conjuncts=formulas, fixed=frozenset(range(len(members), len(formulas))))


def _horizon(dead_end: DeadEnd) -> int:
    return dead_end.steps + _FURTHER
