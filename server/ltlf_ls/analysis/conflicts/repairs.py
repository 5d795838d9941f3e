"""Repairs in order of size, without listing every core.

A repair meets every core. So a smallest set that meets the cores known so far is a lower
bound: either the rest has a trace, or it holds a core that was not known yet. These are the
implicit hitting sets of Davies and Bacchus, "Solving MAXSAT by Solving a Sequence of Simpler
SAT Instances" (2011). clingo's core-guided optimisation finds them.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from clingo import Control, Model

from ltlf_ls.analysis.facts import Alternative, Members
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem, Unsatisfiable

_POLL = 0.02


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
    while (guess := _smallest_hitting_set(cores, found, prover.budget)) is not None:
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


def _smallest_hitting_set(
    sets: Collection[Members], barred: Collection[Members], budget: Budget
) -> Members | None:
    """Meets each of `sets`, and includes none of `barred`. None if no set does."""
    control = Control(["--opt-strategy=usc", "--models=0"])
    with control.backend() as backend:
        members = sorted({member for group in (*sets, *barred) for member in group})
        atoms = {member: backend.add_atom() for member in members}
        backend.add_rule(list(atoms.values()), choice=True)
        backend.add_minimize(0, [(atom, 1) for atom in atoms.values()])
        for group in sets:
            backend.add_rule([], [-atoms[member] for member in group])
        for group in barred:
            backend.add_rule([], [atoms[member] for member in group])
    improving: list[Members] = []

    def keep(model: Model) -> None:
        improving.append(tuple([member for member in members if model.is_true(atoms[member])]))

    with control.solve(on_model=keep, async_=True) as handle:
        while not handle.wait(_POLL):
            budget.check()
        if not handle.get().exhausted:
            raise AssertionError("clingo stopped before it had proved a set smallest")
    return improving[-1] if improving else None
