"""Questions about any formulas, sharing one graph and one store of lemmas."""

from __future__ import annotations

from collections.abc import Iterable

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.certifier.certifier import Answer, Certifier
from ltlf_ls.engine.cores.shrink import Shrinker
from ltlf_ls.engine.encoding.graph import Graph
from ltlf_ls.engine.encoding.translate import Translator
from ltlf_ls.engine.encoding.witness import Found, Witness, replayed
from ltlf_ls.engine.oracle import Oracle
from ltlf_ls.engine.probe.deepening import Deepening
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.trace import Trace


class Solver:
    """Every method raises `Interrupted` when its budget is over."""

    def __init__(self, exclusive: bool) -> None:
        self.graph = Graph()
        self.translator = Translator(self.graph)
        self.certifier = Certifier(self.graph, exclusive)

    def solve(self, formulas: Iterable[Formula], budget: Budget) -> Trace | Unsatisfiable:
        formulas = list(formulas)
        sources = self._sources(formulas, budget)
        answer = self._decide(list(sources), budget)
        if isinstance(answer, Witness):
            return self._trace(answer, formulas)
        return Unsatisfiable(frozenset([sources[literal] for literal in answer]))

    def shortest(self, formulas: Iterable[Formula], budget: Budget) -> Trace | None:
        """A trace, as short as the probe can make it with modest effort."""
        formulas = list(formulas)
        literals = list(self._sources(formulas, budget))
        best = self._decide(literals, budget)
        if not isinstance(best, Witness):
            return None
        bounded = Deepening(self.graph, [], literals, self.certifier.exclusive)
        too_short = 0
        while too_short + 1 < best.length:
            depth = min(2 * too_short + 1, (too_short + best.length) // 2)
            if not bounded.affordable(depth):
                break
            found = bounded.probe.solve([], depth, 2000, budget)
            if found is None:
                break
            if isinstance(found, Found):
                best = found.witness
            else:
                too_short = depth
        return self._trace(best, formulas)

    def minimize(
        self, formulas: Iterable[Formula], background: Iterable[Formula], budget: Budget
    ) -> list[Formula]:
        """A minimal subset of `formulas`, in their order, that has no trace with `background`."""
        sources = self._sources(formulas, budget)
        given = list(self._sources(background, budget))
        blamed = self._decide([*given, *sources], budget)
        if isinstance(blamed, Witness):
            raise ValueError("these formulas have a trace")
        roots = [literal for literal in sources if literal in blamed]
        oracle = Oracle(self.certifier, roots, given, budget)
        core = Shrinker(oracle).shrink(list(range(len(roots))))
        return [sources[roots[member]] for member in sorted(core)]

    def _decide(self, literals: list[int], budget: Budget) -> Answer:
        """Most questions are too easy to be worth setting up an oracle for."""
        answer: Answer | None = self.certifier.refute(literals, budget)
        if answer is None:
            answer = next(self.certifier.attempts(literals, budget))
        if answer is not None:
            return answer
        oracle = Oracle(self.certifier, list(dict.fromkeys(literals)), [], budget)
        found = oracle.decide(range(len(oracle.roots)))
        if isinstance(found, int):
            return oracle.evidence.witnesses[found]
        return set(oracle.literals(found))

    def _sources(self, formulas: Iterable[Formula], budget: Budget) -> dict[int, Formula]:
        sources: dict[int, Formula] = {}
        for formula in formulas:
            sources.setdefault(self.translator.translate(formula, budget), formula)
        return sources

    def _trace(self, witness: Witness, formulas: list[Formula]) -> Trace:
        return replayed(witness.trace(self.graph), formulas, self.certifier.exclusive)
