"""Lists a file's notices: each piece's own, and those that take the whole file to see."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from ltlf_ls.syntax.incremental import Reading
from ltlf_ls.syntax.limits import MAX_NOTICES
from ltlf_ls.syntax.model import Notice
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.parser import ambiguities

# A notice with offsets in its piece, and that piece's start.
Placed = tuple[Notice, int]


def list_notices(reading: Reading) -> list[Notice]:
    """In source order. Thousands of one kind would slow every keystroke, so the list is capped."""
    own = ((notice, at) for piece, at in reading.notable_pieces() for notice in piece.notices)
    counts: Counter[str] = Counter()
    notices = []
    for notice, start in chain(own, _dialect(reading), _duplicates(reading), _glued(reading)):
        count = counts[notice.code] = counts.get(notice.code, 0) + 1
        if count == MAX_NOTICES:
            notice = notice._replace(message=f"{notice.message} Further ones are not listed.")
        if count <= MAX_NOTICES:
            notices.append(notice.moved(start))
    return sorted(notices, key=lambda notice: notice.span)


def _dialect(reading: Reading) -> Iterator[Placed]:
    mode = reading.mode
    if mode.named:
        for piece, start in reading.notable_pieces():
            for name, span in piece.directives:
                if name != mode.dialect.name:
                    message = f"This file already says `@dialect {mode.dialect.name}`."
                    yield Notice("error", "second-dialect", span, message), start
    elif mode.dialect.weak_next:
        for piece, start in reading.notable_pieces():
            if piece.strong_next:
                yield (
                    Notice("information", "weak-next", piece.strong_next, ambiguities.WEAK_NEXT),
                    start,
                )
                return


def _duplicates(reading: Reading) -> Iterator[Placed]:
    extra = min(reading.labels.total() - len(reading.labels), MAX_NOTICES)
    seen = set()
    for piece, start in zip(reading.pieces, reading.starts, strict=True):
        if not extra:
            return
        if piece.label and piece.label_span and piece.label in seen:
            message = f"The label {shown(piece.label)} is already used above."
            yield Notice("warning", "duplicate-label", piece.label_span, message), start
            extra -= 1
        seen.add(piece.label)


def _glued(reading: Reading) -> Iterator[Placed]:
    atoms = reading.atoms
    likely = [name for name in reading.suspects if name[1] in "FGX" or name[1:] in atoms]
    glued = {name: count for name in likely if (count := ambiguities.glued_operators(name, atoms))}
    left = MAX_NOTICES if glued else 0
    for piece, start in reading.notable_pieces():
        if left <= 0:
            return
        if piece.suspects and not glued.keys().isdisjoint(piece.suspects):
            for token in piece.tokens(0):
                unquoted = token.kind == "atom" and piece.source[token.span.start] in "FGX"
                if unquoted and token.name in glued and left > 0:
                    yield (
                        ambiguities.glued_warning(token.name, glued[token.name], token.span),
                        start,
                    )
                    left -= 1
