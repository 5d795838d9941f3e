"""The order of a circuit's variables, on which the size of every diagram depends."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.logic.formula import Formula


def ordered(rows: Sequence[Sequence[Formula]], feeds: Mapping[Formula, Formula]) -> list[Formula]:
    """`rows` has each rule's variables, which stay together. Long delay lines go last.

    Those are interleaved by when they fall due. One after the other, two lines of n latches that
    must not clash would take two to the n nodes.
    """
    due = _long_delays(feeds)
    variables = dict.fromkeys(
        variable for row in _windows_later(_arranged(rows)) for variable in row
    )
    return sorted(variables, key=lambda variable: due.get(variable, 0))


def _arranged(rows: Sequence[Sequence[Formula]]) -> Sequence[Sequence[Formula]]:
    """Greedily keeps few variables open: used by a row that is placed, and by one that is not."""
    if not 2 < len(rows) <= tuning.MAX_TO_ARRANGE:
        return rows
    uses = Counter(variable for row in rows for variable in row)
    left = {at: [v for v in row if uses[v] > 1] for at, row in enumerate(rows)}
    opened: set[Formula] = set()

    def growth(at: int) -> tuple[int, int]:
        new = sum(variable not in opened for variable in left[at])
        return new - sum(uses[variable] == 1 for variable in left[at]), new - len(left[at])

    placed = []
    while left:
        at = min(left, key=growth)
        placed.append(rows[at])
        opened.update(left[at])
        uses.subtract(left.pop(at))
    return placed


def _windows_later(rows: Sequence[Sequence[Formula]]) -> list[Sequence[Formula]]:
    """Moves each rule with many variables of its own behind the small rules that it depends on.

    Above them, each of its states would need a copy of all that they say.
    """
    uses = Counter(variable for row in rows for variable in row)
    large = [sum(uses[variable] == 1 for variable in row) >= tuning.LARGE_RULE for row in rows]
    last = {variable: at for at, row in enumerate(rows) if not large[at] for variable in row}

    def place(at: int) -> tuple[int, bool]:
        behind = [last.get(variable, 0) for variable in rows[at]] if large[at] else []
        return max([at, *behind]), large[at]

    return [rows[at] for at in sorted(range(len(rows)), key=place)]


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
