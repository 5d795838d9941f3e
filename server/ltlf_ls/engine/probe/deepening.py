"""Looks for short traces, and decides how short: deeper finds more, but every call costs more."""

from collections.abc import Sequence

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import Graph
from ltlf_ls.engine.encoding.witness import Bounded, Found
from ltlf_ls.engine.probe.asp import Probe
from ltlf_ls.engine.probe.unrolling import Unrolling
from ltlf_ls.engine.stopwatch import IDLE, Stopwatch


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
        self.work = 0
        self.cone = graph.cone([*roots, *background])
        self._background = list(background)
        self._problem = graph, roots, self._background, exclusive
        self._horizon = max(map(graph.horizon, self.cone), default=0)
        self._unrolling: Unrolling | None = None
        self._probe: Probe | None = None
        self._posed = False
        self._calls = 0
        self._missed = 0
        self._timed = stopwatch.timed

    @property
    def probe(self) -> Probe:
        if self._probe is None:
            self._probe = Probe(*self._problem)
        elif not self._posed:
            self._probe.pose(*self._problem[1:3])
        self._posed = True
        return self._probe

    def solve(self, members: Sequence[int], conflicts: int, budget: Budget) -> Bounded:
        self._calls += 1
        if self._probing(self.depth):
            return self.ask_probe(members, conflicts, budget)
        return self._timed("SAT unrolling", self._ask_unrolling, _found)(members, conflicts, budget)

    def ask_probe(self, members: Sequence[int], conflicts: int, budget: Budget) -> Bounded:
        return self._timed("clingo probe", self._ask_probe, _found)(members, conflicts, budget)

    def require(self, literals: Sequence[int], budget: Budget) -> None:
        """Add to the background."""
        self._background += literals
        self._posed = False
        self.leave_clingo()
        if self._unrolling is not None and not self._unrolling.require(literals, budget):
            self._unrolling = None

    def leave_clingo(self) -> None:
        """From now on, `solve` asks the unrolling."""
        self._calls = max(self._calls, tuning.PROBE_CALLS)

    def missed(self, length: int, work: int) -> None:
        """The certifier had to find a trace. Its traces are often far longer than needed."""
        if length > 4 * self.depth and min(length, self._horizon) >= tuning.LONG_WAIT:
            return  # A delay made it so long, and no depth within reach would have found it.
        self._missed += work
        depth = min(length, self.depth * 4 // 3 + 1)
        worthwhile = (
            self._probing(depth)
            or depth <= tuning.SURELY_NEEDED_DEPTH
            or self._missed > tuning.MISSED_SHARE * self.work
        )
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
        if 2 * len(set(earlier.cone).intersection(self.cone)) < len(self.cone):
            self.leave_clingo()  # Mostly new: grounding pays only once the text has settled.
        probe = earlier._probe
        if probe and len(probe.nodes) <= 2 * len(probe.nodes.intersection(self.cone)):
            self._probe = probe

    def affordable(self, depth: int) -> bool:
        return (
            depth <= tuning.ALWAYS_AFFORDABLE_DEPTH
            or depth * len(self.cone) <= tuning.MAX_UNROLLING_SIZE
        )

    def _ask_probe(self, members: Sequence[int], conflicts: int, budget: Budget) -> Bounded:
        self.work += tuning.PROBE_CALL_WORK
        return self.probe.solve(members, self.depth, conflicts, budget)

    def _ask_unrolling(self, members: Sequence[int], conflicts: int, budget: Budget) -> Bounded:
        if self._unrolling is None or self._unrolling.depth != self.depth:
            self._unrolling = Unrolling(*self._problem, self.depth, budget)
            self.work += tuning.UNROLLING_BUILD_WORK * self.depth
        self.work += tuning.UNROLLING_CALL_WORK * self.depth
        budget.check()
        return self._unrolling.solve(members, conflicts)

    def _probing(self, depth: int) -> bool:
        return self._calls <= tuning.PROBE_CALLS and depth * len(self.cone) <= tuning.MAX_PROBE_SIZE


def _found(answer: Bounded) -> bool:
    """That there is no short trace settles nothing."""
    return isinstance(answer, Found)
