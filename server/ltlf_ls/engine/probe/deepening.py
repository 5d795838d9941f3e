"""Looks for short traces. It decides how short, and whether clingo or MiniSat is asked.

clingo is asked until it has cost more work than its answers have earned. Deeper finds more
traces, but every question costs more.
"""

from collections.abc import Sequence

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import Graph
from ltlf_ls.engine.encoding.witness import Bounded, Found
from ltlf_ls.engine.probe.asp import Probe, grounding_ticks
from ltlf_ls.engine.probe.unrolling import Unrolling
from ltlf_ls.engine.stopwatch import IDLE, Stopwatch
from ltlf_ls.engine.work import WORK


class Deepening:
    def __init__(
        self,
        graph: Graph,
        roots: Sequence[int],
        background: Sequence[int],
        exclusive: bool,
        stopwatch: Stopwatch = IDLE,
    ) -> None:
        self.depth = 1
        self.cone = graph.cone([*roots, *background])
        self.credit = tuning.PROBE_CREDIT
        """The ticks that clingo may still spend. At zero, MiniSat takes over for good."""
        self._background = list(background)
        self._problem = graph, roots, self._background, exclusive
        self._horizon = max(map(graph.horizon, self.cone), default=0)
        self._unrolling: Unrolling | None = None
        self._probe: Probe | None = None
        self._posed = False
        self._spent = self._missed = 0
        self._timed = stopwatch.timed

    def solve(self, members: Sequence[int], conflicts: int, budget: Budget) -> Bounded:
        before, grounded = WORK.ticks, self._probe.depth if self._probe else 0
        if self.credit > grounding_ticks(len(self.cone), max(0, self.depth - grounded)):
            answer = self.ask_probe(members, conflicts, budget)
            self.credit += tuning.PROBE_CREDIT_A_QUESTION - (WORK.ticks - before)
        else:
            self.credit = 0
            ask = self._timed("SAT unrolling", self._ask_unrolling, _found)
            answer = ask(members, conflicts, budget)
        self._spent += WORK.ticks - before
        return answer

    def ask_probe(self, members: Sequence[int], conflicts: int, budget: Budget) -> Bounded:
        return self._timed("clingo probe", self._ask_probe, _found)(members, conflicts, budget)

    def require(self, literals: Sequence[int], budget: Budget) -> None:
        """Add to the background."""
        self._background += literals
        self._posed = False
        if self._unrolling is not None and not self._unrolling.require(literals, budget):
            self._unrolling = None

    def missed(self, length: int, ticks: int) -> None:
        """The certifier spent `ticks` to find a trace. Its traces are often longer than needed."""
        if length > 4 * self.depth and min(length, self._horizon) >= tuning.LONG_WAIT:
            return  # A delay made it so long, and no depth within reach would have found it.
        self._missed += ticks
        depth = min(length, self.depth * 4 // 3 + 1)
        costly = self._missed > tuning.MISSED_SHARE * self._spent
        worthwhile = costly or depth <= tuning.SURELY_NEEDED_DEPTH
        if depth > self.depth and worthwhile and self.affordable(depth):
            self.depth = depth
            self._missed = 0

    def stalled(self) -> None:
        """The certifier is making slow progress. Chains of `X` hint at how long a trace may be."""
        depth = min(2 * self.depth, 2 * self._horizon)
        if depth > self.depth and depth * len(self.cone) <= tuning.MAX_GUESSED_SIZE:
            self.depth = depth

    def resume(self, earlier: "Deepening") -> None:
        """Carry on after an edit with the same probe, unless it mostly holds formulas now gone."""
        probe = earlier._probe
        if probe and probe.suits(self.cone):
            self._probe = probe

    def affordable(self, depth: int) -> bool:
        return depth <= tuning.SHALLOW_DEPTH or depth * len(self.cone) <= tuning.MAX_UNROLLING_SIZE

    def _ask_probe(self, members: Sequence[int], conflicts: int, budget: Budget) -> Bounded:
        if self._probe is None:
            self._probe = Probe(*self._problem)
        elif not self._posed:
            self._probe.pose(*self._problem[1:3])
        self._posed = True
        return self._probe.solve(members, self.depth, conflicts, budget)

    def _ask_unrolling(self, members: Sequence[int], conflicts: int, budget: Budget) -> Bounded:
        if self._unrolling is None or self._unrolling.depth != self.depth:
            self._unrolling = Unrolling(*self._problem, self.depth, budget)
        budget.check()
        return self._unrolling.solve(members, conflicts)


def _found(answer: Bounded) -> bool:
    """That there is no short trace settles nothing."""
    return isinstance(answer, Found)
