"""Which fixed conjuncts and types, and whether one activity a step, a refutation relies on."""

from __future__ import annotations

from collections.abc import Sequence

from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.facts import Grounds, Members
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.logic.build import joined_by, replaced
from ltlf_ls.logic.events import GAP, is_open
from ltlf_ls.logic.formula import Domain, Formula, Op, make, subformulas
from ltlf_ls.logic.terms import COMPARISONS, REAL, TERMS, symbol, variable, variables_in

_MOST_VARIABLES = 12
_SECONDS = 2.0
_SWITCH = Domain("set", values=("no", "yes"))


def needed_fixed(prover: Prover, conflict: Conflict) -> Members:
    """A minimal set of the fixed conjuncts, or all of them if time runs out."""
    with prover.portion(0.2):
        answer = prover.solve(conflict.formulas())
        if isinstance(answer, Unsatisfiable):
            own = [*conflict.goals, *[root.formula for root in conflict.roots.values()]]
            return prover.minimal(conflict.fixed, own, answer)
    return tuple(conflict.fixed)


def grounds_of(prover: Prover, refuted: Sequence[Sequence[Formula]]) -> Grounds:
    """None of `refuted` has a trace. What is not proved needless in time counts as needed."""
    nodes = list(subformulas(formula for formulas in refuted for formula in formulas))
    domains = variables_in(nodes)
    # Declare's time, and the values of an attribute that has no domain line, are not declared.
    types = [
        n
        for n, domain in domains.items()
        if domain != REAL and n != GAP.name and not is_open(domain)
    ]
    sealed = variables_in(node for node in nodes if node.op is Op.CONDITIONED)  # Cannot be retyped.
    for name in [name for name in types if name not in sealed][:_MOST_VARIABLES]:
        trial = [_untyped(formulas, name, domains[name]) for formulas in refuted]
        with prover.portion(0.2, most=_SECONDS):
            changed = [new for new, old in zip(trial, refuted, strict=True) if new != list(old)]
            if not any(map(prover.possible, changed)):
                refuted = trial
                types.remove(name)
    exclusive = prover.exclusive
    if exclusive:
        with prover.portion(0.3, most=_SECONDS):
            exclusive = any(map(prover.without_exclusion().possible, refuted))
    return Grounds((), tuple(types), exclusive)


def _untyped(formulas: Sequence[Formula], name: str, domain: Domain) -> list[Formula]:
    """A number may be any real, and the comparisons of a set's variable are unrelated."""
    leaf = variable(name, domain)
    if domain.kind != "set":
        return replaced(formulas, {leaf: variable(f"{name}\n", REAL)})  # No user has such a name.
    terms = {leaf}
    for node in subformulas(formulas):
        if node.op in TERMS and not terms.isdisjoint(node.args):
            terms.add(node)
    tests = [n for n in subformulas(formulas) if n.op in COMPARISONS and terms & {*n.args}]
    return replaced(formulas, {test: _unrelated(test) for test in tests})


def _unrelated(comparison: Formula) -> Formula:
    """With a switch for each equation. An atom would count as an activity."""
    subject, *options = comparison.args
    switches = [variable(f"{subject!r}\n{option!r}", _SWITCH) for option in options]
    equal = joined_by(Op.OR, [make(Op.EQUAL, switch, symbol("yes")) for switch in switches])
    return make(Op.NOT, equal) if comparison.op is Op.UNEQUAL else equal
