"""Traces that are pleasant to read, and the step at which one breaks a formula."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.facts import Breach
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.evaluate import Evaluator, satisfies
from ltlf_ls.logic.formula import Formula, Op, make, subformulas
from ltlf_ls.logic.sugar import unfold
from ltlf_ls.logic.terms import default_value, number, symbol, variables_in
from ltlf_ls.logic.trace import Assignment, Trace, Value, atoms_at, values_at


def polished(prover: Prover, trace: Trace, formulas: Sequence[Formula]) -> Trace:
    """A trace of `formulas`, as `trace` is, made as short, empty and steady as time allows."""
    with prover.portion(0.5):
        trace = prover.shortest(formulas) or trace
    return steadied(prover, trace, formulas)


def steadied(prover: Prover, trace: Trace, formulas: Sequence[Formula]) -> Trace:
    """The same length, without the true atoms and changes of value that `formulas` do not need."""
    with prover.portion(0.5):
        users: defaultdict[str, list[Formula]] = defaultdict(list)
        for formula in formulas:
            for name in names_in([formula]):
                users[name].append(formula)
        for step in range(len(trace)):
            before = values_at(trace[step - 1]) if step else {}
            now = values_at(trace[step])
            for name in [*[n for n in before if before[n] != now.get(n)], *atoms_at(trace[step])]:
                prover.budget.check()
                plainer = trace[step] - {name}
                if name in before and name in now:
                    plainer ^= {Assignment(name, now[name]), Assignment(name, before[name])}
                trial = (*trace[:step], plainer, *trace[step + 1 :])
                if satisfies(trial, users[name]):
                    trace = trial
    return trace


def breach(prover: Prover, conflict: Conflict, member: int, spared: Formula) -> Breach | None:
    """The trace satisfies `spared` if it can, so that it does not break the member by the way.

    None if the others have no trace either, as under a goal that a fixed conjunct forbids too.
    """
    others, formula = conflict.formulas(without=member), conflict.roots[member].formula
    if prover.possible([*others, spared]):
        others.append(spared)
    found = prover.solve(others)
    if isinstance(found, Unsatisfiable):
        return None
    trace = _with_values(polished(prover, found, others), formula)
    given = [formula, *conflict.fixed.values()]

    def hopeless(step: int, kept: list[Formula] = given) -> bool:
        return not prover.possible([*kept, _beginning(trace[: step + 1], kept)])

    last = len(trace) - 1
    step = bisect_left(range(last), True, key=hopeless) if hopeless(last) else None
    by_fixed = step is not None and bool(conflict.fixed) and not hopeless(step, [formula])
    return Breach(conflict.core, member, trace, step, _first_failure(formula, trace), by_fixed)


def _with_values(trace: Trace, formula: Formula) -> Trace:
    """Gives each variable of `formula` a value, if the trace has none for it."""
    given = values_at(trace[0])
    missing = {
        Assignment(name, default_value(domain))
        for name, domain in variables_in([formula]).items()
        if name not in given
    }
    return tuple([step | missing for step in trace])


def _beginning(prefix: Trace, formulas: Sequence[Formula]) -> Formula:
    """Holds on the traces that begin with `prefix`, as far as the names in `formulas` go."""
    leaves = [node for node in subformulas(formulas) if node.op in (Op.ATOM, Op.VARIABLE)]
    later: list[Formula] = []
    for step in reversed(prefix):
        values = values_at(step)
        now = [
            pinned(leaf, values[leaf.name] if leaf.domain else leaf.name in step) for leaf in leaves
        ]
        formula = joined_by(Op.AND, now + later)
        later = [make(Op.NEXT, formula)]
    return formula


def pinned(leaf: Formula, value: bool | Value) -> Formula:
    """Says that an atom or a variable has that value."""
    if isinstance(value, bool):
        return leaf if value else make(Op.NOT, leaf)
    return make(Op.EQUAL, leaf, symbol(value) if isinstance(value, str) else number(value))


def _first_failure(formula: Formula, trace: Trace) -> int | None:
    rule = unfold(formula) if formula.op is Op.TEMPLATE else formula
    if rule.op is not Op.ALWAYS or rule.bounds:
        return None
    holds = Evaluator(trace).holds
    return next((step for step in range(len(trace)) if not holds(rule.args[0], step)), None)
