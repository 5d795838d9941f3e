"""Smallest hitting sets, by clingo's core-guided optimisation. Only the worker imports this."""

from __future__ import annotations

from collections.abc import Collection

from clingo import Control, Model

from ltlf_ls.analysis.facts import Members
from ltlf_ls.engine.budget import Budget

_POLL = 0.02


def smallest_hitting_set(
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
