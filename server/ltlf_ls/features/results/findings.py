"""What is known to be true of one text, and how much of it survives an edit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ltlf_ls.analysis.conflicts.self_contained import SelfContained
from ltlf_ls.engine.protocol import Finished, Repair
from ltlf_ls.features.prose.conjunct_names import Names, counted
from ltlf_ls.features.results.conflicts import (
    Conflict,
    conflict_message,
    conflicts_of,
    most_useful_first,
)
from ltlf_ls.features.results.groups import (
    FEW,
    Group,
    Mark,
    choose_marks,
    group_conflicts,
    grouped_message,
    headline,
    membership_of,
)
from ltlf_ls.logic.formula import Formula
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit, Span
from ltlf_ls.syntax.views import Conjunct


@dataclass(frozen=True, eq=False)
class Findings:
    document: Document
    conflicts: tuple[Conflict, ...] = ()
    repair: Repair | None = None
    """Its witness is for this very text, and its indices are those of `document.enabled`."""
    checking: bool = False
    finished: Finished | None = None
    """How the check of this very text ended, if one has."""
    self_contained: frozenset[int] = frozenset()
    """The numbers of the conflicts that are proved to need no fixed conjunct."""

    @property
    def complete(self) -> bool:
        """Whether it is proved that the text has no other conflict."""
        ended = self.finished is not None and self.finished.reason == "complete"
        return ended and self.document.valid

    @cached_property
    def names(self) -> Names:
        return Names(self.document)

    @cached_property
    def background(self) -> frozenset[Formula]:
        return frozenset(conjunct.formula for conjunct in self.document.fixed)

    @cached_property
    def membership(self) -> dict[Conjunct, list[Conflict]]:
        """Each conjunct that is in a conflict, with its conflicts."""
        return membership_of(self.conflicts)

    @cached_property
    def groups(self) -> list[Group]:
        return group_conflicts(self.conflicts)

    @cached_property
    def _group_of(self) -> dict[int, Group]:
        return {conflict.number: group for group in self.groups for conflict in group.conflicts}

    @cached_property
    def marks(self) -> list[Mark]:
        """Each is to be a diagnostic."""
        return choose_marks(self.conflicts, self.membership)

    def conflicts_at(self, span: Span) -> list[Conflict]:
        """Those whose diagnostics are there."""
        here = {member for member in self.membership if member.outer.touches(span)}
        marks = self.marks if here else ()
        return list({c.number: c for c, at in marks if c.members[at] in here}.values())

    def conflicts_of(self, conjunct: Conjunct) -> Sequence[Conflict]:
        return self.membership.get(conjunct, ())

    def conflict(self, number: int) -> Conflict | None:
        return next((conflict for conflict in self.conflicts if conflict.number == number), None)

    def message(self, conflict: Conflict, subject: int = 0) -> str:
        background = bool(self.background) and conflict.number not in self.self_contained
        if group := self._group_of.get(conflict.number):
            total = len(self.conflicts)
            return grouped_message(group, conflict, self.names, background, subject, total)
        return conflict_message(conflict, self.names, background, subject)

    def headline(self, group: Group) -> str:
        return headline(group, self.names, len(self.conflicts), self.complete)

    def about(self, conjunct: Conjunct) -> list[str]:
        """A few paragraphs on its conflicts. Of a group, one conflict stands for all."""
        conflicts = self.conflicts_of(conjunct)
        shown: dict[int, Conflict] = {}
        for conflict in conflicts:
            group = self._group_of.get(conflict.number)
            shown.setdefault((group.conflicts[0] if group else conflict).number, conflict)
        listed = list(shown.values())[:FEW]
        paragraphs = [self.message(c, c.members.index(conjunct)) for c in listed]
        if more := len(conflicts) - len(listed):
            paragraphs.append(f"{self.names.of(conjunct)} is in {counted(more, 'more conflict')}.")
        return paragraphs

    def started(self) -> Findings:
        """Conflicts from before stay on show while a check runs: they are still true."""
        return replace(self, checking=True, finished=None)

    def updated(
        self, cores: Sequence[tuple[int, ...]], repair: Repair | None, finished: Finished | None
    ) -> Findings:
        """With all that a check of this text has found so far."""
        alone: set[tuple[int, ...]] = {core for core in cores if isinstance(core, SelfContained)}
        if finished is None or finished.reason not in ("complete", "limit"):
            old = self.cores()
            numbered = zip(old, self.conflicts, strict=True)
            alone.update(core for core, c in numbered if c.number in self.self_contained)
            cores = list(dict.fromkeys([*old, *cores]))
        if finished is not None:
            cores = most_useful_first(cores)
            if cores and finished.verdict == "unknown":
                finished = finished._replace(verdict="inconsistent")
        return Findings(
            self.document,
            tuple(conflicts_of(self.document, cores)),
            repair or self.repair,
            not finished,
            finished,
            frozenset([number for number, core in enumerate(cores, 1) if core in alone]),
        )

    def cores(self) -> list[tuple[int, ...]]:
        """The conflicts, as indices into `document.enabled`."""
        if not self.conflicts:
            return []
        index = {conjunct.span.start: at for at, conjunct in enumerate(self.document.enabled)}
        return [
            tuple([index[member.span.start] for member in conflict.members])
            for conflict in self.conflicts
        ]

    def edited(self, document: Document, edits: Sequence[Edit]) -> Findings:
        """For the text that `edits`, applied one after another, lead to.

        A conflict is kept, with its number, if no edit touched a member and both its members
        and the background still mean the same. A far edit can change that: it may open a
        comment, name a dialect or add an operator that joins two statements.
        """
        blank = Findings(document)
        if not self.conflicts or blank.background != self.background:
            return blank
        moved = {member: _follow(member, edits, document) for member in self.membership}
        kept = []
        for number, members in self.conflicts:
            survivors = tuple([new for member in members if (new := moved[member])])
            if len(survivors) == len(members):
                kept.append(Conflict(number, survivors))
        return Findings(document, tuple(kept), self_contained=self.self_contained)


def _follow(old: Conjunct, edits: Sequence[Edit], document: Document) -> Conjunct | None:
    start, end = old.span
    for span, text in edits:
        if span.end <= start:
            growth = len(text) - (span.end - span.start)
            start, end = start + growth, end + growth
        elif span.start < end:
            return None
    new = document.conjunct_at(start)
    if new is None or new.off or new.formula is not old.formula or new.fixed != old.fixed:
        return None
    return new
