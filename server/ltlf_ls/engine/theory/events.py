"""The search for a Declare trace with concrete values and times. Importing this loads z3.

Most often the order of activities that the engine found will do, and only values and times are
missing. If not, rounds of growing effort look for a proof that no trace of any length exists, and
for a longer trace in any order. Neither need succeed: such constraints are undecidable.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from traceback import clear_frames
from typing import Any

import z3

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.engine.theory.event_text import Bounded, Unbounded
from ltlf_ls.engine.theory.smt import check, fraction
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.events import GAP
from ltlf_ls.logic.formula import Formula, atom_names
from ltlf_ls.logic.terms import default_value, variables_in
from ltlf_ls.logic.trace import Assignment, Trace, Value, atoms_at


def realize(
    hint: Trace, formulas: Sequence[Formula], exclusive: bool, budget: Budget
) -> Trace | Unsatisfiable | None:
    """A replayed trace of the formulas, or some of them that have none, or None if undecided.

    `hint` satisfies them but for their times and the relations between their events.
    """
    try:
        return _in_rounds(_Search(formulas, exclusive, budget), hint, formulas)
    except Interrupted as interruption:
        # Its frames hold z3's objects, which must not be freed later, by some other thread.
        clear_frames(interruption.__traceback__)
        raise


def _in_rounds(
    search: _Search, hint: Trace, formulas: Sequence[Formula]
) -> Trace | Unsatisfiable | None:
    length = len(hint)
    found = search.trace(length, tuning.EVENT_EFFORTS[-1], hint)
    if isinstance(found, tuple):
        return found
    # What clashes in short traces is the likeliest to clash in all.
    activities = set(atom_names(found or formulas))
    suspects = [formula for formula in formulas if activities.issuperset(atom_names([formula]))]
    for effort in tuning.EVENT_EFFORTS:
        length += length // 2 + 3
        found = search.trace(length, effort)
        if isinstance(found, tuple):
            return found
        if found is None:
            break
        if refuted := search.refute(found):
            return refuted
        suspects = list(dict.fromkeys([*suspects, *found]))
    return search.refute(suspects)


class _Search:
    def __init__(self, formulas: Sequence[Formula], exclusive: bool, budget: Budget) -> None:
        self._formulas = formulas
        self._exclusive = exclusive
        self._budget = budget
        self._unrefuted: set[frozenset[Formula]] = set()

    def trace(self, length: int, effort: int, order: Trace = ()) -> Trace | list[Formula] | None:
        """Of at most `length` steps, or with the activities of `order`. Else those that clash."""
        text = Bounded(self._exclusive, self._budget, length, order)
        asked = [formula for formula in self._formulas if formula.typed or not order]
        solver, switches = _solver(text, asked)
        solver.set(rlimit=effort)
        answer = check(solver, switches, self._budget, tuning.EVENT_SECONDS)
        if answer != z3.sat:
            return _core(solver, asked) if answer == z3.unsat else None
        trace = self._read(solver.model(), text, order)
        # It can fail where z3 chose an irrational number.
        return trace if satisfies(trace, self._formulas) else None

    def refute(self, suspects: Sequence[Formula]) -> Unsatisfiable | None:
        """z3 finds such a proof at once or never, and does not count that work."""
        if frozenset(suspects) in self._unrefuted:
            return None
        self._unrefuted.add(frozenset(suspects))
        solver, switches = _solver(Unbounded(self._exclusive, self._budget), suspects)
        if check(solver, switches, self._budget, tuning.SMT_BRIEF_SECONDS) != z3.unsat:
            return None
        return Unsatisfiable(frozenset(_core(solver, suspects)))

    def _read(self, model: Any, text: Bounded, order: Trace) -> Trace:
        functions = {declared.name(): declared for declared in model.decls()}

        def value(name: str, *arguments: int) -> Fraction:
            if name not in functions:
                return Fraction(0)
            return fraction(model.eval(functions[name](*arguments), model_completion=True))

        def activities(at: int) -> list[str]:
            if self._exclusive:
                chosen = value("which", at)
                return [name for name, number in text.activities.items() if number == chosen]
            return [name for name, number in text.activities.items() if value("act", at, number)]

        domains, symbols = variables_in(self._formulas), list(text.symbols)
        steps: list[dict[str, Value]] = [
            {name: default_value(domain) for name, domain in domains.items()}
            for _ in range(int(value("n")))
        ]
        for variable, at in text.used:
            if at < len(steps):
                found = value(text.variables[variable], at)
                is_set = domains[variable.name].kind == "set"
                steps[at][variable.name] = symbols[int(found)] if is_set else found
        for at, step in enumerate(steps if GAP.name in domains else ()):
            step[GAP.name] = value("time", at) - value("time", at - 1)
        return tuple(
            frozenset([*(atoms_at(order[at]) if order else activities(at))])
            | {Assignment(*pair) for pair in step.items()}
            for at, step in enumerate(steps)
        )


def _solver(text: Bounded | Unbounded, formulas: Sequence[Formula]) -> tuple[Any, list[Any]]:
    """And a switch for each formula."""
    for number, formula in enumerate(formulas):
        text.require(formula, number)
    solver = z3.SimpleSolver(ctx=z3.Context())
    solver.from_string("".join(text.lines))
    return solver, [z3.Bool(f"c{number}", solver.ctx) for number in range(len(formulas))]


def _core(solver: Any, formulas: Sequence[Formula]) -> list[Formula]:
    return [formulas[int(name.sexpr()[1:])] for name in solver.unsat_core()]
