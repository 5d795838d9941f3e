"""One mistake often sets off several lints. This finds the lint that leads each such group."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Set
from typing import NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.lints.facts import Lint, RulePair, SourceRule
from ltlf_ls.logic.formula import Formula

_FEWEST_CLASHES = 3
"""That one rule must have for them to be told as one."""


class LintGroup(NamedTuple):
    lead: Lint
    followers: list[Lint]
    shared: Members
    """The conjuncts that they are grouped for. Each is in the cause of every one."""


def grouped(lints: Iterable[Lint], fixed: Set[int]) -> list[LintGroup]:
    """Every lint is in exactly one group. It stands alone unless its kind has a way to group."""
    never, clashes, alone = [], [], []
    for lint in lints:
        if lint.kind in ("vacuous", "unreachable-value"):
            never.append(lint)
        elif lint.kind == "clashing-triggers":
            clashes.append(lint)
        else:
            alone.append(LintGroup(lint, [], ()))
    return [*_by_cause(never, fixed), *_by_rule(clashes), *alone]


def _by_cause(lints: list[Lint], fixed: Set[int]) -> list[LintGroup]:
    """A lint follows one with the same goal, or one whose cause is part of its own.

    Fixed conjuncts do not count as such a part, since they are in the causes of unrelated mistakes.
    """

    def suspects(lint: Lint) -> Members:
        own = lint.subject.member if isinstance(lint.subject, SourceRule) else None
        return tuple([member for member in lint.cause if member != own and member not in fixed])

    groups: list[LintGroup] = []
    by_goal: dict[Formula, LintGroup] = {}
    by_member: defaultdict[int, list[LintGroup]] = defaultdict(list)
    for lint in sorted(lints, key=lambda lint: (len(suspects(lint)), len(lint.cause))):
        cause = set(lint.cause)
        near = (group for member in lint.cause for group in by_member[member])
        led = (group for group in near if cause.issuperset(group.shared))
        if group := by_goal.get(lint.goal) or next(led, None):
            by_goal[lint.goal] = group
            group.followers.append(lint)
            continue
        # A rule that defeats itself is the mistake, and may have consequences too.
        shared = suspects(lint) or tuple(sorted(cause - fixed))
        groups.append(LintGroup(lint, [], shared))
        by_goal[lint.goal] = groups[-1]
        if shared:
            by_member[shared[0]].append(groups[-1])
    return groups


def _by_rule(lints: list[Lint]) -> list[LintGroup]:
    """A rule that clashes with several others is likelier to be the mistake than they are."""
    groups = []
    lints = sorted(lints, key=lambda lint: (_pair(lint).delay, _members(lint)))
    while lints:
        [(member, clashes)] = Counter([m for x in lints for m in _members(x)]).most_common(1)
        if clashes < _FEWEST_CLASHES:
            break
        lead, *followers = [lint for lint in lints if member in _members(lint)]
        groups.append(LintGroup(lead, followers, (member,)))
        lints = [lint for lint in lints if member not in _members(lint)]
    return groups + [LintGroup(lint, [], ()) for lint in lints]


def _pair(lint: Lint) -> RulePair:
    assert isinstance(lint.subject, RulePair)
    return lint.subject


def _members(lint: Lint) -> list[int]:
    first, second, _ = _pair(lint)
    return sorted({first.member, second.member})
