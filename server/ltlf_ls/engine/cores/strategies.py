"""Ways to find new cores. Each is a generator that pauses after a little work."""

from collections.abc import Iterator
from heapq import heappop, heappush
from random import Random

from ltlf_ls.engine import tuning
from ltlf_ls.engine.cores.found import Cores
from ltlf_ls.engine.cores.hitting import minimal_hitting_sets
from ltlf_ls.engine.encoding.bits import members_of


def explore(cores: Cores) -> Iterator[None]:
    """Any unexplored set. Ends when there is none, and so no further core."""
    while (seed := cores.seeds.find((), conflicts=1000)) is not False:
        if seed is not True:
            answer = cores.within(seed)
            if isinstance(answer, int):
                cores.seeds.satisfied(seed, answer)
        yield


def hit(cores: Cores, largest: int) -> Iterator[None]:
    """The minimal sets that no known trace satisfies. Ends when all up to `largest` are cores."""
    corrections = cores.oracle.evidence.corrections
    known = -1
    while known < len(corrections):
        known = len(corrections)
        for candidate in minimal_hitting_sets(corrections, largest):
            if candidate is not None:
                cores.attempt(candidate)
            yield
            if len(corrections) > known + 4 + known // 4:
                break


def vary(cores: Cores, random: Random) -> Iterator[None]:
    """An unexplored set that keeps most of a core, after UNIMUS (Bendík and Černá, 2020)."""
    while True:
        kept = list(_promising(cores, random))
        kept.remove(random.choice(kept))
        # Conjuncts that few known cores have are the likeliest way to cores of a new kind.
        _try_seed(cores, kept, [random.random() / (1 + len(some)) for some in cores.containing])
        yield


def large_first(cores: Cores, random: Random) -> Iterator[None]:
    """An unexplored set that prefers large conjuncts.

    Small ones clash so readily that they crowd these out of most sets, and so hide their cores.
    """
    oracle = cores.oracle
    weights = []
    for root in oracle.roots:
        weights.append(len(oracle.graph.cone([root])) ** tuning.POWER_OF_SIZE)
        yield
    while True:
        _try_seed(cores, [], [random.random() * weight for weight in weights])
        yield


def _try_seed(cores: Cores, kept: list[int], weights: list[float]) -> None:
    """An unexplored set with `kept` and then the heaviest conjuncts, if one is quickly found."""
    cores.seeds.favour(weights)
    seed = cores.seeds.find(kept, conflicts=20)
    if isinstance(seed, list):
        cores.within(seed)


def swap(cores: Cores) -> Iterator[None]:
    """In each core, smallest first, replace a member by one that rules out the same traces."""
    evidence = cores.oracle.evidence
    queue: list[tuple[int, int]] = []
    queued = 0
    while True:
        for number in range(queued, len(cores.found)):
            heappush(queue, (len(cores.found[number]), number))
        queued = len(cores.found)
        core = cores.found[heappop(queue)[1]] if queue else ()
        for index, traces in enumerate(evidence.critical(core)):
            if not traces:
                continue
            for other in members_of(evidence.corrections[traces.bit_length() - 1]):
                if other != core[index] and traces & evidence.against[other] == traces:
                    cores.attempt([*core[:index], *core[index + 1 :], other])
                    yield
        yield


def cross(cores: Cores, random: Random, thorough: bool) -> Iterator[None]:
    """Pool a few overlapping cores, and break one core after another inside the pool.

    Unless `thorough`, it gives up where the cheap proofs do, and so seldom pays for a trace.
    """
    oracle = cores.oracle
    while True:
        core = _promising(cores, random)
        pool = dict.fromkeys(core)
        for member in random.choices(core, k=random.randint(1, tuning.MOST_POOLED)):
            pool.update(dict.fromkeys(random.choice(cores.containing[member])))
        while True:
            del pool[random.choice(core)]
            members = list(pool)
            if oracle.evidence.satisfying(members):
                break
            answer = oracle.decide(members) if thorough else oracle.refute(members)
            if not isinstance(answer, list):
                break
            core = cores.shrink(answer)
        yield


def _promising(cores: Cores, random: Random) -> tuple[int, ...]:
    """Recent cores have the most unknown relatives, and large ones have the most relatives."""
    recent = cores.found[-tuning.RECENT_CORES :]
    return max(random.choices(recent, k=tuning.CORES_COMPARED), key=len)
