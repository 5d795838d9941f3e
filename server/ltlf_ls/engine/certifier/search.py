"""Depth-first search for a trace, learning from dead ends.

Each step tries to settle what keeps the trace from ending. Every cube on the path is
forbidden as a successor, since a shortest trace repeats none. What is learned under that
assumption becomes fact once the root itself is dead. This finds long traces and short proofs
quickly; `frames.py` is for when it wanders.
"""

from __future__ import annotations

from heapq import nlargest
from typing import NamedTuple

from ltlf_ls.engine import tuning
from ltlf_ls.engine.certifier.step import LAST, Cube, Step
from ltlf_ls.engine.encoding.graph import AND
from ltlf_ls.engine.encoding.witness import Witness


class Proof(NamedTuple):
    core: Cube
    lemmas: list[Cube]
    """Dead cubes."""


class _State(NamedTuple):
    cube: Cube
    stuck: list[int]
    """A part of the cube that keeps the trace from ending here."""
    arrival: list[int]
    """The atoms of the step that led here."""


def _reaches(horizons: list[int], memories: int) -> tuple[int, int]:
    """The steps that a long delay takes once, and if it is waited out for each link of another."""
    longest, second = nlargest(2, [*horizons, 1, 1])
    if (once := longest + memories) < tuning.LONG_DELAY:
        return 0, 0
    return once, once if memories else longest * min(second, tuning.REPEATED_DELAYS)


class Search:
    def __init__(self, step: Step, root: Cube) -> None:
        self._step = step
        self._switch = step.switch()
        self._memories = step.graph.memories_under(root)
        horizons = [step.graph.horizon(part) for part in root]
        self._first_reach, self._full_reach = _reaches(horizons, len(self._memories))
        self._reach = 0
        self._deepest = self._retreat = 0
        self._path: list[_State] = []
        self._lemmas: list[Cube] = []
        self._entering: tuple[list[int], Cube | None] = ([], root)

    def run(self) -> Witness | Proof:
        """May be called again after `OutOfEffort`."""
        step, path = self._step, self._path
        # The first turn is brief, since the other method may well be quicker.
        self._reach = self._full_reach if self._reach else self._first_reach
        while True:
            arrival, cube = self._entering
            if cube is not None:
                if len(path) % tuning.ECONOMISE_EVERY == 0:
                    step.economise()
                if path:
                    # Blame falls on early literals, and a dead end on what was just taken on.
                    cube = sorted(cube, key=set(path[-1].cube).__contains__)
                if step.solve(cube, LAST):
                    last, _ = step.successor(cube, ())
                    steps = [*[state.arrival for state in path], arrival, last]
                    return Witness.of(steps[1:])
                path.append(_State(cube, step.blamed(cube), arrival))
                self._earn_effort()
                step.forbid_next(cube, self._switch)
                self._entering = ([], None)
            lemma = self._advance(path[-1])
            if lemma is not None:
                self._lemmas.append(lemma)
                step.forbid_next(lemma, self._switch)
                dead = set(lemma)
                while path and dead.issubset(path[-1].cube):
                    path.pop()
                if not path:
                    return Proof(lemma, self._lemmas)
                self._earn_effort()

    @property
    def wandering(self) -> bool:
        """Most traces are shorter than their formulas, or than their delays explain."""
        return len(self._path) > max(len(self._step.now) // 4, self._reach)

    def close(self) -> None:
        self._step.retire([self._switch])

    def _earn_effort(self) -> None:
        """A long delay takes many steps however easy it is, so those steps pay for themselves."""
        depth = len(self._path)
        if depth > self._deepest or depth < self._retreat:
            self._deepest, self._retreat = max(depth, self._deepest), depth
            if depth <= self._reach:
                self._step.effort += tuning.EFFORT_PER_STEP

    def _advance(self, state: _State) -> Cube | None:
        """Find a step that changes the stuck part, or grow that part until it is a dead cube."""
        step, stuck = self._step, state.stuck
        while True:
            chosen = set(stuck)
            rest = [literal for literal in state.cube if literal not in chosen]
            if step.escape(stuck, rest, self._switch):
                self._entering = step.successor(state.cube, self._memories)
                return None
            needed = step.blamed(rest)
            if not needed:
                return stuck
            if self._memories and any(abs(literal) in step.graph.memories for literal in stuck):
                needed = self._with_earlier_memories(needed, rest)
            stuck += needed

    def _with_earlier_memories(self, needed: list[int], rest: Cube) -> list[int]:
        """Those that will hand their value on to `needed`. Else each would cost one more call."""
        graph, others = self._step.graph, set(rest).difference(needed)
        for literal in needed:
            if memory := graph.memories.get(abs(literal)):
                source = memory.source if literal > 0 else -memory.source
                parts = graph.args[abs(source)] if graph.kinds[abs(source)] == AND else ()
                for earlier in (source, *[part if source > 0 else -part for part in parts]):
                    if earlier in others and abs(earlier) in graph.memories:
                        others.remove(earlier)
                        needed.append(earlier)
        return needed
