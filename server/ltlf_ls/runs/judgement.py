"""What is found out about a file of runs, as plain data."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import reduce
from operator import or_
from typing import Literal, NamedTuple

from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.trace import Trace
from ltlf_ls.runs.model import Remark
from ltlf_ls.runs.rules import Rules

Outcome = Literal["conforms", "violates", "unjudged", "invalid"]


class Row(NamedTuple):
    step: int
    line: int
    cells: dict[str, str]
    """As the file has them, for the rule's names."""
    true: list[str]
    """Of the rule's atoms."""
    free: list[str]
    """Those whose cell is open."""
    activity: str | None = None
    time: str = ""


class Violation(NamedTuple):
    """Steps count from 0 within the run."""

    run: str | None
    length: int
    step: int | None
    """The first after which the run has failed. `None` if it only ends with the rule unmet."""
    since: int
    """Where `part` is false."""
    part: Formula | None
    """What fails, below the rule's `&` and `G`. `None` if no part does, but they clash ahead."""
    rows: list[Row]
    """A few, around those two steps."""

    @property
    def row(self) -> Row:
        """The one to point at."""
        step = self.step if self.step is not None else self.length - 1
        return next(row for row in self.rows if row.step == step)


@dataclass
class Coverage:
    """How one rule fared. A set of runs is an integer, the first run its lowest bit."""

    violating: int = 0
    unsure: int = 0
    """The runs whose verdict rests on what they lack: a value, or an unknown function."""
    pending: int = 0
    """The ongoing runs that would violate it if they ended now."""
    triggering: int | None = None
    """`None` if it has no trigger."""
    times: int = 0
    """The number of steps that set it off."""
    violations: list[Violation] = field(default_factory=list)
    """The first few."""

    def extend(self, later: Coverage, before: int) -> None:
        """Adds the runs that follow the first `before`."""
        self.violating |= later.violating << before
        self.unsure |= later.unsure << before
        self.pending |= later.pending << before
        if later.triggering is not None:
            self.triggering = (self.triggering or 0) | later.triggering << before
        self.times += later.times
        self.violations += later.violations

    @property
    def violated(self) -> int | None:
        """`None` if it was not judged."""
        return None if self.unsure and not self.violating else self.violating.bit_count()

    @property
    def triggered(self) -> int | None:
        known = self.triggering is not None and self.violated is not None
        return (self.triggering or 0).bit_count() if known else None


class Judgement(NamedTuple):
    runs: int
    """0 if the file was not judged. One of the `remarks` then says why."""
    coverage: list[Coverage]
    """For each rule."""
    remarks: list[Remark]
    is_log: bool = False
    absent: frozenset[str] = frozenset()
    """The names that have no column."""
    cores: tuple[tuple[int, ...], ...] | None = None
    """For a table with open cells: the minimal sets of rules that no completion satisfies."""
    witness: Trace | None = None
    """A completion that satisfies all."""
    undecided: bool = False
    """Though no rule may be violated, no run is known to conform."""

    @property
    def violating(self) -> int:
        """The set of the runs that violate some rule."""
        return reduce(or_, [each.violating for each in self.coverage], 0)

    @property
    def conforming(self) -> int:
        """How many runs are known to meet every rule."""
        if self.cores or self.undecided:
            return 0
        doubtful = reduce(or_, [each.unsure for each in self.coverage], self.violating)
        return max(self.runs - doubtful.bit_count(), 0)

    @property
    def outcome(self) -> Outcome:
        if not self.runs and any(remark.severity == "error" for remark in self.remarks):
            return "invalid"
        if self.violating or self.cores:
            return "violates"
        return "conforms" if 0 < self.runs == self.conforming else "unjudged"


def unjudged(rules: Rules, *remarks: Remark) -> Judgement:
    return Judgement(0, [Coverage(unsure=1) for _ in rules.each], list(remarks))
