"""The cores found so far, and the ways in which a set becomes one."""

from collections.abc import Sequence
from functools import cached_property, reduce
from operator import or_
from random import Random

from ltlf_ls.engine.cores.seeds import Seeds
from ltlf_ls.engine.cores.shrink import Shrinker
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
        self._known: set[tuple[int, ...]] = set()
        self._numbers = [0] * len(oracle.roots)
        """For each conjunct, the places in `found` of the cores that have it, as bits."""
        self._shrinker = Shrinker(oracle)

    @cached_property
    def seeds(self) -> Seeds:
        return Seeds(self.oracle, self.found)

    def add(self, members: Sequence[int]) -> tuple[int, ...]:
        core = tuple(sorted(members))
        if core not in self._known:
            self._known.add(core)
            bit = 1 << len(self.found)
            self.found.append(core)
            for member in core:
                self._numbers[member] |= bit
                self.containing[member].append(core)
        return core

    def break_all(self, pool: set[int], random: Random) -> None:
        """Take members out of `pool` until no known core is left in it."""
        numbers = self._numbers
        others = numbers.copy()
        for member in pool:
            others[member] = 0
        inside = reduce(or_, filter(None, others), 0) ^ ((1 << len(self.found)) - 1)
        while inside:
            member = random.choice(self.found[inside.bit_length() - 1])
            pool.remove(member)
            inside ^= inside & numbers[member]

    def shrink(self, refuted: list[int]) -> tuple[int, ...]:
        core = tuple(sorted(refuted))
        return core if core in self._known else self.add(self._shrinker.shrink(refuted))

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
