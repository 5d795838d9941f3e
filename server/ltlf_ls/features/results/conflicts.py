"""A core as the user meets it: numbered, and with a message for each member."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.features.prose.conjunct_names import Names

if TYPE_CHECKING:
    from ltlf_ls.syntax.views import Conjunct


class Conflict(NamedTuple):
    number: int
    """From 1."""
    members: tuple[Conjunct, ...]
    """In source order."""


def conflict_message(conflict: Conflict, names: Names, background: bool, subject: int = 0) -> str:
    """Stands alone: "Conflict 1: Ack cannot hold together with Quiet and line 7."

    `subject` indexes the member it is about. `background`: the document has fixed conjuncts.
    """
    members = conflict.members
    # Enough to list, without copying a large core once for each of its members.
    others = [member for index, member in enumerate(members[:6]) if index != subject]
    if others:
        claim = f"cannot hold together with {names.listed(others, len(members) - 1)}"
    else:
        claim = "can never hold"
    if members[subject].fixed:
        ending = ". Fixed conjuncts are always assumed, so nothing else can be checked."
    else:
        ending = ", given the fixed conjuncts." if background else "."
    return f"Conflict {conflict.number}: {names.of(members[subject])} {claim}{ending}"


def most_useful_first(cores: Iterable[tuple[int, ...]]) -> list[tuple[int, ...]]:
    """Cores that share no conjunct, then the rest, each small before large.

    The order does not depend on how they were found, so one text always gets the same numbers.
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
