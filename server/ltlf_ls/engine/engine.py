"""The engine of one document. It gets faster with use, and serves one thread at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.check import Check
from ltlf_ls.engine.cores.autarky import find_autarky
from ltlf_ls.engine.cores.found import Cores
from ltlf_ls.engine.cores.inheritance import inherit
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.engine.oracle import FixedDepthOracle, Oracle
from ltlf_ls.engine.protocol import Core, Event, Finished, Options, Problem, Reason, Verdict
from ltlf_ls.engine.solver import Solver


class Engine:
    _solver: Solver | None
    _previous: Cores | None

    def __init__(self) -> None:
        self._forget()

    def solver(self, exclusive: bool) -> Solver:
        if self._solver is None or self._solver.certifier.exclusive != exclusive:
            self._forget()
            self._solver = Solver(exclusive)
        return self._solver

    def check(self, problem: Problem, options: Options, budget: Budget) -> Iterator[Event]:
        """Cores as they are certified, at most one repair, and always `Finished` last."""
        verdict: Verdict = "unknown"
        reason: Reason
        try:
            check, repairable = self._prepare(problem, options, budget)
            for event in check.run(repairable):
                verdict = (
                    "inconsistent" if isinstance(event, Core) or event.removed else "consistent"
                )
                yield event
            reason = check.reason
        except Interrupted as interruption:
            reason = interruption.reason
        except MemoryError:
            self._forget()
            reason = "memory"
        yield Finished(verdict, "complete" if verdict == "consistent" else reason)

    def _forget(self) -> None:
        self._solver = None
        self._previous = None
        self._capacity = 0

    def _prepare(self, problem: Problem, options: Options, budget: Budget) -> tuple[Check, bool]:
        if self._solver is not None and 0 < self._capacity < len(self._solver.translator):
            self._forget()
        solver = self.solver(problem.exclusive)
        literals = [solver.translator.translate(formula, budget) for formula in problem.conjuncts]
        self._capacity = self._capacity or 3 * len(solver.translator) + tuning.SPARE_FORMULAS

        fixed = _copies(literals, sorted(problem.fixed))
        repairable = not fixed or isinstance(solver.certifier.decide([*fixed], budget), Witness)
        if repairable:
            free = [index for index in range(len(literals)) if index not in problem.fixed]
            copies, background = _copies(literals, free), list(fixed)
        else:
            copies, background = fixed, []
        autarky = find_autarky(solver.graph, [*copies, *background], problem.exclusive)
        copies = {root: copies[root] for root in copies if root not in autarky.satisfied}

        if options.depth is None:
            cores = Cores(Oracle(solver.certifier, list(copies), background, budget))
            if self._previous is not None:
                inherit(cores, self._previous)
            self._previous = cores
        else:
            oracle = FixedDepthOracle(
                solver.certifier, list(copies), background, budget, options.depth
            )
            cores = Cores(oracle)
        return Check(problem, cores, list(copies.values()), autarky, options.max_cores), repairable


def _copies(literals: list[int], indices: Iterable[int]) -> dict[int, list[int]]:
    copies: dict[int, list[int]] = {}
    for index in indices:
        copies.setdefault(literals[index], []).append(index)
    return copies
