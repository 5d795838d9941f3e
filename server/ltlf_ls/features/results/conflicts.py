"""A core as the user meets it: numbered, and with a message for each member."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.conflicts.self_contained import SelfContained
from ltlf_ls.features.prose.conjunct_names import Names

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.views import Conjunct


class Conflict(NamedTuple):
    number: int
    """From 1."""
    members: tuple[Conjunct, ...]
    """In source order."""


def conflict_message(conflict: Conflict, names: Names, background: bool, subject: int = 0) -> str:
    """Stands alone: "Conflict 1: Ack cannot hold together with Quiet and line 7."

    `subject` indexes the member it is about. `background`: it rests on the fixed conjuncts.
    """
    members = conflict.members
    # Enough to list, without copying a large core once for each of its members.
    others = [member for index, member in enumerate(members[:6]) if index != subject]
    if others:
        claim = f"cannot hold together with {names.listed(others, len(members) - 1)}"
    else:
        claim = "can never hold"
    name = names.of(members[subject])
    return f"Conflict {conflict.number}: {name} {claim}{ending(conflict, background)}"


def ending(conflict: Conflict, background: bool) -> str:
    """What closes a sentence about the conflict."""
    if conflict.members[0].fixed:
        return ". Fixed conjuncts are always assumed, so nothing else can be checked."
    return ", given the fixed conjuncts." if background else "."


def conflicts_of(
    document: Document, cores: Iterable[tuple[int, ...]], first: int = 1
) -> list[Conflict]:
    enabled = document.enabled
    return [
        Conflict(number, tuple([enabled[index] for index in core]))
        for number, core in enumerate(cores, first)
    ]


def needs_background(document: Document, core: tuple[int, ...]) -> bool:
    """Whether a message about the core must say that it takes the fixed conjuncts as given."""
    return bool(document.fixed) and not isinstance(core, SelfContained)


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
