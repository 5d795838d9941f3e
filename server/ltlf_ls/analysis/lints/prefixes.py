"""Questions in which `prev` links the numbers of one step to those of the next.

The complete solver tries traces one by one, and learns little from each that has no numbers.
A lint asks hundreds of small questions, which z3 answers sooner if it sees the first steps whole.
"""

from __future__ import annotations

from collections.abc import Iterable

from ltlf_ls.analysis.lints import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.solver import Solver
from ltlf_ls.engine.theory.prefixes import solve_prefix
from ltlf_ls.engine.theory.theory import Confirmed
from ltlf_ls.engine.tuning import MAX_PREFIX_SIZE
from ltlf_ls.logic.formula import Formula, Op, subformulas


def looks_back(formulas: Iterable[Formula]) -> bool:
    return any(node.op is Op.PREV for node in subformulas([f for f in formulas if f.typed]))


def by_prefixes(solver: Solver, literals: list[int], budget: Budget) -> Confirmed | set[int] | None:
    """A trace, or some of `literals` that have none, if the first steps show either."""
    theory, graph, refinement = solver.theory, solver.graph, solver.refinement(literals)
    if refinement is None or solver.certifier.exclusive or not refinement.by_graph:
        return None
    ties, cone = refinement.ties, graph.cone(literals)
    linear = not any(map(theory.abstraction.is_nonlinear, ties.scales))
    if not linear or not looks_back([scale.term for scale in ties.scales]):
        return None
    if isinstance(core := next(solver.certifier.attempts(literals, budget)), set):
        return core
    for steps in [steps for steps in tuning.PREFIXES if steps * len(cone) <= MAX_PREFIX_SIZE]:
        answer = solve_prefix(theory, ties, literals, steps, budget)
        if isinstance(answer, list):
            return set(answer)
        if answer is not None:
            return refinement.checked(*answer, literals)
    return None
