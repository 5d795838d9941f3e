"""Why the environment wins against an unrealizable set, and what it could promise instead."""

from __future__ import annotations

from collections.abc import Container, Iterator
from itertools import combinations, islice

from ltlf_ls.analysis.conflicts.responses import is_about, is_present
from ltlf_ls.analysis.dead_ends.facts import Unrealizable
from ltlf_ls.analysis.idioms import at_distance, is_literal, negation
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.triggers import eventually
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.logic.build import all_of
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.terms import TERMS

_MOST_ASSUMPTIONS = 16


def decisive_moves(prover: Prover, problem: Problem, lost: Unrealizable) -> Formula | None:
    """The few moves of the play that leave the members no trace, if they are enough for that.

    They are the inputs, kept up for ever in a loop, and the outputs that the system had to guess.
    """
    members = [problem.conjuncts[member] for member in lost.members]
    holds, steps = Evaluator(lost.play).holds, range(len(lost.play))
    inputs = set(problem.inputs or ())

    def facts(step: int) -> list[Formula]:
        guessed = lost.guess[1] if lost.guess and lost.guess[0] == step else ()
        literals = filter(is_literal, _conditions(members, inputs.union(guessed)))
        return [literal if holds(literal, step) else negation(literal) for literal in literals]

    moves = [at_distance(fact, step, step, past=False) for step in steps for fact in facts(step)]
    if (loop := lost.loop) is not None:
        moves += [
            make(Op.ALWAYS, fact, bounds=(loop, None) if loop else None)
            for fact in facts(loop)
            if all(holds(fact, step) for step in steps[loop:])
        ]
    moves.append(at_distance(TRUE, steps[-1], steps[-1], past=False))
    given = [*members, *[problem.conjuncts[index] for index in sorted(problem.fixed)]]
    if not isinstance(answer := prover.solve([*given, *moves]), Unsatisfiable):
        return None
    return all_of(moves[at] for at in prover.minimal(dict(enumerate(moves)), given, answer))


def fairness(problem: Problem, lost: Unrealizable) -> Iterator[Formula]:
    """Guesses such as `G F !busy`: again and again, something that the loop never has."""
    if lost.loop is None:
        return
    holds, loop = Evaluator(lost.play).holds, range(lost.loop, len(lost.play))
    members = [problem.conjuncts[member] for member in lost.members]
    conditions = _conditions(members, problem.inputs or ())
    both_ways = list(dict.fromkeys([*conditions, *map(negation, conditions)]))
    pairs = map(all_of, combinations(filter(is_literal, both_ways), 2))
    missing = (c for c in (*both_ways, *pairs) if not any(holds(c, step) for step in loop))
    for condition in islice(missing, _MOST_ASSUMPTIONS):
        yield make(Op.ALWAYS, eventually(condition))


def _conditions(formulas: list[Formula], names: Container[str]) -> list[Formula]:
    """The subformulas about those names alone that do not look ahead, smallest first."""
    nodes = (node for node in subformulas(formulas) if node.op not in (*TERMS, Op.NOT))
    return [node for node in nodes if is_about(node, names) and is_present(node)]
