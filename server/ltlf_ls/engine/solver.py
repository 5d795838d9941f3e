"""Questions about any formulas, sharing one graph, one store of lemmas and one theory."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.certifier.certifier import Certifier
from ltlf_ls.engine.cores.found import Shrinker
from ltlf_ls.engine.encoding.witness import Found, Witness
from ltlf_ls.engine.oracle import Oracle
from ltlf_ls.engine.probe.deepening import Deepening
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.engine.stopwatch import current
from ltlf_ls.engine.theory.theory import Confirmed, Theory
from ltlf_ls.engine.work import WORK
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.trace import Trace, atoms_at

if TYPE_CHECKING:
    from ltlf_ls.engine.theory.refinement import Refinement


class Solver:
    """Every method raises `Interrupted` when its budget is over, or arithmetic defeats it.

    A trace has a value for each variable of the formulas that were asked about.
    """

    def __init__(self, exclusive: bool) -> None:
        self.theory = Theory()
        self.abstraction = self.theory.abstraction
        self.graph = self.theory.graph
        self.translator = self.theory.translator
        self.literals = self.theory.literals
        self.certifier = Certifier(self.graph, exclusive)

    def solve(self, formulas: Iterable[Formula], budget: Budget) -> Trace | Unsatisfiable:
        formulas = list(formulas)
        sources = self._sources(formulas, budget)
        answer = self.decide(list(sources), budget)
        if isinstance(answer, Confirmed):
            return self.trace(answer, formulas, budget)
        return Unsatisfiable(frozenset([sources[literal] for literal in answer]))

    def shortest(self, formulas: Iterable[Formula], budget: Budget) -> Trace | None:
        """A trace, as short as the probe can make it with modest effort."""
        formulas = list(formulas)
        literals = list(self._sources(formulas, budget))
        best = self.decide(literals, budget)
        if not isinstance(best, Confirmed):
            return None
        trace = self.trace(best, formulas, budget)
        try:
            shorter = self._shorter(literals, len(trace), budget)
            return trace if shorter is None else self.trace(shorter, formulas, budget)
        except Interrupted as interruption:
            if interruption.reason != "arithmetic":
                raise
            return trace

    def minimize(
        self, formulas: Iterable[Formula], background: Iterable[Formula], budget: Budget
    ) -> list[Formula]:
        """A minimal subset of `formulas`, in their order, that has no trace with `background`."""
        sources = self._sources(formulas, budget)
        given = list(self._sources(background, budget))
        blamed = self.decide([*given, *sources], budget)
        if isinstance(blamed, Confirmed):
            raise ValueError("these formulas have a trace")
        roots = [literal for literal in sources if literal in blamed]
        oracle = Oracle(self.certifier, roots, given, budget, self.refinement([*given, *roots]))
        core = Shrinker(oracle).shrink(list(range(len(roots))))
        return [sources[roots[member]] for member in sorted(core)]

    def decide(self, literals: list[int], budget: Budget) -> Confirmed | set[int]:
        """A trace, or some of `literals` that have none."""
        refinement = self.refinement(literals)
        if (answer := self._decide_briefly(literals, refinement, budget)) is not None:
            return answer
        oracle = Oracle(self.certifier, list(dict.fromkeys(literals)), [], budget, refinement)
        oracle.bounded.credit = 0  # One question does not repay the grounding.
        found = oracle.decide(range(len(oracle.roots)))
        return oracle.trace(found) if isinstance(found, int) else set(oracle.literals(found))

    def refinement(self, literals: Sequence[int]) -> Refinement | None:
        """For questions about these literals. `None` if their abstraction needs none."""
        names = self.graph.abstract_names
        cone = self.graph.cone(literals) if names else []
        used = [names[node] for node in cone if node in names]
        if not self.abstraction.conditioned.keys().isdisjoint(used):
            from ltlf_ls.engine.theory.conditions import ConditionedRefinement

            return ConditionedRefinement(self.theory, self.certifier, cone, literals)
        if any(map(self.abstraction.is_compound, used)):
            from ltlf_ls.engine.theory.refinement import Refinement

            return Refinement(self.theory, self.certifier, cone)
        return None

    def trace(self, found: Confirmed, formulas: Sequence[Formula], budget: Budget) -> Trace:
        """As the user sees it. No trace leaves the engine unless the plain evaluator agrees."""
        WORK.ticks += len(formulas) * (30 + found.witness.length)
        trace = self.theory.concrete(*found, formulas)
        if not satisfies(trace, formulas):
            call = next((node for node in subformulas(formulas) if node.op is Op.FUNCTION), None)
            if call is None:
                raise AssertionError("the engine found a trace that does not satisfy its formulas")
            trace = self.theory.concrete(*self._without_functions(formulas, budget), formulas)
            if not satisfies(trace, formulas):  # The evaluator does not see that `f(x) = f(x)`.
                raise Interrupted("arithmetic", call)
        if self.certifier.exclusive and any(len(atoms_at(step)) > 1 for step in trace):
            raise AssertionError("the engine found a trace with two activities at one step")
        return trace

    def _without_functions(self, formulas: Sequence[Formula], budget: Budget) -> Confirmed:
        """A trace that satisfies `formulas` whatever their unknown functions are."""
        literals, names = self.literals(formulas, budget), self.graph.abstract_names
        used = {node: names[node] for node in self.graph.cone(literals) if node in names}
        unknown = {
            node: name for node, name in used.items() if self.abstraction.unknown_function(name)
        }
        careful = self.theory.regardless(literals, unknown.keys(), budget)
        answer = self.decide(careful, budget)
        if isinstance(answer, Confirmed):
            return answer
        relied = self.graph.cone([literals[i] for i, lit in enumerate(careful) if lit in answer])
        name = next(unknown[node] for node in [*relied, *unknown] if node in unknown)
        raise Interrupted("arithmetic", self.abstraction.unknown_function(name))

    def _decide_briefly(
        self, literals: list[int], refinement: Refinement | None, budget: Budget
    ) -> Confirmed | set[int] | None:
        """Most questions are too easy to be worth setting up an oracle for."""
        stopwatch = current()
        refute = stopwatch.timed("first and last step", self.certifier.refute)
        for _ in range(tuning.QUICK_REFINEMENTS):
            assumed = [*refinement.facts, *literals] if refinement else literals
            if (core := refute(assumed, budget)) is not None:
                return core.intersection(literals)
            answer = next(stopwatch.each("certifier", self.certifier.attempts(assumed, budget)))
            if not isinstance(answer, Witness):
                return answer and answer.intersection(literals)
            if refinement is None:
                return Confirmed(answer, None)
            confirm = stopwatch.timed("values for a trace", refinement.confirm)
            if confirmed := confirm(answer, literals, budget):
                return confirmed
        return None

    def _shorter(self, literals: list[int], length: int, budget: Budget) -> Confirmed | None:
        """The shortest trace below that length that the probe finds, by bisection."""
        refinement = self.refinement(literals)
        bounded = Deepening(self.graph, [], literals, self.certifier.exclusive, current())
        best, too_short, facts = None, 0, 0
        while too_short + 1 < length:
            depth = min(2 * too_short + 1, (too_short + length) // 2)
            if not bounded.affordable(depth):
                break
            if refinement and refinement.facts[facts:]:
                bounded.require(refinement.facts[facts:], budget)
                facts = len(refinement.facts)
            bounded.depth = depth
            found = bounded.ask_probe([], tuning.SHORTENING_CONFLICTS, budget)
            if found is None:
                break
            if not isinstance(found, Found):
                too_short = depth
                continue
            real: Confirmed | None = Confirmed(found.witness, None)
            if refinement:
                real = refinement.confirm(found.witness, literals, budget)
            if real and real.witness.length < length:
                best, length = real, real.witness.length
            if real and real.witness.length > depth:
                too_short = depth
        return best

    def _sources(self, formulas: Iterable[Formula], budget: Budget) -> dict[int, Formula]:
        formulas = list(formulas)
        translate = current().timed("translation", self.literals)
        sources: dict[int, Formula] = {}
        for literal, formula in zip(translate(formulas, budget), formulas, strict=True):
            sources.setdefault(literal, formula)
        return sources
