"""Repairs in order of size, without listing every core.

A repair meets every core. So a smallest set that meets the cores known so far is a lower
bound: either the rest has a trace, or it holds a core that was not known yet. These are the
implicit hitting sets of Davies and Bacchus, "Solving MAXSAT by Solving a Sequence of Simpler
SAT Instances" (2011).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ltlf_ls.analysis.conflicts.hitting import smallest_hitting_set
from ltlf_ls.analysis.facts import Alternative, Members
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Problem, Unsatisfiable


def smallest_repairs(
    prover: Prover,
    problem: Problem,
    cores: Sequence[Members],
    known: Members | None,
    complete: bool,
) -> Iterator[Alternative]:
    """`known` is a minimal repair, which needs no further proof once the bound has reached it.

    If `cores` is `complete`, no set that meets them all needs any.
    """
    cores = [tuple([member for member in core if member not in problem.fixed]) for core in cores]
    found: list[Members] = []
    while (guess := smallest_hitting_set(cores, found, prover.budget)) is not None:
        if known and len(known) == len(guess) and known not in found:
            guess = known
        elif not complete and (missed := _cores_outside(prover, problem, guess)):
            cores += missed
            continue
        found.append(guess)
        yield Alternative(guess)


def _cores_outside(prover: Prover, problem: Problem, removed: Members) -> list[Members]:
    """Several if it can, since each round starts the optimiser afresh."""
    background = [problem.conjuncts[index] for index in sorted(problem.fixed)]
    gone = problem.fixed.union(removed)
    rest = {index: formula for index, formula in enumerate(problem.conjuncts) if index not in gone}
    cores: list[Members] = []
    while isinstance(answer := prover.solve([*background, *rest.values()]), Unsatisfiable):
        cores.append(prover.minimal(rest, background, answer))
        if not cores[-1]:
            break
        for member in cores[-1]:
            del rest[member]
    return cores
