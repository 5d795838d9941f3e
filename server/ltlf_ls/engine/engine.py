"""The engine of one document. It gets faster with use, and serves one thread at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.check import Check
from ltlf_ls.engine.cores.autarky import find_autarky
from ltlf_ls.engine.cores.found import Cores
from ltlf_ls.engine.cores.inheritance import inherit
from ltlf_ls.engine.oracle import Oracle
from ltlf_ls.engine.paper import DeepeningOracle, FixedDepthOracle
from ltlf_ls.engine.protocol import Core, Event, Finished, Options, Problem, Reason, Verdict
from ltlf_ls.engine.solver import Solver
from ltlf_ls.engine.stopwatch import Stopwatch, current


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
        check, term = None, None
        stopwatch = Stopwatch(running=True) if options.stats else current()
        try:
            check, repairable = self._prepare(problem, options, budget, stopwatch)
            for event in check.run(repairable):
                verdict = (
                    "inconsistent" if isinstance(event, Core) or event.removed else "consistent"
                )
                yield event
            reason = check.reason
        except Interrupted as interruption:
            reason, term = interruption.reason, interruption.term
            verdict = "inconsistent" if check and check.cores.refuted else verdict
        except MemoryError:
            self._forget()
            reason = "memory"
        if verdict == "consistent":
            reason, term = "complete", None
        if options.stats:
            yield stopwatch.statistics()
        yield Finished(verdict, reason, term if reason != "cancelled" else None)

    def _forget(self) -> None:
        self._solver = None
        self._previous = None
        self._capacity = 0

    def _prepare(
        self, problem: Problem, options: Options, budget: Budget, stopwatch: Stopwatch
    ) -> tuple[Check, bool]:
        if self._solver is not None and 0 < self._capacity < len(self._solver.translator):
            self._forget()
        solver = self.solver(problem.exclusive)
        literals = stopwatch.timed("translation", solver.literals)(problem.conjuncts, budget)
        self._capacity = self._capacity or 3 * len(solver.translator) + tuning.SPARE_FORMULAS

        fixed = _copies(literals, sorted(problem.fixed))
        decide = stopwatch.timed("fixed conjuncts", solver.decide)
        repairable = not fixed or not isinstance(decide([*fixed], budget), set)
        if repairable:
            free = [index for index in range(len(literals)) if index not in problem.fixed]
            copies, background = _copies(literals, free), list(fixed)
        else:
            copies, background = fixed, []
        refinement = solver.refinement([*copies, *background])
        tied = refinement.tied if refinement else ()
        find = stopwatch.timed("autarky", find_autarky, lambda found: found.satisfied)
        autarky = find(solver.graph, [*copies, *background], problem.exclusive, tied)
        copies = {root: copies[root] for root in copies if root not in autarky.satisfied}
        if refinement and autarky.satisfied:
            refinement = solver.refinement([*copies, *background])

        question = solver.certifier, list(copies), background, budget, refinement, stopwatch
        if options.depth is None:
            cores = Cores((DeepeningOracle if options.engine == "probe" else Oracle)(*question))
            if options.max_cores is None:
                cores.oracle.bounded.credit //= 4  # MiniSat will be needed anyway, for the flood.
            if self._previous is not None:
                stopwatch.timed("last check", inherit, finds=cores.found)(cores, self._previous)
            self._previous = cores
        else:
            oracle = FixedDepthOracle(*question)
            oracle.limit = options.depth
            cores = Cores(oracle)
        check = Check(solver, problem, cores, list(copies.values()), autarky, options.max_cores)
        return check, repairable


def _copies(literals: list[int], indices: Iterable[int]) -> dict[int, list[int]]:
    copies: dict[int, list[int]] = {}
    for index in indices:
        copies.setdefault(literals[index], []).append(index)
    return copies
