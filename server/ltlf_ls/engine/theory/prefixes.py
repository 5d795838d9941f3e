"""The first steps of a trace as one question to z3, for when `prev` makes facts too particular.

A counter can reach a value in exponentially many ways, and a fact rules out one of them. Here
z3 sees the formulas and the numbers together. If they allow no first steps, they have no trace.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import AND, ATOM, NEXT, UNTIL
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.engine.theory.theory import Theory
from ltlf_ls.engine.theory.ties import Ties
from ltlf_ls.logic.formula import TRUE, Formula, Op, atom, make

if TYPE_CHECKING:
    from ltlf_ls.engine.theory.smt import Model

_MORE = atom("more")
"""Another step follows."""


def solve_prefix(
    theory: Theory, ties: Ties, literals: Sequence[int], length: int, budget: Budget
) -> tuple[Witness, Model] | list[int] | None:
    """A trace of at most `length` steps, or some of `literals` that have none of any length."""
    graph = theory.graph
    cone = graph.cone(literals)
    now: dict[int, Formula] = {}
    rules = [make(Op.IMPLIES, make(Op.NEXT, _MORE), _MORE)]
    for node in cone:
        kind, args = graph.kinds[node], [now[arg] for arg in graph.args[node]]
        if node in ties.local:
            now[node] = ties.meaning(node)
        elif kind == AND:
            now[node] = make(Op.AND, *args)
        else:
            now[node] = atom(str(node)) if kind in (ATOM, NEXT, UNTIL) else TRUE
        now[-node] = make(Op.NOT, now[node])
        if kind == NEXT:
            rules.append(make(Op.IFF, now[node], _next(args[0])))
        elif kind == UNTIL:
            later = make(Op.AND, args[0], _next(now[node]))
            rules.append(make(Op.IFF, now[node], make(Op.OR, args[1], later)))
    rule = make(Op.AND, *rules)
    steps = [(rule, step) for step in range(length)]
    roots = [(now[literal], 0) for literal in literals]
    answer = theory.smt.solve(roots, budget, [*steps, (make(Op.NOT, _MORE), length - 1)])
    if isinstance(answer, dict):
        end = next(step for step in range(length) if not answer.get((_MORE, step)))
        atoms = [node for node in cone if graph.kinds[node] == ATOM]
        trace = [[n for n in atoms if answer.get((now[n], step))] for step in range(end + 1)]
        return Witness.of(trace), answer
    if answer is not None:
        answer = theory.smt.solve(roots, budget, steps)
    return [literals[index] for index in answer] if isinstance(answer, list) else None


def _next(formula: Formula) -> Formula:
    return make(Op.AND, _MORE, make(Op.NEXT, formula))
