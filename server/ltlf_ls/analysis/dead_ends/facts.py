"""What the realizability check proves. All of it can be pickled."""

from __future__ import annotations

from typing import Literal, NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.trace import Trace, Value

Inputs = tuple[dict[str, bool | Value], ...]
"""For each step, the values of some inputs."""


class DeadEnd(NamedTuple):
    """A certified core under `goal`. One that comes later with fewer members replaces it."""

    members: Members
    inputs: Inputs
    """Only those that matter."""
    goal: Formula
    """Holds on the traces that have those inputs, and so at least that many steps."""
    given_fixed: bool = False
    """Without the fixed conjuncts, the members could answer these inputs."""
    clash: Members = ()
    """The members that demand incompatible things in the end. The others lead there."""
    variables: tuple[str, ...] = ()
    """The outputs that the clash is over. None if it forbids the inputs themselves."""
    situation: tuple[tuple[int, Formula], ...] = ()
    """What sets the clash off: steps, from 0, each with a condition in the clash's own terms.
    An input that meets an output has a range or its value instead."""
    run: Trace = ()
    """Inputs and outputs of every step, by a system that lasts as long as any can. The last step
    is the failing one: no trace goes on from its outputs."""

    @property
    def steps(self) -> int:
        return len(self.inputs)


class Unrealizable(NamedTuple):
    """A minimal set that no system can meet, though no inputs fixed in advance block it."""

    members: Members
    reason: Literal["foresight", "starved"]
    play: Trace
    """Inputs and outputs of a run that the environment wins. With "foresight" the system is
    stuck at its last step."""
    loop: int | None = None
    """With "starved": the step, from 0, to which the play returns after its last, for ever."""
    promise: tuple[int, Formula] | None = None
    """With "starved": the member that is put off, and its `F`, `U` or like part that waits."""
    guess: tuple[int, tuple[str, ...]] | None = None
    """With "foresight": the step, and the outputs there, that depend on later inputs."""


class Searched(NamedTuple):
    """Every dead end of at most `steps` steps holds a set that has been sent."""

    steps: int
    complete: bool = False
    """So does every longer one."""
    ways_left_out: bool = False
    """Or else it holds a clash that has been sent: a limit counts clashes, not the ways there."""


class Realizable(NamedTuple):
    """Sent at most once, and only when proved: the answer for the whole problem."""

    holds: bool
    never_stuck: bool = False
    """The first part is proved. `NeverStuck` is sent instead if the second is left open."""


class NeverStuck(NamedTuple):
    """The system is never stuck, but whether it can keep its promises is not decided."""

    obstacles: Members
    """The conjuncts, fixed or not, whose promises are beyond the method. None: see `Open`."""


class Open(NamedTuple):
    """What the search left undecided about some conjuncts."""

    members: Members
    what: Literal["dead ends", "foresight", "promises"]
    why: Literal["limit", "effort", "timeout", "size", "arithmetic", "form"]
    """More time helps with "effort" and "timeout". "form": an obstacle of `NeverStuck`."""
    steps: int = 0
    """With "dead ends": they have no other that is this short."""


class Assumption(NamedTuple):
    """With `formula` fixed, the problem has a trace and these members lose their dead end."""

    members: Members
    formula: Formula
    steps: int | None = None
    """That they lose it is proved only up to so many steps."""
