"""Formatting as small edits, which leave the cursor, marks and conflicts where they are."""

from __future__ import annotations

import re

from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit, Span, apply_edits
from ltlf_ls.syntax.names import SPACES
from ltlf_ls.syntax.writing.formatter import format_document

MOST_EDITS = 1000
"""Editors apply thousands of edits slowly, so more than these are joined."""
_GAP = re.compile(f"[\r\n{SPACES}]*")
_STRIDE = 64


def formatting_edits(document: Document, within: Span | None = None) -> list[Edit]:
    text = document.text
    edits = _differences(text, format_document(document))
    if within:
        edits = [edit for edit in edits if within.start <= edit.span.start < within.end]
    if len(edits) <= MOST_EDITS:
        return edits
    start, end = edits[0].span.start, edits[-1].span.end
    return [Edit(Span(start, end), apply_edits(text[:end], edits)[start:])]


def _differences(old: str, new: str) -> list[Edit]:
    """The formatter changes only gaps, so the two texts can be walked side by side."""
    edits = []
    here = there = 0
    while here < len(old) or there < len(new):
        before, after = _gap(old, here), _gap(new, there)
        if before != after:
            edits.append(Edit(Span(here, here + len(before)), after))
        here, there = here + len(before), there + len(after)
        stride = old[here : here + _STRIDE].rstrip("\r\n" + SPACES)
        step = len(stride) if new.startswith(stride, there) else 1
        if old[here : here + 1] != new[there : there + 1]:
            raise ValueError("Formatting would change more than spaces, so nothing was changed.")
        here, there = here + step, there + step
    return edits


def _gap(text: str, offset: int) -> str:
    return (_GAP.match(text, offset) or [""])[0]
