"""A minimal set of conjuncts whose removal leaves a trace."""

from __future__ import annotations

from collections.abc import Sequence

from ltlf_ls.engine.encoding.bits import mask_of, members_of
from ltlf_ls.engine.oracle import Oracle


def find_repair(oracle: Oracle, cores: Sequence[Sequence[int]]) -> int | None:
    """The number of a trace whose violated conjuncts are a minimal repair.

    `cores` are certified. Only the fixed-depth oracle can fail to find one.
    """
    evidence = oracle.evidence
    if isinstance(oracle.decide([]), list):
        return None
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
        kept = members_of(((1 << len(oracle.roots)) - 1) ^ removed)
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
