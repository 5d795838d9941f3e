"""All that a `MendJob` or an `ExampleJob` has said about one text, placed in that text."""

from __future__ import annotations

from bisect import insort
from collections.abc import Iterable
from time import thread_time
from typing import NamedTuple

from ltlf_ls.analysis.facts import (
    Alternative,
    Breach,
    Example,
    Members,
    Narrowing,
    Trap,
    Weakening,
    Weakenings,
)
from ltlf_ls.features.prose.conjunct_names import excerpt
from ltlf_ls.features.results.fixes.weakening_edits import write_weakening, written_at
from ltlf_ls.logic.formula import Formula
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit, Span, apply_edits

_LONGEST_QUOTE = 40
_WRITING_SECONDS = 2.0
"""Writing a weakening parses its statement again, and a statement can be megabytes long."""


class Suggestion(NamedTuple):
    weakening: Weakening
    edits: tuple[Edit, ...]
    summary: str
    """Such as "change 'X pong' to 'WX pong'"."""
    text: str
    """The conjunct afterwards, without its label."""
    consistent: bool | None
    """None if undecided, or if the file has a statement that cannot be read."""


class Analysis:
    """About one core. What is missing was not worked out in time."""

    def __init__(self) -> None:
        self.innocent: dict[int, list[Span]] = {}
        """For each member that has any, the parts that are not to blame, in source order."""
        self.narrowed = False
        self.suggestions: list[Suggestion] = []
        self.searched = False
        self.breaches: dict[int, Breach] = {}
        self.trap: Trap | None = None


class Analyses:
    def __init__(self, document: Document, cores: Iterable[Members]) -> None:
        self.document = document
        self.of = {core: Analysis() for core in cores}
        self.repairs: list[Members] = []
        """Smallest first. The first is proved to be as small as any."""
        self.example: Example | None = None
        self._written: dict[tuple[int, Formula], tuple[Edit, ...] | None] = {}
        self._spare = _WRITING_SECONDS

    def add(self, fact: object) -> None:
        match fact:
            case Narrowing(core, innocent, complete):
                self.of[core].narrowed = complete
                for member, path in sorted(innocent):
                    if node := written_at(self.document.enabled[member], path):
                        self.of[core].innocent.setdefault(member, []).append(node.span)
            case Weakenings(core, found, complete):
                self.of[core].suggestions += filter(None, map(self._suggestion, found))
                self.of[core].searched = complete and self._spare > 0
            case Breach():
                self.of[fact.core].breaches[fact.member] = fact
            case Trap():
                self.of[fact.core].trap = fact
            case Example():
                self.example = fact
            case Alternative(removed) if self.document.valid:
                insort(self.repairs, removed, key=lambda repair: (len(repair), repair))

    def _suggestion(self, weakening: Weakening) -> Suggestion | None:
        document, (member, path) = self.document, weakening.part
        if (member, weakening.result) not in self._written and self._spare > 0:
            began = thread_time()
            self._written[member, weakening.result] = write_weakening(document, weakening)
            self._spare -= thread_time() - began
        if (edits := self._written.get((member, weakening.result))) is None:
            return None
        directive = [edit for edit in edits if edit.text.startswith("@dialect")]
        own = [edit for edit in edits if edit not in directive]
        root = document.enabled[member].tree
        node, text = root.at(path), document.text
        if (dropped := weakening.change.dropped) is not None:
            summary = f"drop '{excerpt(node.children[dropped].span.of(text), _LONGEST_QUOTE)}'"
        elif document.exclusive:
            summary = f"change it to '{excerpt(edited_part(text, root.span, own))}'"
        else:
            short = node.span.end - node.span.start <= _LONGEST_QUOTE or weakening.change.swapped
            span = node.span if short else node.operators[0]
            old, new = excerpt(span.of(text)), excerpt(edited_part(text, span, own))
            summary = f"change '{old}' to '{new}'"
        summary += "".join(f" and add {edit.text.strip()}" for edit in directive)
        consistent = weakening.consistent if document.valid else None
        return Suggestion(weakening, edits, summary, edited_part(text, root.span, own), consistent)


def edited_part(text: str, span: Span, edits: Iterable[Edit]) -> str:
    """What those of `edits` that lie within `span` make of it."""
    inside = [
        Edit(where.moved(-span.start), new)
        for where, new in edits
        if span.start <= where.start and where.end <= span.end
    ]
    return apply_edits(span.of(text), inside).strip()
