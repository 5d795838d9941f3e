"""What the engine is asked and what it answers. All of it can be pickled."""

from __future__ import annotations

from typing import Literal, NamedTuple

from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.trace import Trace

DEFAULT_MAX_CORES = 20
DEFAULT_TIMEOUT = 60.0


class Problem(NamedTuple):
    conjuncts: tuple[Formula, ...]
    fixed: frozenset[int] = frozenset()
    """Indices of the background: always assumed, and in a core only if they clash alone."""
    exclusive: bool = False
    """At most one atom is true at each step, as in a Declare model."""
    inputs: frozenset[str] | None = None
    """The atoms and variables that the environment sets. `None` if no role is declared."""


EngineName = Literal["auto", "probe"]


class Options(NamedTuple):
    max_cores: int | None = DEFAULT_MAX_CORES
    depth: int | None = None
    """Keep the probe at this depth. Cores may then be missed, but none is wrong."""
    engine: EngineName = "auto"
    """With "probe", the paper's deepening algorithm: clingo answers every bounded question."""
    stats: bool = False
    """Send `Statistics` just before `Finished`."""


class Core(NamedTuple):
    """A certified minimal unsatisfiable core: sorted indices into `Problem.conjuncts`."""

    members: tuple[int, ...]


class Repair(NamedTuple):
    """A minimal set to remove, and a trace of all the rest. Nothing removed means consistent.

    A check sends at most one, and none if the fixed conjuncts contradict each other.
    """

    removed: tuple[int, ...]
    witness: Trace


Verdict = Literal["consistent", "inconsistent", "unknown"]
Reason = Literal[
    "complete", "limit", "depth", "arithmetic", "timeout", "cancelled", "memory", "crashed"
]


class Finished(NamedTuple):
    """The last event of a check. Every core was sent exactly if `reason` is "complete"."""

    verdict: Verdict
    reason: Reason
    term: Formula | None = None
    """The term or conditioned constraint that defeated the search, also if time ran out on it."""


class Technique(NamedTuple):
    """What one technique did during a check."""

    name: str
    calls: int
    answered: int
    """The calls that settled their question."""
    cores: int
    """The cores that it found, if it is a way of finding cores."""
    seconds: float
    """Without the time of other techniques that it called."""


class Statistics(NamedTuple):
    techniques: tuple[Technique, ...]
    """Those that were used, the most costly first."""


Event = Core | Repair | Statistics | Finished


class Unsatisfiable(NamedTuple):
    """The formulas asked about have no trace, and `core`, some of them, has none either."""

    core: frozenset[Formula]
