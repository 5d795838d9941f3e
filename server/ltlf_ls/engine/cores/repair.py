"""A minimal set of conjuncts whose removal leaves a trace."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from heapq import heapify, heappop, heappush

from ltlf_ls.engine.encoding.bits import mask_of, members_of
from ltlf_ls.engine.oracle import Oracle


def find_repair(oracle: Oracle, cores: Sequence[Sequence[int]]) -> int | None:
    """The number of a trace whose violated conjuncts are a minimal repair.

    `cores` are certified. Only the fixed-depth oracle can fail to find one.
    """
    evidence, everyone = oracle.evidence, range(len(oracle.roots))
    if isinstance(oracle.decide([]), list):
        return None
    guess = _hitting_set(cores)
    if min(map(int.bit_count, evidence.corrections)) > len(guess):
        oracle.decide([member for member in everyone if member not in guess])
    # Of equals, the one that removes later conjuncts.
    best = max(evidence.corrections, key=lambda violated: (-violated.bit_count(), violated))
    number = evidence.corrections.index(best)
    needed = _needed(best, [mask_of(core) for core in cores])
    for member in members_of(best & ~needed):
        removed = evidence.corrections[number]
        if not removed >> member & 1:
            continue
        # Most conflicts are between neighbours, and those few are quicker to ask about.
        near = {other for atom in oracle.atoms[member] for other in oracle.users[atom]}
        if oracle.refute([member, *[other for other in near if not removed >> other & 1]]):
            continue
        kept = members_of(((1 << len(everyone)) - 1) ^ removed)
        answer = oracle.decide([member, *kept])
        if isinstance(answer, int):
            number = answer
        elif not oracle.certified(answer):
            return None
    return number


def _needed(removed: int, cores: Sequence[int]) -> int:
    """The removed conjuncts that alone break some core."""
    needed = 0
    for core in cores:
        if (core & removed).bit_count() == 1:
            needed |= core & removed
    return needed


def _hitting_set(cores: Sequence[Sequence[int]]) -> set[int]:
    """Greedily, the conjuncts in most cores. Of equals the later: it is likelier to be new."""
    containing: defaultdict[int, set[int]] = defaultdict(set)
    for number, core in enumerate(cores):
        for member in core:
            containing[member].add(number)
    queue = [(-len(numbers), -member) for member, numbers in containing.items()]
    heapify(queue)
    chosen: set[int] = set()
    hit: set[int] = set()
    while queue:
        count, negated = heappop(queue)
        left = containing[-negated] - hit
        if len(left) == -count:
            chosen.add(-negated)
            hit |= left
        elif left:
            heappush(queue, (-len(left), negated))
    return chosen
