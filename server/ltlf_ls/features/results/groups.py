"""One mistake can be part of many findings. These are grouped by the conjuncts that they share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.features.results.finding import Finding

if TYPE_CHECKING:
    from ltlf_ls.syntax.views import Conjunct

FEW = 4
"""The most findings of one conjunct that are still shown one by one."""


class Group(NamedTuple):
    shared: tuple[Conjunct, ...]
    """All that are members of each of `findings`, in source order."""
    findings: tuple[Finding, ...]
    headline: str = ""

    def rest_of(self, finding: Finding) -> list[Conjunct]:
        """Its other members. A conflict has one at least, since it contains no other."""
        shared = set(self.shared)
        return [member for member in finding.members if member not in shared]


class Mark(NamedTuple):
    """A finding's diagnostic on one of its members."""

    finding: Finding
    at: int
    """Indexes `finding.members`."""


def membership_of(
    findings: Iterable[Finding],
    members: Callable[[Finding], Iterable[Conjunct]] = lambda finding: finding.members,
) -> dict[Conjunct, list[Finding]]:
    found: dict[Conjunct, list[Finding]] = {}
    for finding in findings:
        for member in members(finding):
            found.setdefault(member, []).append(finding)
    return found


def overlapping(findings: Sequence[Finding]) -> list[Group]:
    """Each has more than `FEW` findings, and no finding is in two. In order of number."""
    groups = []
    taken: set[int] = set()
    for theirs in sorted(membership_of(findings).values(), key=len, reverse=True):
        free = [finding for finding in theirs if finding.number not in taken]
        if len(free) > FEW:
            taken.update(finding.number for finding in free)
            shared = set(free[0].members).intersection(*[each.members for each in free])
            groups.append(Group(tuple([m for m in free[0].members if m in shared]), tuple(free)))
    return sorted(groups, key=lambda group: group.findings[0].number)


def choose_marks(
    findings: Sequence[Finding], membership: Mapping[Conjunct, Sequence[Finding]]
) -> list[Mark]:
    """Each finding and each member gets one at least.

    A finding is marked on all its members, unless one of them is in many. Then it is marked on
    the member that has the fewest marks so far, and on those that would otherwise have none.
    """
    marks = []
    load: Counter[Conjunct] = Counter()
    for finding in findings:
        members = finding.members
        places: Sequence[int] = range(len(members))
        if any(len(membership[member]) > FEW for member in members):
            places = [at for at in places if not load[members[at]]] or [
                min(places, key=lambda at: (load[members[at]], len(membership[members[at]])))
            ]
        marks += [Mark(finding, at) for at in places]
        load.update([members[at] for at in places])
    return marks
