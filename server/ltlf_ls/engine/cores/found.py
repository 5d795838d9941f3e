"""The cores found so far, and the ways in which a set becomes one."""

from collections.abc import Sequence
from functools import cached_property

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Interrupted
from ltlf_ls.engine.cores.rotation import Rotation
from ltlf_ls.engine.cores.seeds import Seeds
from ltlf_ls.engine.encoding.bits import mask_of
from ltlf_ls.engine.oracle import Oracle


class Cores:
    def __init__(self, oracle: Oracle) -> None:
        self.oracle = oracle
        self.found: list[tuple[int, ...]] = []
        self.containing: list[list[tuple[int, ...]]] = [[] for _ in oracle.roots]
        self.remembered = 0
        """How many of them the last check had found."""
        self.shown: set[tuple[int, ...]] = set()
        """Those that were picked to fill a limit, in this check or an earlier one."""
        self.refuted = False
        """Whether some set is known to have no trace, even if no core within it is."""
        self._known: set[tuple[int, ...]] = set()
        self._shrinker = Shrinker(oracle)

    @cached_property
    def seeds(self) -> Seeds:
        return Seeds(self.oracle, self.found)

    def add(self, members: Sequence[int]) -> tuple[int, ...]:
        core = tuple(sorted(members))
        if core not in self._known:
            self._known.add(core)
            self.found.append(core)
            for member in core:
                self.containing[member].append(core)
        return core

    def shrink(self, refuted: list[int]) -> tuple[int, ...]:
        core = tuple(sorted(refuted))
        if core in self._known:
            return core
        try:
            return self.add(self._shrinker.shrink(refuted))
        except Interrupted as interruption:
            self.refuted |= interruption.reason == "arithmetic" and self.oracle.certified(refuted)
            raise

    def within(self, members: Sequence[int]) -> tuple[int, ...] | int:
        """A core among `members`, or the number of a trace of theirs."""
        answer = self.oracle.decide(members)
        return self.shrink(answer) if isinstance(answer, list) else answer

    def attempt(self, guess: list[int]) -> None:
        """Whatever is minimal by the evidence and has no trace is a core, with no shrinking."""
        evidence = self.oracle.evidence
        if tuple(sorted(guess)) in self._known:
            return
        while not evidence.satisfying(guess):
            candidate = sorted(evidence.reduce(guess))
            if tuple(candidate) in self._known:
                return
            if isinstance(self.oracle.decide(candidate), list):
                self.add(candidate)
                return


class Shrinker:
    """From a set that has no trace to a minimal one."""

    def __init__(self, oracle: Oracle) -> None:
        self._oracle = oracle
        self._rotate = oracle.stopwatch.timed("model rotation", Rotation(oracle).spread, bool)

    def shrink(self, core: list[int]) -> list[int]:
        """Try the set without each member that no known trace proves critical."""
        oracle = self._oracle
        while True:
            proofs = oracle.evidence.critical(core)
            unproved = [member for member, proof in zip(core, proofs, strict=True) if not proof]
            if not unproved:
                return core
            doubted = set(unproved[:-1])
            # Blame falls on early assumptions, so those that must stay go first.
            rest = [member for member, proof in zip(core, proofs, strict=True) if proof]
            answer = oracle.decide(rest + unproved[:-1])
            if isinstance(answer, list):
                core = answer
            elif len(doubted) >= tuning.ROTATE_FROM:
                self._rotate(answer, mask_of(core), doubted)
