"""The first steps of a trace as one question to z3, for when `prev` makes facts too particular.

A counter can reach a value in exponentially many ways, and a fact rules out one of them. Here
z3 sees the formulas and the numbers together. If they allow no first steps, they have no trace.
"""

from __future__ import annotations

from collections.abc import Sequence

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import AND, ATOM, NEXT, UNTIL
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.engine.theory.smt_text import Unknowns, all_of, negated, switched
from ltlf_ls.engine.theory.theory import Theory
from ltlf_ls.engine.theory.ties import Ties
from ltlf_ls.engine.theory.unrolling import Numbers, Unrolling
from ltlf_ls.logic.formula import Formula, Op, make

_OPS = {AND: Op.AND, NEXT: Op.NEXT, UNTIL: Op.UNTIL, ATOM: Op.ATOM}


def solve_prefix(
    theory: Theory, ties: Ties, literals: Sequence[int], length: int, budget: Budget
) -> tuple[Witness, Numbers] | list[int] | None:
    """A trace of at most `length` steps, or some of `literals` that have none of any length."""
    graph = theory.graph
    cone = graph.cone(literals)
    formulas: dict[int, Formula] = {}
    for node in cone:
        op, args = _OPS.get(graph.kinds[node], Op.TRUE), [formulas[it] for it in graph.args[node]]
        formulas[node] = (
            ties.meaning(node) if node in ties.local else make(op, *args, name=str(node))
        )
        formulas[-node] = make(Op.NOT, formulas[node])
    unknowns = Unknowns()
    steps = Unrolling(unknowns, {}, 1, length, open_ended=True)
    claims = steps.bound(switched([steps.text((formulas[it], 0), budget) for it in literals]))
    ending = unknowns.query(all_of([claims, negated(steps.more[-1])]))
    answer = theory.z3.solve(ending, budget, tuning.SMT_SECONDS, len(literals))
    if isinstance(answer, dict):
        end = next(step for step, more in enumerate(steps.more) if not answer.get(more))
        numbers, atoms = steps.numbers(answer), graph.atoms(*literals)
        trace = [[n for n in atoms if numbers.get((formulas[n], step))] for step in range(end + 1)]
        return Witness.of(trace), numbers
    if answer is not None:
        answer = theory.z3.solve(unknowns.query(claims), budget, tuning.SMT_SECONDS, len(literals))
    return [literals[index] for index in answer] if isinstance(answer, list) else None
