"""What is known to be true of one text, and how much of it survives an edit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ltlf_ls.engine.protocol import Finished, Repair
from ltlf_ls.features.prose.conjunct_names import Names
from ltlf_ls.features.results.conflicts import Conflict, conflict_message, most_useful_first
from ltlf_ls.logic.formula import Formula
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit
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

    @cached_property
    def names(self) -> Names:
        return Names(self.document)

    @cached_property
    def background(self) -> frozenset[Formula]:
        return frozenset(conjunct.formula for conjunct in self.document.fixed)

    @cached_property
    def membership(self) -> dict[Conjunct, list[Conflict]]:
        """Each conjunct that is in a conflict, with its conflicts."""
        found: dict[Conjunct, list[Conflict]] = {}
        for conflict in self.conflicts:
            for member in conflict.members:
                found.setdefault(member, []).append(conflict)
        return found

    def conflicts_of(self, conjunct: Conjunct) -> Sequence[Conflict]:
        return self.membership.get(conjunct, ())

    def conflict(self, number: int) -> Conflict | None:
        return next((conflict for conflict in self.conflicts if conflict.number == number), None)

    def message(self, conflict: Conflict, subject: int = 0) -> str:
        return conflict_message(conflict, self.names, bool(self.background), subject)

    def started(self) -> Findings:
        """Conflicts from before stay on show while a check runs: they are still true."""
        return replace(self, checking=True, finished=None)

    def updated(
        self, cores: Sequence[tuple[int, ...]], repair: Repair | None, finished: Finished | None
    ) -> Findings:
        """With all that a check of this text has found so far."""
        enabled = self.document.enabled
        if finished is None or finished.reason not in ("complete", "limit"):
            cores = list(dict.fromkeys([*self.cores(), *cores]))
        if finished is not None:
            cores = most_useful_first(cores)
            if cores and finished.verdict == "unknown":
                finished = finished._replace(verdict="inconsistent")
        conflicts = tuple(
            Conflict(number, tuple([enabled[index] for index in core]))
            for number, core in enumerate(cores, 1)
        )
        return Findings(self.document, conflicts, repair or self.repair, not finished, finished)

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
        return Findings(document, tuple(kept))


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
