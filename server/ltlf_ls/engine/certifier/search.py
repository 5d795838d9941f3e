"""Depth-first search for a trace, learning from dead ends.

Each step tries to settle what keeps the trace from ending. Every cube on the path is
forbidden as a successor, since a shortest trace repeats none. What is learned under that
assumption becomes fact once the root itself is dead. This finds long traces and short proofs
quickly; `frames.py` is for when it wanders.
"""

from __future__ import annotations

from typing import NamedTuple

from ltlf_ls.engine import tuning
from ltlf_ls.engine.certifier.step import LAST, Cube, Step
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


class Search:
    def __init__(self, step: Step, root: Cube) -> None:
        self._step = step
        self._switch = step.switch()
        self._path: list[_State] = []
        self._lemmas: list[Cube] = []
        self._entering: tuple[list[int], Cube | None] = ([], root)

    def run(self) -> Witness | Proof:
        """May be called again after `OutOfEffort`."""
        step, path = self._step, self._path
        while True:
            arrival, cube = self._entering
            if cube is not None:
                if len(path) % tuning.ECONOMISE_EVERY == 0:
                    step.economise()
                if path:
                    # Blame falls on early literals, and a dead end on what was just taken on.
                    cube = sorted(cube, key=set(path[-1].cube).__contains__)
                if step.solve(cube, LAST):
                    steps = [state.arrival for state in path] + [arrival, step.successor(cube)[0]]
                    return Witness.of(steps[1:])
                path.append(_State(cube, step.blamed(cube), arrival))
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

    @property
    def wandering(self) -> bool:
        """Most traces are shorter than their formulas."""
        return len(self._path) > len(self._step.now) // 4

    def close(self) -> None:
        self._step.add([-self._switch])

    def _advance(self, state: _State) -> Cube | None:
        """Find a step that changes the stuck part, or grow that part until it is a dead cube."""
        step, stuck = self._step, state.stuck
        while True:
            chosen = set(stuck)
            rest = [literal for literal in state.cube if literal not in chosen]
            if step.escape(stuck, rest, self._switch):
                self._entering = step.successor(state.cube)
                return None
            needed = step.blamed(rest)
            if not needed:
                return stuck
            stuck += needed
