"""Finding cores: no strategy wins everywhere, so they share the work by how well each does."""

import os
import sys
from collections.abc import Callable, Generator, Iterator
from itertools import cycle
from math import inf
from random import Random
from time import perf_counter

from ltlf_ls.engine import tuning
from ltlf_ls.engine.cores.found import Cores
from ltlf_ls.engine.cores.strategies import cross, explore, hit, large_first, swap, vary
from ltlf_ls.engine.oracle import Oracle
from ltlf_ls.engine.work import TICKS_A_SECOND, WORK


def gather(cores: Cores, wanted: int) -> bool:
    """Look briefly for more than `wanted` cores, small ones above all. Says if that was all."""
    oracle = cores.oracle
    exploring = _timed("unexplored sets", explore(cores), cores)
    smallest = _timed("hitting sets", _smallest(cores, wanted), cores)
    swapping = _timed("swapping a member", swap(cores), cores)
    spent = 0
    for steps in cycle([exploring, smallest, swapping, smallest]):
        start = WORK.ticks
        while (work := WORK.ticks - start) < tuning.GATHER_TURN:
            oracle.budget.check()
            if next(steps, True):
                return steps is exploring
        spent += work
        if (
            spent > tuning.GATHER_TICKS
            or len(cores.found) > tuning.GATHER_FACTOR * wanted + spent // 200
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


def find_all(cores: Cores, flood: bool) -> Generator[None, None, None]:
    """Add to `cores` until all are there, pausing after each small piece of work.

    Turns go by counted work, so that the first cores are the same on every run. In a `flood` only
    speed matters: turns go by the clock, MiniSat finds the traces, and a second process may help.
    """
    oracle, joins = cores.oracle, inf
    if flood:
        oracle.bounded.credit = 0
        # A forked process can use neither clingo nor z3.
        if type(oracle) is Oracle and oracle.refinement is None and _has_second_core():
            joins = perf_counter() + tuning.PARTNER_AFTER_SECONDS
    turns = _take_turns(cores, perf_counter if flood else _seconds_of_work, leading=True)
    for over in turns:
        yield
        if over and cores.found and perf_counter() > joins:
            yield from _with_partner(cores, turns)
            return


def _seconds_of_work() -> float:
    return WORK.ticks / TICKS_A_SECOND


def _has_second_core() -> bool:
    return sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1


def _with_partner(cores: Cores, turns: Iterator[bool]) -> Iterator[None]:
    from ltlf_ls.engine.cores.partner import Partner  # Few checks last long enough to need it.

    try:
        partner = Partner(cores, filter(None, _take_turns(cores, perf_counter, leading=False)))
    except OSError:
        yield from (None for _ in turns)
        return
    exchange = cores.oracle.stopwatch.timed("second process", partner.exchange, bool, cores.found)
    with partner:
        for over in turns:
            if over and exchange():
                return
            yield


def _take_turns(cores: Cores, clock: Callable[[], float], leading: bool) -> Iterator[bool]:
    """At each pause, says whether a turn has ended.

    Only the `leading` process swaps members: the other would make the same swaps.
    """
    budget, random = cores.oracle.budget, Random(not leading)
    strategies = {
        "unexplored sets": explore(cores),
        "varying a core": vary(cores, random),
        "large conjuncts first": large_first(cores, random),
        "crossing cores": cross(cores, random, thorough=True),
        "crossing cores cheaply": cross(cores, random, thorough=False),
    }
    if leading:
        strategies["swapping a member"] = swap(cores)
    shares = [_Share(_timed(name, steps, cores)) for name, steps in strategies.items()]
    shares[0].least_rate = tuning.WORTH_OF_EXPLORING
    turn = tuning.FIRST_TURN_SECONDS
    while True:
        share = max(shares, key=lambda share: share.credit) if cores.found else shares[0]
        before, start = len(cores.found), clock()
        while (seconds := clock() - start) < turn:
            budget.check()
            if next(share.steps, True):
                return
            yield False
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
        yield True
