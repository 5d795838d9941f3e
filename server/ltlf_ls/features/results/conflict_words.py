"""A core as the user meets it: numbered, and with a message for each member."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ltlf_ls.analysis.conflicts.self_contained import SelfContained
from ltlf_ls.features.prose.conjunct_names import Names
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.groups import Group

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document


def conflicts_of(
    document: Document, cores: Iterable[tuple[int, ...]], first: int = 1
) -> list[Finding]:
    enabled = document.enabled
    return [
        Finding(number, tuple([enabled[index] for index in core]), core)
        for number, core in enumerate(cores, first)
    ]


def most_useful_first(cores: Iterable[tuple[int, ...]]) -> list[tuple[int, ...]]:
    """Cores that share no conjunct, then the rest, each small before large.

    The order does not depend on how they were found, so editors and the terminal agree on numbers.
    """
    apart, overlapping = [], []
    used: set[int] = set()
    for core in sorted(cores, key=lambda core: (len(core), core)):
        if used.isdisjoint(core):
            used.update(core)
            apart.append(core)
        else:
            overlapping.append(core)
    return apart + overlapping


def conflict_message(document: Document, names: Names, conflict: Finding, at: int = 0) -> str:
    """Stands alone: "Conflict 1: Ack cannot hold together with Quiet and line 7."

    `at` indexes the member that it is about.
    """
    members = conflict.members
    # Enough to list, without copying a large core once for each of its members.
    others = [member for index, member in enumerate(members[:6]) if index != at]
    if others:
        claim = f"cannot hold together with {names.listed(others, len(members) - 1)}"
    else:
        claim = "can never hold"
    name = names.of(members[at])
    return f"Conflict {conflict.number}: {name} {claim}{ending(document, conflict)}"


def grouped_message(
    document: Document, names: Names, conflict: Finding, at: int, group: Group, total: int
) -> str:
    """Like `conflict_message`, but it leads with what the group shares."""
    size, own = len(group.findings), conflict.members[at]
    many = f"all {size:,} conflicts shown" if size == total else f"{size:,} conflicts"
    rest = sorted(group.rest_of(conflict), key=lambda member: member != own)
    return (
        f"Conflict {conflict.number}: {names.listed(group.shared)}, part of {many}, cannot hold"
        f" together with {names.listed(rest)}{ending(document, conflict)}"
    )


def ending(document: Document, conflict: Finding) -> str:
    """What closes a sentence about the conflict."""
    if conflict.members[0].fixed:
        return ". Fixed conjuncts are always assumed, so nothing else can be checked."
    alone = not document.fixed or isinstance(conflict.core, SelfContained)
    return "." if alone else ", given the fixed conjuncts."


def headline(group: Group, names: Names, total: int, complete: bool) -> str:
    """`total` conflicts are shown. `complete`: it is proved that there is no other."""
    size, shared = len(group.findings), names.listed(group.shared)
    # Where fixed conjuncts clash, the conflicts among the others were not looked for.
    complete = complete and not group.shared[0].fixed
    if size < total:
        return f"{size:,} of the {total:,} conflicts{'' if complete else ' shown'} need {shared}."
    if complete:
        return f"Every conflict, {size:,} in all, needs {shared}."
    return f"All {size:,} conflicts shown need {shared}."
