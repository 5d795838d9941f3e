"""The search for a Declare trace with concrete values and times. Importing this loads z3.

Most often the order of activities that the engine found will do, and only values and times are
missing. If not, its events may come in any order, and each round adds more of those that clash.
Between rounds, z3 looks for a proof that no trace of any length exists. Neither need succeed.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import compress, starmap
from traceback import clear_frames
from typing import Any

import z3

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.engine.theory.event_encodings import AnyOrder, InOrder, Listed, Unbounded
from ltlf_ls.engine.theory.event_text import Encoding
from ltlf_ls.engine.theory.smt import check, fraction
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.events import GAP
from ltlf_ls.logic.formula import Domain, Formula, atom_names
from ltlf_ls.logic.terms import default_value, variables_in
from ltlf_ls.logic.trace import Assignment, Step, Trace, atoms_at


def realize(
    hint: Trace, formulas: Sequence[Formula], exclusive: bool, budget: Budget
) -> Trace | Unsatisfiable | None:
    """A replayed trace of the formulas, or some of them that have none, or None if undecided.

    `hint` satisfies them but for their times and the relations between their events.
    """
    try:
        return _in_rounds(hint, formulas, exclusive, budget)
    except Interrupted as interruption:
        # Its frames hold z3's objects, which must not be freed later, by some other thread.
        clear_frames(interruption.__traceback__)
        raise


def _in_rounds(
    hint: Trace, formulas: Sequence[Formula], exclusive: bool, budget: Budget
) -> Trace | Unsatisfiable | None:
    listed = [frozenset(atoms_at(step)) for step in hint]
    typed = [formula for formula in formulas if formula.typed]
    found = _search(InOrder(listed, budget), typed, formulas, budget)
    if isinstance(found, tuple):
        return found
    suspects: dict[Formula, None] = {}
    for turn in range(tuning.EVENT_ROUNDS):
        found = _search(AnyOrder(listed, budget), formulas, formulas, budget)
        if isinstance(found, tuple):
            return found
        # What clashes among these events is the likeliest to clash in every trace.
        names, known = atom_names(found or formulas), len(suspects)
        if turn or not found:
            near = set(names)
            suspects |= {it: None for it in formulas if near.issuperset(atom_names([it]))}
        if len(suspects) > known and (refuted := refute(list(suspects), exclusive, budget)):
            return refuted
        if not found:
            break
        more = [frozenset[str](), *[frozenset([name]) for name in names]]
        if not exclusive:
            more.append(frozenset(names))
        listed = listed + more * (1 + turn // 2)
    return None


def _search(
    encoding: Listed[Any], asked: Sequence[Formula], formulas: Sequence[Formula], budget: Budget
) -> Trace | list[Formula] | None:
    """A trace of all `formulas`, or some of `asked` that clash here, or None if z3 gives up."""
    solver, switches = _solver(encoding, asked)
    solver.set(rlimit=tuning.EVENT_EFFORT)
    answer = check(solver, switches, budget, tuning.EVENT_SECONDS)
    if answer != z3.sat:
        return _core(solver, asked) if answer == z3.unsat else None
    trace = _read(solver.model(), encoding, variables_in(formulas))
    # It can fail where z3 chose an irrational number.
    return trace if satisfies(trace, formulas) else None


def refute(suspects: Sequence[Formula], exclusive: bool, budget: Budget) -> Unsatisfiable | None:
    """z3 finds such a proof at once or never, and does not count that work."""
    solver, switches = _solver(Unbounded(exclusive, budget), suspects)
    if check(solver, switches, budget, tuning.SMT_BRIEF_SECONDS) != z3.unsat:
        return None
    return Unsatisfiable(frozenset(_core(solver, suspects)))


def _read(model: Any, encoding: Listed[Any], domains: Mapping[str, Domain]) -> Trace:
    """What the model does not mention may have any value."""
    found = {declared.name(): model[declared] for declared in model.decls()}
    symbols = {found[it].get_id(): name for name, it in encoding.symbols.items() if it in found}
    defaults = {name: default_value(domain) for name, domain in domains.items()}
    values = [dict(defaults) for _ in encoding.events]
    for (variable, event), name in encoding.values.items():
        if name in found:
            key = found[name].get_id()
            values[event][variable.name] = symbols[key] if key in symbols else fraction(found[name])
    times = [fraction(found[name]) if name in found else Fraction(0) for name in encoding.times]
    present = [it == "true" or z3.is_true(found.get(it)) for it in encoding.present]
    steps: list[Step] = []
    now = Fraction(0)
    for event in sorted(compress(range(len(times)), present), key=times.__getitem__):
        if GAP.name in domains:
            values[event][GAP.name], now = times[event] - now, times[event]
        assignments = starmap(Assignment, values[event].items())
        steps.append(frozenset([*encoding.events[event], *assignments]))
    return tuple(steps)


def _solver(encoding: Encoding[Any], formulas: Sequence[Formula]) -> tuple[Any, list[Any]]:
    """And a switch for each formula."""
    for number, formula in enumerate(formulas):
        encoding.require(formula, number)
    solver = z3.SimpleSolver(ctx=z3.Context())
    solver.from_string(encoding.text())
    return solver, [z3.Bool(f"c{number}", solver.ctx) for number in range(len(formulas))]


def _core(solver: Any, formulas: Sequence[Formula]) -> list[Formula]:
    return [formulas[int(name.sexpr()[1:])] for name in solver.unsat_core()]
