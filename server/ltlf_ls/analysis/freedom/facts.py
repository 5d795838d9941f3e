"""The questions about what is left free, and their answers."""

from __future__ import annotations

from typing import Literal, NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.logic.trace import Trace

Sign = Literal[1, -1]
"""Up or down. For a Boolean, towards true or towards false."""


class Push(NamedTuple):
    """Moving an output up or down, at any steps of a trace."""

    name: str
    sign: Sign


class Change(NamedTuple):
    """A variable with a set of values has one at some step, and another at the next."""

    name: str
    old: str
    new: str


class Breaks(NamedTuple):
    """Whether pushing a Boolean, in some trace of the problem, breaks this conjunct."""

    push: Push
    member: int
    holds: bool


class Unbounded(NamedTuple):
    """Whether a number can be pushed past any bound, with the inputs of some trace."""

    push: Push
    trace: Trace | None
    """One in which it is far out. None if the inputs and the length of a trace always bound it."""


class Possible(NamedTuple):
    """Whether some trace has the change."""

    change: Change
    holds: bool


class Demanded(NamedTuple):
    """The conjuncts that ask for a change that is possible."""

    change: Change
    members: Members
    complete: bool
