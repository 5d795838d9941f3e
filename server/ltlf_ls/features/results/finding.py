"""One thing that was proved about some conjuncts: a conflict, a dead end, a lint and so on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.model import Edit
    from ltlf_ls.syntax.views import Conjunct


class Finding(NamedTuple):
    """It holds no words and no offsets of its own, so it can follow its members through edits."""

    number: int
    """From 1, among those of its kind. 0 until it has one."""
    members: tuple[Conjunct, ...]
    """In source order."""
    core: tuple[int, ...]
    """The indices that the members had when it was found, which are those that `fact` uses."""
    fact: Any = None
    """What the solver proved. Only the finding's own question looks inside."""
    subject: Conjunct | None = None
    """The scenario or assertion that it answers."""

    def member(self, index: int) -> Conjunct:
        """The one that `fact` means by this index."""
        return self.members[self.core.index(index)]


class Words(NamedTuple):
    """What lists and diagnostics say of a finding."""

    code: str
    severity: Literal["error", "warning", "hint"] | None
    """None if nothing is wrong, as with an assertion that is proved."""
    label: str
    """Such as "Dead end 1", or the name of a scenario."""
    message: str
    """A sentence that stands alone."""
    state: str = ""
    """Of a finding with a subject, in a word: "possible"."""
    action: str = ""
    """The title of the command that explains it. Empty if there is nothing to explain."""


def found(
    document: Document, core: tuple[int, ...], fact: object = None, subject: Conjunct | None = None
) -> Finding:
    """`core` indexes `document.enabled`."""
    enabled = document.enabled
    return Finding(0, tuple([enabled[index] for index in core]), core, fact, subject)


def follow(old: Conjunct, edits: Sequence[Edit], document: Document) -> Conjunct | None:
    """The same conjunct after `edits`, unless they touched it or changed what it means.

    A far edit can do that: it may open a comment, name a dialect or change a definition.
    """
    start, end = old.span
    for span, text in edits:
        if span.end <= start:
            growth = len(text) - (span.end - span.start)
            start, end = start + growth, end + growth
        elif span.start < end:
            return None
    subjects = (subject for _, subject in (*document.questions, *document.run_lines))
    asked = (subject for subject in subjects if subject.span.start <= start < subject.span.end)
    new = document.conjunct_at(start) or next(asked, None)
    if new is None or new.off or new.formula is not old.formula or new.fixed != old.fixed:
        return None
    return new
