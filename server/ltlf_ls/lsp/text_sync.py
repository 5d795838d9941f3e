"""From the client's changes to the next snapshot."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from lsprotocol import types

from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.lines import LineIndex
from ltlf_ls.syntax.model import Edit, Span, apply_edits

Change = types.TextDocumentContentChangeEvent


class Changes:
    """Those that piled up during a parse, which then cost one parse together."""

    def __init__(self) -> None:
        self.version = 0
        self.events: list[Change] = []

    def __call__(self, snapshot: Snapshot) -> Snapshot:
        document = snapshot.document
        edits, text = resolve(document.lines, self.events, snapshot.encoding)
        findings = snapshot.findings.edited(document.edit(*_difference(document.text, text)), edits)
        return replace(snapshot, version=self.version, findings=findings)


def resolve(lines: LineIndex, changes: Iterable[Change], encoding: str) -> tuple[list[Edit], str]:
    """The edits, each referring to the text that the one before it left, and the last text."""
    edits: list[Edit] = []
    # Editors list many changes from the bottom up. Such a run needs no index in between.
    run: list[Edit] = []
    for change in changes:
        edit = _edit(lines, change, encoding)
        if run and edit.span.end >= run[-1].span.start:
            lines, run = _applied(lines, run), []
            edit = _edit(lines, change, encoding)
        run.append(edit)
        # Some clients replace whole lines, or the whole text, to change one character.
        span, text = _difference(edit.span.of(lines.text), edit.text)
        edits.append(Edit(span.moved(edit.span.start), text))
    return edits, apply_edits(lines.text, run)


def _edit(lines: LineIndex, change: Change, encoding: str) -> Edit:
    if isinstance(change, types.TextDocumentContentChangeWholeDocument):
        return Edit(Span(0, len(lines.text)), change.text)
    ends = (change.range.start, change.range.end)
    offsets = sorted(lines.offset(end.line, end.character, encoding) for end in ends)
    return Edit(Span(*offsets), change.text)


def _applied(lines: LineIndex, run: Sequence[Edit]) -> LineIndex:
    return lines.edit(*run[0]) if len(run) == 1 else LineIndex(apply_edits(lines.text, run))


def _difference(old: str, new: str) -> Edit:
    """The one smallest edit from `old` to `new`."""
    start = _common_prefix(old, new)
    kept = _common_prefix(old[start:][::-1], new[start:][::-1])
    return Edit(Span(start, len(old) - kept), new[start : len(new) - kept])


def _common_prefix(one: str, other: str) -> int:
    # Halving leaves the comparing of characters to C.
    low, high = 0, min(len(one), len(other))
    while low < high:
        middle = (low + high + 1) // 2
        if one.startswith(other[low:middle], low):
            low = middle
        else:
            high = middle - 1
    return low
