"""Refinement for Declare constraints with a time window or a relation between two events."""

from __future__ import annotations

from collections.abc import Sequence

from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.certifier.certifier import Certifier
from ltlf_ls.engine.encoding.graph import ATOM
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.engine.theory.refinement import Refinement
from ltlf_ls.engine.theory.theory import Confirmed, Theory
from ltlf_ls.logic.evaluate import Evaluator, satisfies
from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.terms import default_value, variables_in
from ltlf_ls.logic.trace import Trace, atoms_at, values_at


class ConditionedRefinement(Refinement):
    """No formula of the graph says what such a constraint does, so the plain evaluator judges."""

    def __init__(
        self, theory: Theory, certifier: Certifier, cone: Sequence[int], literals: Sequence[int]
    ) -> None:
        super().__init__(theory, certifier, cone)
        self.tied = {node for node in cone if self._graph.kinds[node] == ATOM}
        self.by_graph = False
        self._formulas = [theory.sources[literal] for literal in literals]
        self._domains = variables_in(self._formulas)

    def groups(self) -> list[list[int]]:
        return [list(self.tied)]

    def violated(self, confirmed: Confirmed, literals: Sequence[int]) -> list[int]:
        holds, sources = Evaluator(self._trace(confirmed)).surely_holds, self._theory.sources
        return [index for index, literal in enumerate(literals) if not holds(sources[literal])]

    def confirm(
        self, witness: Witness, literals: Sequence[int], budget: Budget
    ) -> Confirmed | None:
        confirmed = super().confirm(witness, literals, budget)
        if confirmed is None:
            return None
        formulas = {self._theory.sources[literal]: literal for literal in literals}
        trace = self._trace(confirmed)
        if not satisfies(trace, formulas):
            answer = self._realize(trace, list(formulas), budget)
            if isinstance(answer, Unsatisfiable):
                self._learn([-self._graph.all_of([formulas[member] for member in answer.core])])
                return None
            trace = answer
        steps = list(map(values_at, trace))
        values = {
            name: [step.get(name, default_value(domain)) for step in steps]
            for name, domain in self._domains.items()
        }
        return Confirmed(Witness.of([map(self._graph.atom, atoms_at(s)) for s in trace]), values)

    def _realize(
        self, trace: Trace, formulas: list[Formula], budget: Budget
    ) -> Trace | Unsatisfiable:
        from ltlf_ls.engine.theory.events import realize  # Loads z3.

        holds = Evaluator(trace).surely_holds
        culprit = next(formula for formula in formulas if not holds(formula))
        try:
            answer = realize(trace, formulas, self._certifier.exclusive, budget)
        except Interrupted as interruption:
            raise Interrupted(interruption.reason, culprit) from None
        if answer is None:
            raise Interrupted("arithmetic", culprit)
        return answer

    def _trace(self, confirmed: Confirmed) -> Trace:
        return self._theory.concrete(confirmed.witness, confirmed.values, self._formulas)
