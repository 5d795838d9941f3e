"""One mistake can be part of many conflicts. These are grouped by the conjuncts that they share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.features.prose.conjunct_names import Names
from ltlf_ls.features.results.conflicts import Conflict, ending

if TYPE_CHECKING:
    from ltlf_ls.syntax.views import Conjunct

FEW = 4
"""The most conflicts of one conjunct that are still shown one by one."""


class Group(NamedTuple):
    shared: tuple[Conjunct, ...]
    """All that are members of each of `conflicts`, in source order. Never empty."""
    conflicts: tuple[Conflict, ...]

    def rest_of(self, conflict: Conflict) -> list[Conjunct]:
        """Its other members. There is one at least, since no conflict contains another."""
        shared = set(self.shared)
        return [member for member in conflict.members if member not in shared]


class Mark(NamedTuple):
    """A conflict's diagnostic on one of its members."""

    conflict: Conflict
    subject: int
    """Indexes `conflict.members`."""


def membership_of(conflicts: Iterable[Conflict]) -> dict[Conjunct, list[Conflict]]:
    found: dict[Conjunct, list[Conflict]] = {}
    for conflict in conflicts:
        for member in conflict.members:
            found.setdefault(member, []).append(conflict)
    return found


def group_conflicts(conflicts: Sequence[Conflict]) -> list[Group]:
    """Each has more than `FEW` conflicts, and no conflict is in two. In order of number."""
    groups = []
    taken: set[int] = set()
    for theirs in sorted(membership_of(conflicts).values(), key=len, reverse=True):
        free = [conflict for conflict in theirs if conflict.number not in taken]
        if len(free) > FEW:
            taken.update(conflict.number for conflict in free)
            shared = set(free[0].members).intersection(*[c.members for c in free])
            groups.append(Group(tuple([m for m in free[0].members if m in shared]), tuple(free)))
    return sorted(groups, key=lambda group: group.conflicts[0].number)


def headline(group: Group, names: Names, total: int, complete: bool) -> str:
    """`total` conflicts are shown. `complete`: it is proved that there is no other."""
    size, shared = len(group.conflicts), names.listed(group.shared)
    # Where fixed conjuncts clash, the conflicts among the others were not looked for.
    complete = complete and not group.shared[0].fixed
    if size < total:
        return f"{size:,} of the {total:,} conflicts{'' if complete else ' shown'} need {shared}."
    if complete:
        return f"Every conflict, {size:,} in all, needs {shared}."
    return f"All {size:,} conflicts shown need {shared}."


def grouped_message(
    group: Group, conflict: Conflict, names: Names, background: bool, subject: int, total: int
) -> str:
    """Like `conflict_message`, but it leads with what the group shares."""
    size, own = len(group.conflicts), conflict.members[subject]
    many = f"all {size:,} conflicts shown" if size == total else f"{size:,} conflicts"
    rest = sorted(group.rest_of(conflict), key=lambda member: member != own)
    return (
        f"Conflict {conflict.number}: {names.listed(group.shared)}, part of {many}, cannot hold"
        f" together with {names.listed(rest)}{ending(conflict, background)}"
    )


def choose_marks(
    conflicts: Sequence[Conflict], membership: Mapping[Conjunct, Sequence[Conflict]]
) -> list[Mark]:
    """Each conflict and each member gets one at least.

    A conflict is marked on all its members, unless one of them is in many. Then it is marked on
    the member that has the fewest marks so far, and on those that would otherwise have none.
    """
    marks = []
    load: Counter[Conjunct] = Counter()
    for conflict in conflicts:
        members = conflict.members
        subjects: Sequence[int] = range(len(members))
        if any(len(membership[member]) > FEW for member in members):
            subjects = [at for at in subjects if not load[members[at]]] or [
                min(subjects, key=lambda at: (load[members[at]], len(membership[members[at]])))
            ]
        marks += [Mark(conflict, at) for at in subjects]
        load.update([members[at] for at in subjects])
    return marks
