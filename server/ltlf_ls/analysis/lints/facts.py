"""What the linter answers. Each fact is proved, and all of them can be pickled."""

from __future__ import annotations

from typing import Literal, NamedTuple

from ltlf_ls.analysis.facts import Members, Path
from ltlf_ls.analysis.triggers import Trigger
from ltlf_ls.logic.formula import Formula

LintKind = Literal["vacuous", "redundant", "trivial", "clashing-triggers", "unreachable-value"]


class SourceRule(NamedTuple):
    """A `Trigger`, and the conjunct that it is in."""

    member: int
    paths: tuple[Path, ...]
    condition: Formula
    always: bool

    @staticmethod
    def of(member: int, trigger: Trigger) -> SourceRule:
        return SourceRule(member, trigger.paths, trigger.condition, trigger.always)


class Activity(NamedTuple):
    name: str


class Value(NamedTuple):
    variable: str
    name: str


class RulePair(NamedTuple):
    first: SourceRule
    second: SourceRule
    delay: int
    """The steps from the first trigger to the second."""


class Lint(NamedTuple):
    """Every lint is a conflict between some conjuncts and a goal that should be possible."""

    kind: LintKind
    subject: int | SourceRule | Activity | Value | RulePair
    """A number is a conjunct that is redundant or trivial."""
    goal: Formula
    """That the trigger happens, that the conjunct is broken, and so on."""
    cause: Members
    """A minimal set that has no trace with the goal."""
