"""One core, set apart from the rest of its problem."""

from __future__ import annotations

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.formula import Formula


class Conflict:
    """`goal` is one more formula to assume, such as a scenario that the core forbids."""

    def __init__(
        self, problem: Problem, core: Members, goal: Formula | None = None, culprits: Members = ()
    ) -> None:
        self.problem = problem
        self.core = core
        self.culprits = culprits
        """The members that clash in the end, if it is known which only lead there."""
        self.editable = culprits or core
        self.roots = {member: Place(problem.conjuncts[member]) for member in core}
        self.goals = [goal] if goal else []
        given = problem.fixed.difference(core) if goal or problem.fixed.isdisjoint(core) else ()
        self.fixed = {index: problem.conjuncts[index] for index in sorted(given)}
        """Empty if the fixed conjuncts are the ones that clash."""
        self.background = [*self.fixed.values(), *self.goals]

    def formulas(self, without: int | None = None) -> list[Formula]:
        """The background and the members."""
        members = [root.formula for member, root in self.roots.items() if member != without]
        return self.background + members

    def formulas_with(self, changed: dict[int, Formula]) -> list[Formula]:
        """The same, after those conjuncts have changed."""
        conjuncts = self.problem.conjuncts
        return [*self.goals, *[changed.get(i, conjuncts[i]) for i in (*self.fixed, *self.core)]]
