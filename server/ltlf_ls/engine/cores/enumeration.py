"""Finding cores: no strategy wins everywhere, so they share the work by how well each does."""

from collections.abc import Iterator
from itertools import cycle
from random import Random
from time import perf_counter

from ltlf_ls.engine import tuning
from ltlf_ls.engine.cores.found import Cores
from ltlf_ls.engine.cores.strategies import cross, explore, hit, swap, vary


def gather(cores: Cores, wanted: int) -> bool:
    """Look briefly for more than `wanted` cores, small ones above all. Says if that was all."""
    oracle = cores.oracle
    exploring = _timed("unexplored sets", explore(cores), cores)
    smallest = _timed("hitting sets", _smallest(cores, wanted), cores)
    swapping = _timed("swapping a member", swap(cores), cores)
    spent = 0
    for steps in cycle([exploring, smallest, swapping, smallest]):
        start, done = oracle.work, 0
        while (work := oracle.work - start + done // 4) < tuning.GATHER_TURN:
            oracle.budget.check()
            if next(steps, True):
                return steps is exploring
            done += 1
        spent += work
        if (
            spent > tuning.GATHER_WORK
            or len(cores.found) > tuning.GATHER_FACTOR * wanted + spent // 4
        ):
            break
    return False


def _smallest(cores: Cores, wanted: int) -> Iterator[None]:
    """Ends when more than `wanted` cores are known and none that is missing is smaller."""
    largest = 0
    while sum(len(core) <= largest + 1 for core in cores.found) <= wanted:
        largest += 1
        yield from hit(cores, largest)


def _timed(name: str, steps: Iterator[None], cores: Cores) -> Iterator[None]:
    return cores.oracle.stopwatch.each(name, steps, cores.found)


class _Share:
    def __init__(self, steps: Iterator[None]) -> None:
        self.steps = steps
        self.least_rate = 0.0
        self.rate = 200.0
        """Cores a second, lately."""
        self.credit = 0.0
        """Seconds that it is owed."""


def find_all(cores: Cores) -> Iterator[None]:
    """Add to `cores` until all are there, pausing after each small piece of work."""
    budget, random = cores.oracle.budget, Random(0)
    strategies = {
        "unexplored sets": explore(cores),
        "swapping a member": swap(cores),
        "hitting sets": hit(cores, len(cores.oracle.roots)),
        "varying a core": vary(cores, random),
        "crossing cores": cross(cores, random, thorough=True),
        "crossing cores cheaply": cross(cores, random, thorough=False),
    }
    shares = [_Share(_timed(name, steps, cores)) for name, steps in strategies.items()]
    shares[0].least_rate = tuning.WORTH_OF_EXPLORING
    turn = tuning.FIRST_TURN_SECONDS
    while True:
        share = max(shares, key=lambda share: share.credit) if cores.found else shares[0]
        before, start = len(cores.found), perf_counter()
        while (seconds := perf_counter() - start) < turn:
            budget.check()
            if next(share.steps, True):
                return
            yield
        rate = (
            tuning.RATE_MEMORY * share.rate
            + (1 - tuning.RATE_MEMORY) * (len(cores.found) - before) / seconds
        )
        share.rate = max(rate, share.least_rate)
        share.credit -= seconds
        best = max(other.rate for other in shares)
        weights = [max(tuning.LEAST_WEIGHT, (other.rate / best) ** 2) for other in shares]
        for other, weight in zip(shares, weights, strict=True):
            other.credit += seconds * weight / sum(weights)
        turn = min(1.1 * turn, tuning.LONGEST_TURN_SECONDS)
