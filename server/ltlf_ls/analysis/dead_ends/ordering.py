"""The order of a circuit's variables, on which the size of every diagram depends."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.latches import Latches
from ltlf_ls.logic.formula import Formula

Rows = Sequence[Sequence[int]]


def ordered(
    rules: Sequence[Sequence[Formula]], state: Latches, source: Callable[[Formula], Hashable]
) -> list[Formula]:
    """Keeps each rule's variables near each other, and those with one `source` side by side.

    Long delay lines go last, interleaved by when they fall due, and so do long counters, by the
    weight of their bits. One after the other, two that must be compared would take a node for
    each value. But each counter that is interleaved multiplies the nodes, so many are not.
    """
    counters = {bit: counter for counter in state.counters for bit in counter.bits}
    numbers: dict[Hashable, int] = {}
    blocks: dict[Formula, int] = {}
    for variable in dict.fromkeys(variable for rule in rules for variable in rule):
        blocks[variable] = numbers.setdefault(
            counters.get(variable) or source(variable), len(numbers)
        )
    rows = [list(dict.fromkeys(map(blocks.__getitem__, rule))) for rule in rules]
    uses = Counter(block for row in rows for block in row)
    # What most rules read, such as a mode, goes first.
    hubs = {block for block in uses if uses[block] > max(len(rows) / 3, 3)}
    rows = [own for row in rows if (own := [block for block in row if block not in hubs])]
    written, greedy = (_pulled_together(own, _in_turn(own)) for own in (rows, _arranged(rows)))
    # An author's own order also keeps rules together that bear on each other through a hub.
    places = greedy if 2 * _span(rows, greedy) < _span(rows, written) else written

    tiers = _long_delays(state.feeds)
    long = [
        c.bits for c in state.counters if len(c.bits) >= tuning.LONG_COUNTER and c.bits[0] in blocks
    ]
    for number, bits in enumerate(long):
        apart = 0 if len(long) <= tuning.MAX_INTERLEAVED else 64 * number
        tiers |= {bit: tuning.MAX_LATCHES + 64 + apart - at for at, bit in enumerate(bits)}

    def place(variable: Formula) -> tuple[int, int, int, int, str]:
        block, name = blocks[variable], variable.name
        return tiers.get(variable, 0), places.get(block, -1), block, len(name), name

    return sorted(blocks, key=place)


def _in_turn(rows: Rows) -> dict[int, int]:
    return {block: at for at, block in enumerate(dict.fromkeys(b for row in rows for b in row))}


def _span(rows: Rows, places: Mapping[int, int]) -> int:
    spots = [list(map(places.__getitem__, row)) for row in rows]
    return sum(max(own) - min(own) for own in spots)


def _pulled_together(rows: Rows, places: dict[int, int]) -> dict[int, int]:
    """Moves each variable to the middle of its rows, while that shortens them.

    This is FORCE (Aloul, Markov and Sakallah, 2003).
    """
    span = _span(rows, places)
    while True:
        middles = defaultdict(list)
        for row in rows:
            middle = sum(map(places.__getitem__, row)) / len(row)
            for block in row:
                middles[block].append(middle)
        moved = _in_turn([sorted(places, key=lambda b: sum(middles[b]) / len(middles[b]))])
        if span <= (span := _span(rows, moved)):
            return places
        places = moved


def _arranged(rows: Rows) -> Rows:
    """Greedily keeps few variables open: used by a row that is placed, and by one that is not."""
    users = defaultdict(list)
    for at, row in enumerate(rows):
        for block in row:
            users[block].append(at)
    uses = {block: len(own) for block, own in users.items()}
    left = {at: [block for block in row if uses[block] > 1] for at, row in enumerate(rows)}
    opened: set[int] = set()

    def growth(at: int) -> tuple[int, int]:
        new = sum(block not in opened for block in left[at])
        return new - sum(uses[block] == 1 for block in left[at]), new - len(left[at])

    placed, growths = [], {at: growth(at) for at in left}
    while growths:
        best = min(growths, key=growths.__getitem__)
        placed.append(rows[best])
        del growths[best]
        changed = [block for block in left[best] if block not in opened or uses[block] == 2]
        opened.update(left[best])
        for block in left[best]:
            uses[block] -= 1
        growths |= {at: growth(at) for block in changed for at in users[block] if at in growths}
    return placed


def _long_delays(feeds: Mapping[Formula, Formula]) -> dict[Formula, int]:
    """For each latch of a long line, the number of steps until it has reached the end."""
    due: dict[Formula, int] = {}
    fed = set(feeds.values())
    for start in (latch for latch in feeds if latch not in fed):
        line: dict[Formula, None] = {}
        latch = start
        while latch in feeds and latch not in line:
            line[latch], latch = None, feeds[latch]
        if len(line) >= tuning.LONG_DELAY:
            due |= {latch: len(line) - at for at, latch in enumerate(line)}
    return due
