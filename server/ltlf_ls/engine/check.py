"""One check, in the order a reader needs it.

First conflicts that share no conjunct, so that every independent problem shows; then a
repair; then the rest. Under a limit, more of the rest are gathered than will be shown, and
the smallest are sent.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import product
from math import inf

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Interrupted
from ltlf_ls.engine.cores.autarky import Autarky
from ltlf_ls.engine.cores.enumeration import find_all, gather
from ltlf_ls.engine.cores.found import Cores
from ltlf_ls.engine.cores.repair import find_repair
from ltlf_ls.engine.encoding.bits import members_of
from ltlf_ls.engine.protocol import Core, Problem, Reason, Repair
from ltlf_ls.engine.solver import Solver
from ltlf_ls.engine.theory.theory import Confirmed
from ltlf_ls.engine.work import WORK


class Check:
    """Equal conjuncts are one to the enumeration. `copies` has the user's indices of each."""

    def __init__(
        self,
        solver: Solver,
        problem: Problem,
        cores: Cores,
        copies: Sequence[Sequence[int]],
        autarky: Autarky,
        limit: int | None,
    ) -> None:
        self.reason: Reason = "complete"
        self._solver = solver
        self._problem = problem
        self.cores = cores
        self._autarky = autarky
        self._oracle = cores.oracle
        self._copies = copies
        self._limit = limit
        self._sent = 0
        self._sent_first: set[tuple[int, ...]] = set()
        self._examined = 0

    def run(self, repairable: bool) -> Iterator[Core | Repair]:
        try:
            yield from self._run(repairable)
        except Interrupted:
            if self._limit is not None:
                yield from self._flush()
            raise

    def _run(self, repairable: bool) -> Iterator[Core | Repair]:
        yield from self._disjoint()
        complete = not self.cores.found
        if self._limit is not None and not complete and not self._enough(self._limit):
            complete = gather(self.cores, self._limit)
        yield from self._flush()
        try:
            if repairable:
                yield from self._repair()
        except Interrupted as interruption:
            # The cores may all be found even if the rest has no trace that can be replayed.
            if interruption.reason != "arithmetic" or not self.cores.found:
                raise
        if not complete and self.reason != "limit":
            yield from self._rest()

    def _disjoint(self) -> Iterator[Core]:
        unused = {member: list(copies) for member, copies in enumerate(self._copies)}
        remembered = iter(list(self.cores.found))
        within = self._oracle.stopwatch.timed(
            "disjoint cores", self.cores.within, finds=self.cores.found
        )
        # One more than will be shown settles, at no extra cost, that there are more.
        while self._limit is None or self._sent <= self._limit:
            known = next((core for core in remembered if all(map(unused.get, core))), None)
            core = known or within([m for m, copies in unused.items() if copies])
            if isinstance(core, int) or not core or self._full():
                return
            taken = tuple(sorted([unused[member].pop(0) for member in core]))
            if self._oracle.certified(core):
                self._sent_first.add(taken)
                self._sent += 1
                yield Core(taken)

    def _enough(self, limit: int) -> bool:
        """Whether gathering could add little: the last check's cores were gathered too."""
        return self.cores.remembered > limit or (self._full() and len(self.cores.found) > limit)

    def _rest(self) -> Iterator[Core]:
        """Until all are sent, or a short search past the limit has not shown that they are."""
        last_tick = inf
        with closing(find_all(self.cores, flood=self._limit is None)) as steps:
            for _ in steps:
                if self._examined < len(self.cores.found):
                    yield from self._flush()
                if self._full():
                    last_tick = min(last_tick, WORK.ticks + tuning.TICKS_TO_PROVE_COMPLETE)
                    if self.reason == "limit" or WORK.ticks > last_tick:
                        self.reason = "limit"
                        return
        yield from self._flush()

    def _flush(self) -> Iterator[Core]:
        """Send the cores found since the last call, those shown before and then the smallest."""
        shown = self.cores.shown
        fresh = self.cores.found[self._examined :]
        self._examined += len(fresh)
        for core in sorted(fresh, key=lambda core: (core not in shown, len(core), core)):
            if not self._oracle.certified(core):
                self.reason = "depth"
                continue
            for choice in product(*[self._copies[member] for member in core]):
                members = tuple(sorted(choice))
                if members in self._sent_first:
                    continue
                if self._full():
                    self.reason = "limit"
                    return
                self._sent += 1
                if self._limit is None:
                    self._oracle.budget.check()
                else:
                    shown.add(core)
                yield Core(members)

    def _repair(self) -> Iterator[Repair]:
        oracle = self._oracle
        cores = list(filter(oracle.certified, self.cores.found))
        number = oracle.stopwatch.timed("repair", find_repair)(oracle, cores)
        if number is None:
            return
        violated = members_of(oracle.evidence.corrections[number])
        removed = {index for member in violated for index in self._copies[member]}
        witness, values = oracle.trace(number)
        found = Confirmed(self._autarky.extend(witness), values)
        kept = [formula for i, formula in enumerate(self._problem.conjuncts) if i not in removed]
        yield Repair(tuple(sorted(removed)), self._solver.trace(found, kept, oracle.budget))

    def _full(self) -> bool:
        return self._limit is not None and self._sent >= self._limit
