"""One action that applies every safe respelling in a file: `and` to `&`, `const` to `@const`."""

from __future__ import annotations

from difflib import SequenceMatcher
from itertools import accumulate

from ltlf_ls.features.prose.conjunct_names import counted
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit, Fix, Span, apply_edits

_MOST_ROUNDS = 30
"""A statement shows only its first error, so each round can bring more to light."""


def respelling_fixes(document: Document, span: Span) -> list[Fix]:
    """Offered on a safe respelling, if there are others."""
    here = [notice for notice in document.notices if notice.span.touches(span)]
    if not any(fix.safe for notice in here for fix in notice.fixes):
        return []
    edited, count = document, 0
    for _ in range(_MOST_ROUNDS):
        edits = [edit for n in edited.notices for fix in n.fixes if fix.safe for edit in fix.edits]
        edits = _apart(edits)
        if not edits:
            break
        count += len(edits)
        edited = edited.edit(Span(0, len(edited.text)), apply_edits(edited.text, edits))
    title = f"Apply all {counted(count, 'safe respelling')} in this file"
    return [Fix(title, _changed_lines(document.text, edited.text))] if count > 1 else []


def _apart(edits: list[Edit]) -> list[Edit]:
    kept: list[Edit] = []
    for edit in sorted(edits):
        if not kept or kept[-1].span.end <= edit.span.start:
            kept.append(edit)
    return kept


def _changed_lines(old: str, new: str) -> tuple[Edit, ...]:
    before, after = old.splitlines(keepends=True), new.splitlines(keepends=True)
    starts = [0, *accumulate(map(len, before))]
    return tuple(
        Edit(Span(starts[first], starts[last]), "".join(after[start:end]))
        for change, first, last, start, end in SequenceMatcher(None, before, after).get_opcodes()
        if change != "equal"
    )
