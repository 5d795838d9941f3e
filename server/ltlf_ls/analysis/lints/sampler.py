"""Short traces of one set of conjuncts, for one goal after another.

The conjuncts are unrolled once, and each goal is an assumption. Where there is no short trace,
that proves nothing, but the conjuncts to blame nearly always hold a cause.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Sized
from random import Random
from typing import NamedTuple

from ltlf_ls.analysis.lints import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.witness import Found
from ltlf_ls.engine.probe.unrolling import Unrolling
from ltlf_ls.engine.solver import Solver
from ltlf_ls.engine.theory.theory import Confirmed
from ltlf_ls.logic.formula import Formula


class Suspects(NamedTuple):
    members: list[int]


class Sampler:
    def __init__(self, solver: Solver, conjuncts: Mapping[int, Formula], steps: int) -> None:
        """`steps` is the length of a trace that the conjuncts are known to have."""
        self.solver = solver
        self._conjuncts = conjuncts
        # A long witness can mostly be far shorter, unless each activity needs a step of its own.
        self._steps = steps if solver.certifier.exclusive else min(steps, tuning.LONG_TRACE)
        self.depth = self._steps + tuning.SPARE_STEPS
        self._unrolled: _Unrolled | None = None
        self._random = Random(0)
        self._credit = tuning.FIRST_FAILURES
        """Answers less failures. At 0 the sampler gives up for good."""
        self._longest = len(conjuncts) > tuning.SMALL_PROBLEM or steps > tuning.LONG_TRACE
        """Whether to try only the greatest length. Ruling out all others can take far longer."""
        self._suspected = False

    def expect(self, delay: int) -> None:
        """Make room for that many more steps."""
        self.depth = max(self.depth, self._steps + tuning.SPARE_STEPS + delay)

    def missed(self, steps: int) -> None:
        """The complete solver had to find a trace. Its traces are often longer than needed."""
        if self._suspected and steps < self.depth:
            self._longest = False
        self.depth = max(self.depth, min(steps, self.depth * 5 // 4 + 1))

    def sample(
        self, goal: Formula, members: Sequence[int], budget: Budget, watched: Sequence[Formula] = ()
    ) -> Confirmed | Suspects | None:
        """Blame falls on early members. As much of `watched` happens as can."""
        if self._credit <= 0:
            return None
        self._credit -= 1  # Counts as a failure until it is answered, also if it is interrupted.
        [literal] = self.solver.literals([goal], budget)
        if self._unrolled is None or not self._unrolled.suits(literal, members, self.depth):
            # The conjunct that one question leaves out is back in the next.
            known = self._unrolled.positions if self._unrolled else self._conjuncts
            kept = {*members, *(known if _most(members, known) else ())}
            conjuncts = {m: formula for m, formula in self._conjuncts.items() if m in kept}
            goals = [goal, *watched]
            self._unrolled = _Unrolled(self.solver, conjuncts, goals, self.depth, budget)
        if watched:
            favoured = self.solver.literals(watched, budget)
            self._unrolled.unrolling.favour(favoured, self._random.random, budget)
        found = self._unrolled.sample(literal, members, self._longest, budget)
        self._suspected = isinstance(found, Suspects)
        self._credit += 0 if found is None else 2
        return found


def _most(asked: Sized, held: Sized) -> bool:
    return len(held) <= tuning.SMALL_UNROLLING or len(asked) >= tuning.SHRUNK * len(held)


class _Unrolled:
    def __init__(
        self,
        solver: Solver,
        conjuncts: Mapping[int, Formula],
        goals: list[Formula],
        depth: int,
        budget: Budget,
    ) -> None:
        graph = self._graph = solver.graph
        self._members = list(conjuncts)
        self.positions = {member: position for position, member in enumerate(conjuncts)}
        self._roots = solver.literals(conjuncts.values(), budget)
        nodes, wanted = graph.cone(self._roots), solver.literals(goals, budget)
        self._atoms = set(graph.atoms(*self._roots, *wanted))
        self._solver, self._nodes = solver, set(nodes)
        self._exact = solver.refinement([*self._roots, *wanted]) is None
        self._facts: set[int] = set()
        self._wanted_depth = depth
        self._room = max(len(nodes) // tuning.NODES_FOR_A_GOAL, tuning.FEWEST_GOALS)
        """For more goals. Each stays in the solver, and slows every later call."""
        depth = max(min(depth, tuning.MAX_UNROLLING_SIZE // (1 + len(nodes))), 1)
        roots = [*self._roots, *self._atoms.difference(nodes)]
        self.unrolling = Unrolling(graph, roots, [], solver.certifier.exclusive, depth, budget)

    def suits(self, literal: int, members: Sequence[int], depth: int) -> bool:
        """Whether it holds all that is asked about, and not far more."""
        fresh = set(self._graph.atoms(literal)) - self._atoms
        return (
            depth <= self._wanted_depth
            and self._room > 0
            and all(atom in self._graph.memories for atom in fresh)
            and all(map(self.positions.__contains__, members))
            and _most(members, self.positions)
        )

    def sample(
        self, literal: int, members: Sequence[int], longest: bool, budget: Budget
    ) -> Confirmed | Suspects | None:
        unrolling = self.unrolling
        positions = list(map(self.positions.__getitem__, members))
        self._room -= abs(literal) not in self._nodes
        assumed = [*[unrolling.longest] * longest, unrolling.assumable(literal, budget)]
        literals = [literal, *map(self._roots.__getitem__, positions)]
        refinement = None if self._exact else self._solver.refinement(literals)
        for _ in range(tuning.TRIES):
            budget.check()
            if refinement:
                unrolling.require([f for f in refinement.facts if f not in self._facts], budget)
                self._facts.update(refinement.facts)
            found = unrolling.solve(positions, tuning.CONFLICTS, *assumed)
            if found is None and longest:
                continue  # The complete solver would take far longer over so many conjuncts.
            if not isinstance(found, Found):
                return found and Suspects([self._members[position] for position in found.members])
            if refinement is None:
                return Confirmed(found.witness, None)
            witness = found.witness.remembering(self._graph, literals)
            if confirmed := refinement.confirm(witness, literals, budget):
                return confirmed
        return None
