"""Makes the trace for one goal out of the trace for the last, by changing a few atoms.

Where each conjunct shares atoms with only a few others, a goal concerns only its neighbourhood.
That is solved anew with every other atom as it was, at a cost that does not grow with the problem.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping

from ltlf_ls.analysis.lints import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.witness import Found, Witness
from ltlf_ls.engine.probe.unrolling import Unrolling
from ltlf_ls.engine.solver import Solver
from ltlf_ls.logic.formula import Formula


class Patcher:
    def __init__(self, solver: Solver, conjuncts: Mapping[int, Formula], budget: Budget) -> None:
        self._solver, self._graph = solver, solver.graph
        self._roots = dict(zip(conjuncts, solver.literals(conjuncts.values(), budget), strict=True))
        # Activities compete for steps, and arithmetic ties atoms together, however far apart.
        tied = solver.certifier.exclusive or solver.refinement(list(self._roots.values()))
        self._credit = 0 if tied else tuning.FIRST_PATCHES
        self._atoms = {member: self._graph.atoms(root) for member, root in self._roots.items()}
        self._users: defaultdict[int, list[int]] = defaultdict(list)
        for member, atoms in self._atoms.items():
            for atom in atoms:
                self._users[atom].append(member)
        self._length = 0
        self._steps: dict[int, int] = {}
        """The trace: where each atom is true."""
        self._violated: set[int] = set()

    def adopt(self, witness: Witness) -> None:
        """Later goals start from this trace."""
        if self._credit > 0:
            self._length, self._steps = witness.length, dict(witness.atoms.items())
            self._judge(self._roots)

    def patch(self, goal: Formula, without: Container[int], budget: Budget) -> int | None:
        """The length of a trace of the goal and the conjuncts, if a small change gives one."""
        if self._credit <= 0 or not self._length:
            return None
        self._credit -= 1
        graph, [wanted] = self._graph, self._solver.literals([goal], budget)
        broken = [member for member in self._violated if member not in without]
        free = self._atoms_of(broken).union(graph.atoms(wanted))
        free |= self._atoms_of(self._users_of(free))
        touched = self._users_of(free).union(broken)
        if len(touched) > tuning.LARGEST_PATCH or self._solver.refinement([wanted]):
            return None
        required = [wanted, *[self._roots[m] for m in sorted(touched) if m not in without]]
        atoms = set(graph.atoms(*required))
        required.append(self._as_before(atoms - free))
        unrolling = Unrolling(graph, required, [], False, self._length, budget)
        found = unrolling.solve(range(len(required)), tuning.CONFLICTS)
        if not isinstance(found, Found):
            return None
        self._steps.update(found.witness.atoms.items())
        self._judge(touched)
        self._credit += 2
        return self._length

    def _as_before(self, atoms: Iterable[int]) -> int:
        """A literal that says that the length and these atoms are those of the trace."""
        graph, rest = self._graph, self._graph.last
        for bit in range(self._length):
            now = [atom if self._steps.get(atom, 0) >> bit & 1 else -atom for atom in atoms]
            rest = graph.all_of([*now, graph.next(rest) if bit else rest])
        return rest

    def _judge(self, members: Iterable[int]) -> None:
        members = list(members)
        roots, witness = [self._roots[m] for m in members], Witness(self._length, self._steps)
        failed = witness.violated(self._graph, self._graph.cone(roots), roots)
        self._violated.difference_update(members)
        self._violated.update([members[position] for position in failed])

    def _atoms_of(self, members: Iterable[int]) -> set[int]:
        return {atom for member in members for atom in self._atoms[member]}

    def _users_of(self, atoms: Iterable[int]) -> set[int]:
        return {member for atom in atoms for member in self._users[atom]}
