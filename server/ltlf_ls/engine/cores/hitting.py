"""Minimal hitting sets, by MMCS (Murakami and Uno, 2014).

Once the evidence holds every maximal trace, the cores are exactly the minimal sets that
have a violated conjunct of each.
"""

from collections.abc import Iterable, Iterator
from math import inf

from ltlf_ls.engine import tuning
from ltlf_ls.engine.encoding.bits import members_of


def minimal_hitting_sets(sets: Iterable[int], largest: int) -> Iterator[list[int] | None]:
    """Each one of at most `largest` members, with `None` in between so that callers can pause."""
    targets = sorted(set(sets), key=int.bit_count)
    hits: dict[int, int] = {}
    for number, target in enumerate(targets):
        for member in members_of(target):
            hits[member] = hits.get(member, 0) | 1 << number
        if number % 16 == 0:
            yield None
    # The members chosen, the sets that each alone hits, those not hit, and who may still join.
    stack: list[tuple[list[int], list[int], int, int]] = [([], [], (1 << len(targets)) - 1, -1)]
    while stack:
        chosen, alone, missed, allowed = stack.pop()
        if not missed:
            yield chosen
            continue
        options = _fewest_options(targets, missed, allowed)
        allowed &= ~options
        for member in members_of(options):
            hit = hits[member]
            left = missed & ~hit
            if not left or len(chosen) + 1 < largest:
                still = [only & ~hit for only in alone]
                if all(still):
                    stack.append(([*chosen, member], [*still, missed & hit], left, allowed))
            allowed |= 1 << member
        yield None


def _fewest_options(targets: list[int], missed: int, allowed: int) -> int:
    """Of the first few sets not yet hit, the one that branches least."""
    best, fewest = 0, inf
    for _ in range(tuning.HITTING_SETS_COMPARED):
        lowest = missed & -missed
        options = targets[lowest.bit_length() - 1] & allowed
        if (count := options.bit_count()) < fewest:
            best, fewest = options, count
        missed ^= lowest
        if fewest < 2 or not missed:
            break
    return best
