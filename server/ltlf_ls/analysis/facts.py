"""What the jobs of this layer answer. Each fact is proved, and all of them can be pickled.

A `member` indexes `Problem.conjuncts`, and a `core` is a sorted tuple of members. Claims about
a core take the fixed conjuncts as given, unless they are its members. Steps count from 0.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.trace import Trace

Members = tuple[int, ...]
Path = tuple[int, ...]
"""Indices into `args`, from a conjunct down to one occurrence of a subformula."""


class Part(NamedTuple):
    member: int
    path: Path


class Narrowing(NamedTuple):
    core: Members
    innocent: dict[Part, bool]
    """The core has no trace even with all of these replaced at once, each by its value here."""
    complete: bool
    """No further part can be replaced."""


class Breach(NamedTuple):
    """A short trace that satisfies every member of a core but one."""

    core: Members
    member: int
    trace: Trace
    step: int | None
    """The first step after which nothing can satisfy the member. None: a longer trace could."""
    trigger: int | None
    """For a member that must hold at every step, the first step at which it does not."""


TrapKind = Literal["strong-next", "recurrence", "endless"]


class Trap(NamedTuple):
    """An infinite run satisfies the core, so it is a conflict only because traces end.

    "strong-next": it has a finite trace once each demand for a next step is weak.
    "recurrence": it has one once each `G F` is `F`. "endless": neither was shown.
    """

    core: Members
    kind: TrapKind
    run: Trace
    loop: int
    """The step that follows the last one of `run`, for ever."""


class Change(NamedTuple):
    """What takes the place of one subformula."""

    formula: Formula
    swapped: bool = False
    """The two operands change sides."""
    dropped: int | None = None
    """The operand that goes. Otherwise the operator changes."""


class Weakening(NamedTuple):
    """The member implies `result`, which is not always true, and has a trace with the others."""

    part: Part
    change: Change
    result: Formula
    consistent: bool | None
    """Whether the whole problem then has a trace. None if that was not decided in time."""


class Weakenings(NamedTuple):
    core: Members
    found: tuple[Weakening, ...]
    """Best first."""
    complete: bool
    """The search was not cut short by time."""


class Examined(NamedTuple):
    """Nothing more will be said about this core."""

    core: Members


class Alternative(NamedTuple):
    """A minimal set to remove. They come smallest first, and none that is smaller is skipped."""

    removed: Members


LintKind = Literal["vacuous", "redundant", "trivial"]


class Lint(NamedTuple):
    kind: LintKind
    member: int
    cause: Members
    """A minimal set that implies the member or, if it is vacuous, rules out its trigger."""
    triggers: tuple[Path, ...] = ()
    """Of a vacuous rule: the subformulas that never hold where the rule looks at them."""


class DeadActivity(NamedTuple):
    name: str
    cause: Members
    """A minimal set that rules it out."""


class Linted(NamedTuple):
    """Ends the lints, if every question was decided."""


class Example(NamedTuple):
    trace: Trace | None
    """Satisfies every conjunct. None if there is no such trace."""
    exercised: Members = ()
    """The rules that it triggers."""
    idle: Members = ()
    """The rules that it does not."""
