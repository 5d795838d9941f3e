"""The edits that disable and enable conjuncts. Enabling undoes disabling exactly."""

from __future__ import annotations

from itertools import takewhile

from ltlf_ls.syntax.comments import off_mark
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit, Span, insertion
from ltlf_ls.syntax.names import joins
from ltlf_ls.syntax.views import Conjunct


def disable(document: Document, *conjuncts: Conjunct) -> tuple[Edit, ...]:
    """Edits that disable exactly these. A fixed one is fixed again once it is enabled."""
    return tuple(sorted({_mark(document, conjunct) for conjunct in conjuncts if not conjunct.off}))


def enable(document: Document, *conjuncts: Conjunct) -> tuple[Edit, ...]:
    """Edits that enable exactly these. The rest of a disabled group get marks of their own."""
    chosen = set(conjuncts)
    marks: set[Span] = set()
    for conjunct in chosen:
        marks.update(takewhile(lambda mark: mark not in marks, conjunct.off_marks()))
    edits = [_unmark(document.text, mark) for mark in marks]
    for other in document.disabled:
        # A chosen conjunct loses all its marks, so if the innermost goes, those around it do.
        if other not in chosen and next(other.off_marks()) in marks:
            edits.append(_mark(document, other))
    return tuple(sorted(edits))


def _mark(document: Document, conjunct: Conjunct) -> Edit:
    return insertion(conjunct.outer.start, f"{off_mark(document.language)} ")


def _unmark(text: str, mark: Span) -> Edit:
    before, after = text[mark.start - 1 : mark.start], text[mark.end + 1 : mark.end + 2]
    spaced = text.startswith(" ", mark.end) and not joins(before, after)
    return Edit(Span(mark.start, mark.end + spaced), "")
