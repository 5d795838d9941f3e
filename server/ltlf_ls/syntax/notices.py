"""Lists a file's notices: each piece's own, and those that take the whole file to see."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator
from itertools import chain, islice, repeat

from ltlf_ls.syntax.incremental import Reading
from ltlf_ls.syntax.limits import MAX_NOTICES
from ltlf_ls.syntax.model import Notice
from ltlf_ls.syntax.names import shown

_WEAK_NEXT = (
    "This file uses `X[!]`, so a bare `X` is read as weak, as Spot and Lydia do: it is true at"
    " the last step. `@dialect default` makes it strong."
)

# A notice with offsets in its piece, and that piece's start.
Placed = tuple[Notice, int]


def list_notices(text: str, reading: Reading, declared: Container[str]) -> list[Notice]:
    """In source order. Thousands of one kind would slow every keystroke, so the list is capped."""
    own = ((notice, at) for piece, at in reading.notable_pieces() for notice in piece.notices)
    sources = [own, _dialect(reading), _duplicates(reading)]
    misreads = None
    if reading.mode.language == "ltlf" and reading.notable:
        from ltlf_ls.syntax.misreads.file import Misreads

        misreads = Misreads(text, reading, declared)
        sources += [zip(islice(source, MAX_NOTICES), repeat(0)) for source in misreads.sources()]
    counts: Counter[str] = Counter()
    notices = []
    for notice, start in chain(*sources):
        count = counts[notice.code] = counts.get(notice.code, 0) + 1
        if count == MAX_NOTICES:
            notice = notice._replace(message=f"{notice.message} Further ones are not listed.")
        if count <= MAX_NOTICES:
            notices.append(notice.moved(start) if start else notice)
    if misreads and counts["untyped"] and (fix := misreads.declaration_fix()):
        notices = [n._replace(fixes=(fix,)) if n.code == "untyped" else n for n in notices]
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
                    Notice("information", "weak-next", piece.strong_next, _WEAK_NEXT),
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
