"""What is proved about a run that is being played. All of it can be pickled. Steps count from 0."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.trace import Value

MOST_STEPS = 2000
SHOWN_STEPS = 100

Values = Mapping[str, bool | Value]
"""Of some atoms and variables at one step."""


class Reason(NamedTuple):
    """After the earlier steps and this step's inputs, these leave no trace of the kind in question.

    With neither rules nor choices, it is down to a type, or to there being one activity a step.
    """

    rules: Members
    choices: tuple[str, ...] = ()
    """Outputs of this step, at the values that the user gave them."""
    minimal: bool = True
    """It is proved that each is needed."""


class Mark(NamedTuple):
    """Whether an output could have had another value."""

    state: Literal["forced", "free", "refused", "unjudged", "undecided"]
    """With "refused", no trace has the value that the user gave it. With "unjudged", the step's
    other values leave no trace."""
    reason: Reason | None = None
    options: tuple[str, ...] = ()
    """Of a free variable with a set of values: exactly those that it may have, if known."""
    limits: tuple[tuple[Formula, Reason], ...] = ()
    """Of a free number: comparisons that it must meet."""


class Failure(NamedTuple):
    """No trace begins with the run up to and including this step."""

    step: int
    kind: Literal["conflict", "assumption", "stuck", "choice"]
    """No trace at all; inputs that the fixed rules forbid; no outputs will do; these will not."""
    reason: Reason
    broken: Members = ()
    """Those of the reason's rules that the values so far break, each by itself."""
    avoidable: int | Literal["never"] | None = None
    """With "stuck": an earlier step from which other outputs would have answered these inputs."""


class Pending(NamedTuple):
    """What a rule asked for at a step, and the run has not yet settled."""

    rule: int
    demand: Formula
    since: int


class Played(NamedTuple):
    steps: list[Values]
    """Each has all inputs. From `judged` on, it has only the outputs that the user gave."""
    judged: int
    """The first step that has no outputs: it is stuck or undecided, or follows a failure."""
    first: int
    """The step at which `marks` begins."""
    marks: list[Mapping[str, Mark]]
    """Up to `judged`, or to the end of what is shown."""
    failure: Failure | None
    viable: bool
    """It is proved that some trace begins with the run."""
    pending: list[Pending]
    unmet: Members | None
    """The rules that would fail if the run ended here. None if that is not known."""
    opposed: list[frozenset[str]]
    """For each step, the inputs that the tool set in order to win."""
    opponent: Literal["winning", "beaten", "undecided"] | None
    gave_up: frozenset[str]
    """Why something was left undecided: "timeout", "arithmetic"."""
