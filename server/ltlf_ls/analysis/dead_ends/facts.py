"""What the search for dead ends proves. All of it can be pickled."""

from __future__ import annotations

from typing import NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.trace import Value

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
    seconds: float = 0.0
    """Of processor time that the search had taken by then. Its fixes get an effort to match."""

    @property
    def steps(self) -> int:
        return len(self.inputs)


class Searched(NamedTuple):
    """Every dead end of at most `steps` steps holds a set that has been sent."""

    steps: int
    complete: bool = False
    """So does every longer one."""


class Assumption(NamedTuple):
    """With `formula` fixed, the problem has a trace and these members lose their dead end."""

    members: Members
    formula: Formula
