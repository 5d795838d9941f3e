"""What the jobs of this layer answer. Each fact is proved, and all of them can be pickled.

A `member` indexes `Problem.conjuncts`, and a `core` is a sorted tuple of members. Claims about
a core take the fixed conjuncts as given, unless they are its members, and the job's goal if it
has one. Steps count from 0.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.trace import Trace

Members = tuple[int, ...]
Path = tuple[int, ...]
"""Indices into `args`, from a conjunct down to one occurrence of a subformula."""


class Occurrence(NamedTuple):
    member: int
    path: Path


class Twins(NamedTuple):
    """Groups of parts that are one stretch of text, in a definition or under a quantifier."""

    spelt: tuple[tuple[Occurrence, ...], ...] = ()
    """They share their operator."""
    named: tuple[tuple[Occurrence, ...], ...] = ()
    """They share the text that an exception would be added to, which may be just a name."""


NO_TWINS = Twins()

GOAL = -1
"""Stands for the job's goal where a member is expected."""


class Grounds(NamedTuple):
    """What a refutation relies on, other than the members."""

    fixed: Members = ()
    """A minimal set."""
    types: tuple[str, ...] = ()
    """The variables whose types it needs."""
    exclusive: bool = False
    """It needs that at most one atom is true at a step."""


class Steps(NamedTuple):
    """Steps counted from the step `t` of an argument. Either end may be infinite."""

    first: float
    last: float
    every: bool
    """Each of these steps that the trace has, or else at least one of them."""


class Claim(NamedTuple):
    state: Formula
    """About one step."""
    window: Steps


class Transition(NamedTuple):
    """Wherever `trigger` holds, conjunct `source` needs `target` at the next step."""

    source: int
    trigger: Formula
    target: Formula


class Line(NamedTuple):
    """On a trace of the `sources`, the `claims` hold at each step `t` where the `premises` do."""

    sources: Members
    premises: tuple[Claim, ...]
    """Claims of earlier lines."""
    claims: tuple[Claim, ...]
    """The last line has none, and nor has the last of a case: there is no such step."""
    case: Claim | None = None
    """What this line and its neighbours suppose. The last line denies each case as a premise."""
    transitions: tuple[Transition, ...] = ()
    """Why its claim holds: one of these applies before each of its steps."""


Anchor = Literal["first", "last", "some", "earliest", "latest"]


class Argument(NamedTuple):
    """A few lines that lead to a contradiction, all about one step `t`.

    With the anchor "first", `t` is the first step, and the lines speak of no other. With any other
    anchor, the first line says only that a trace of its sources has a step where its claims hold.
    """

    anchor: Anchor
    lines: tuple[Line, ...]
    ending: Grounds = Grounds()
    """What the last line alone relies on."""


class Reason(NamedTuple):
    """Why a core has no trace. It is sent before anything else about that core."""

    core: Members
    grounds: Grounds
    argument: Argument | None
    """None if no short one was found."""


class Narrowing(NamedTuple):
    core: Members
    innocent: dict[Occurrence, bool]
    """The core has no trace even with all of these replaced at once, each by its value here."""
    complete: bool
    """No further part can be replaced."""


class Breach(NamedTuple):
    """A short trace that satisfies every member of a core but one."""

    core: Members
    member: int
    trace: Trace
    step: int | None
    """The first step after which nothing can satisfy the member and the fixed conjuncts.

    None: a longer trace could.
    """
    trigger: int | None
    """For a member that must hold at every step, the first step at which it does not."""
    by_fixed: bool = False
    """Without the fixed conjuncts, the member could still be satisfied after `step`."""


TrapKind = Literal["strong-next", "recurrence", "endless"]


class Trap(NamedTuple):
    """An infinite run satisfies the core, so it is a conflict only because traces end.

    "strong-next": it has a finite trace once each `X` that is written in it is weak.
    "recurrence": it has one once each such `G F` is `F`. "endless": neither was shown.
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
    """The operand that goes."""
    threshold: int | None = None
    """The operand of a comparison that becomes another number."""
    exception: Formula | None = None
    """The subformula is joined to this: by `|`, or by `&` to its negation."""
    winner: int | None = None
    """The member that the exception gives way to."""
    delayed: bool = False
    """The subformula becomes the operand of `formula`'s operator."""

    @property
    def shifts(self) -> bool:
        """It moves a demand to a later step, and so is no weakening in the strict sense."""
        return self.delayed and self.formula.op is not Op.EVENTUALLY


Changed = tuple[tuple[int, Formula], ...]
"""Conjuncts, each with the formula that an edit makes of it."""


class Weakening(NamedTuple):
    """The member implies `result`, which is not always true, and has a trace with the others."""

    part: Occurrence
    change: Change
    result: Formula
    consistent: bool | None
    """Whether the whole problem then has a trace. None if that was not decided in time."""
    loss: int = 0
    """How much of the requirement it gives up, from 0."""
    edge: Literal["first", "last"] | None = None
    """It helps only because traces have such a step, and the conflict is not due to that."""
    others: Changed = ()
    """The conjuncts that share the edited text. Each implies what it becomes."""
    disguise: Literal["redundant", "never set off"] | None = None
    """What the edited rule is, given the other conjuncts. It might as well be disabled."""
    leaves: Literal["foresight", "starved"] | None = None
    """The members lose their dead end, but are still not realizable."""
    steps: int | None = None
    """That they lose it is proved only up to so many steps."""

    @property
    def last_resort(self) -> bool:
        return bool(self.edge or self.disguise)

    @property
    def changed(self) -> Changed:
        return ((self.part.member, self.result), *self.others)

    @property
    def rank(self) -> tuple[int, ...]:
        """The lower, the more likely it is what a person would choose."""
        flaws = self.disguise, self.edge, not self.consistent, self.leaves
        return (*map(bool, flaws), self.loss)


class Priority(NamedTuple):
    """The `winners` all ask for `target`. With the `edits`, the rules against it give way."""

    winners: Members
    target: Formula
    condition: Formula
    """That one of the winners is set off. It is the exception in most of the edits."""
    edits: tuple[Weakening, ...]
    removed: tuple[Members, ...]
    """The clashes to which no known way is then a dead end."""


class LateVerdict(NamedTuple):
    """The `consistent` of the weakenings that were sent without it."""

    changed: Changed
    consistent: bool


class Weakenings(NamedTuple):
    """A later one for the same core replaces it."""

    core: Members
    found: tuple[Weakening, ...]
    """Best first."""
    complete: bool
    """The search was not cut short by time."""


class Weighed(NamedTuple):
    """For weakenings still to come: how many accepted runs conform, and what violations go."""

    merits: dict[Changed, tuple[int, int]]


class Examined(NamedTuple):
    """Nothing more will be said about this core."""

    core: Members


class Alternative(NamedTuple):
    """A minimal set to remove. They come smallest first, and none that is smaller is skipped."""

    removed: Members


class Linted(NamedTuple):
    """Ends the lints, if every question was decided."""


class ExampleRun(NamedTuple):
    trace: Trace
    """Satisfies every conjunct."""
    members: Members
    """The conjuncts with a rule that it sets off, and no earlier run does."""


class Example(NamedTuple):
    runs: tuple[ExampleRun, ...] = ()
    """Empty if the conjuncts have no trace."""
    idle: Members = ()
    """The conjuncts that have rules, of which no run sets off any."""
