"""What is proved about a scenario or an assertion. All of it can be pickled."""

from __future__ import annotations

from typing import NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.logic.trace import Trace


class Reached(NamedTuple):
    """A trace of the whole problem and of one goal. A later one for that goal is plainer."""

    goal: int
    trace: Trace


class Forbidden(NamedTuple):
    """A minimal set of conjuncts that has no trace with one goal.

    It holds fixed conjuncts only if they forbid the goal alone, and is empty if nothing is needed.
    """

    goal: int
    core: Members
    given_fixed: bool = False
    """It is not proved to do so without the fixed conjuncts."""
    types: tuple[str, ...] = ()
    """If it is empty: the variables whose types forbid the goal."""


class Endless(NamedTuple):
    """No trace of the problem meets the goal, but a run does whose last steps repeat for ever."""

    goal: int
    run: Trace
    loop: int
    """The step, from 0, that follows the last."""


class Unsettled(NamedTuple):
    """The goals for which time ran out before a trace or all wanted cores were found."""

    goals: tuple[int, ...]
