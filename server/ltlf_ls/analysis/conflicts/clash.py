"""One core, set apart from the rest of its problem."""

from __future__ import annotations

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.formula import Formula


class Clash:
    def __init__(self, problem: Problem, core: Members) -> None:
        self.problem = problem
        self.core = core
        self.roots = {member: Place(problem.conjuncts[member]) for member in core}
        given = sorted(problem.fixed) if problem.fixed.isdisjoint(core) else []
        self.background = [problem.conjuncts[index] for index in given]
        """Empty if the fixed conjuncts are the ones that clash."""

    def formulas(self, without: int | None = None) -> list[Formula]:
        """The background and the members."""
        members = [root.formula for member, root in self.roots.items() if member != without]
        return self.background + members
