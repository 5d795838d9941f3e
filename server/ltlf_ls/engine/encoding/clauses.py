"""The graph's operators as clauses. Every number here is a literal of the SAT solver."""

from collections.abc import Sequence

from ltlf_ls.engine.encoding.sat import Sat


def conjunction(sat: Sat, variable: int, parts: Sequence[int]) -> None:
    for part in parts:
        sat.add([-variable, part])
    sat.add([variable, *[-part for part in parts]])


def until(sat: Sat, variable: int, hold: int, goal: int, more: int, again: int) -> None:
    """`more` says that another step follows, and `again` that the formula holds there."""
    sat.add([variable, -goal])
    sat.add([variable, -hold, -more, -again])
    sat.add([-variable, goal, hold])
    sat.add([-variable, goal, more])
    sat.add([-variable, goal, again])


def rung(sat: Sat, earlier: int, activity: int, busy: int) -> None:
    """At most one activity, as a ladder: three clauses each, not one for each pair.

    `earlier` is the `busy` of the rung before.
    """
    sat.add([-earlier, -activity])
    sat.add([-earlier, busy])
    sat.add([-activity, busy])
