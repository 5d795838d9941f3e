"""Traces that are pleasant to read, and the step at which one breaks a formula."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from ltlf_ls.analysis.conflicts.clash import Clash
from ltlf_ls.analysis.facts import Breach
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.logic.evaluate import Evaluator, satisfies
from ltlf_ls.logic.formula import Formula, Op, atom, atom_names, make
from ltlf_ls.logic.sugar import unfold
from ltlf_ls.logic.trace import Trace, atoms_at


def polished(prover: Prover, trace: Trace, formulas: Sequence[Formula]) -> Trace:
    """A trace of `formulas`, as `trace` is, made as short and as empty as time allows."""
    with prover.portion(0.5):
        trace = prover.shortest(formulas) or trace
    with prover.portion(0.5):
        users: defaultdict[str, list[Formula]] = defaultdict(list)
        for formula in formulas:
            for name in atom_names([formula]):
                users[name].append(formula)
        for step in range(len(trace)):
            for name in atoms_at(trace[step]):
                prover.budget.check()
                emptier = (*trace[:step], trace[step] - {name}, *trace[step + 1 :])
                if satisfies(emptier, users[name]):
                    trace = emptier
    return trace


def breach(prover: Prover, clash: Clash, member: int, spared: Formula) -> Breach:
    """The trace satisfies `spared` if it can, so that it does not break the member by the way."""
    others, formula = clash.formulas(without=member), clash.roots[member].formula
    if prover.possible([*others, spared]):
        others.append(spared)
    found = prover.solve(others)
    assert not isinstance(found, Unsatisfiable), "a core is minimal"
    trace = polished(prover, found, others)
    names = atom_names([formula])

    def hopeless(step: int) -> bool:
        return not prover.possible([formula, _beginning(trace[: step + 1], names)])

    last = len(trace) - 1
    step = bisect_left(range(last), True, key=hopeless) if hopeless(last) else None
    return Breach(clash.core, member, trace, step, _first_failure(formula, trace))


def _beginning(prefix: Trace, names: Sequence[str]) -> Formula:
    """Holds on the traces that begin with `prefix`, as far as those atoms go."""
    later: list[Formula] = []
    for step in reversed(prefix):
        now = [atom(name) if name in step else make(Op.NOT, atom(name)) for name in names]
        formula = make(Op.AND, *now, *later)
        later = [make(Op.NEXT, formula)]
    return formula


def _first_failure(formula: Formula, trace: Trace) -> int | None:
    rule = unfold(formula) if formula.op is Op.TEMPLATE else formula
    if rule.op is not Op.ALWAYS or rule.bounds:
        return None
    holds = Evaluator(trace).holds
    return next(step for step in range(len(trace)) if not holds(rule.args[0], step))
