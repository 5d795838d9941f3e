"""The search for a Declare trace with concrete values and times. Importing this loads z3.

Most often the order of activities that the engine found will do, and only values and times are
missing. If not, its events may come in any order, and each round adds more of those that clash.
Between rounds, z3 looks for a proof that no trace of any length exists. Neither need succeed.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import compress, starmap
from typing import Any

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.engine.theory.event_encodings import AnyOrder, InOrder, Listed, Unbounded
from ltlf_ls.engine.theory.smt import Z3
from ltlf_ls.engine.theory.smt_text import Model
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
    return refute(list(suspects), exclusive, budget, by_value=True)


def _search(
    encoding: Listed[Any], asked: Sequence[Formula], formulas: Sequence[Formula], budget: Budget
) -> Trace | list[Formula] | None:
    """A trace of all `formulas`, or some of `asked` that clash here, or None if z3 gives up."""
    query = encoding.query(asked)
    answer = Z3().solve(query, budget, tuning.EVENT_SECONDS, len(asked), effort=tuning.EVENT_EFFORT)
    if not isinstance(answer, dict):
        return None if answer is None else [asked[index] for index in answer]
    trace = _read(answer, encoding, variables_in(formulas))
    # It can fail where z3 chose an irrational number.
    return trace if satisfies(trace, formulas) else None


def refute(
    suspects: Sequence[Formula], exclusive: bool, budget: Budget, by_value: bool = False
) -> Unsatisfiable | None:
    """z3 finds such a proof at once or never, and does not count that work."""
    query = Unbounded(exclusive, budget, by_value).query(suspects)
    core = Z3().solve(query, budget, tuning.SMT_BRIEF_SECONDS, len(suspects))
    return Unsatisfiable(frozenset(suspects[it] for it in core)) if isinstance(core, list) else None


def _read(model: Model, encoding: Listed[Any], domains: Mapping[str, Domain]) -> Trace:
    defaults = {name: default_value(domain) for name, domain in domains.items()}
    values = [dict(defaults) for _ in encoding.events]
    for (variable, event), name in encoding.values.items():
        values[event][variable.name] = encoding.unknowns.value(variable, name, model)
    times = [model.get(name, Fraction(0)) for name in encoding.times]
    present = [it == "true" or model.get(it) for it in encoding.present]
    steps: list[Step] = []
    now = Fraction(0)
    for event in sorted(compress(range(len(times)), present), key=times.__getitem__):
        if GAP.name in domains:
            values[event][GAP.name], now = times[event] - now, times[event]
        assignments = starmap(Assignment, values[event].items())
        steps.append(frozenset([*encoding.events[event], *assignments]))
    return tuple(steps)
