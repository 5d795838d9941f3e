"""Cuts a text into pieces, and after an edit reads again only the pieces it can have changed."""

from __future__ import annotations

import gc
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import accumulate, chain, islice
from typing import NamedTuple

from ltlf_ls.syntax import limits
from ltlf_ls.syntax.formats.dialects import DEFAULT, DEFAULT_WITH_WEAK_NEXT, DIALECTS, Dialect
from ltlf_ls.syntax.model import Language, Span
from ltlf_ls.syntax.parser.lexicon import Lexicon
from ltlf_ls.syntax.parser.scanner import scan
from ltlf_ls.syntax.parser.tokens import horizon
from ltlf_ls.syntax.pieces import Piece

# A line with no comment that ends in an operand, where the next cannot continue it.
_WORDS = r"(?:xor|in|if|then|else|forall|exists)\b"
_PLAIN_END = (
    rf"(?m)^(?![^\n]*(?:[#@]|//|--))[^\n]*?(?:\)|\b(?!{_WORDS})[a-z][a-z0-9_]*+);?\r?\n"
    rf"(?=[FGX(!]|(?!{_WORDS})[a-z]|[\w.-]+ ?:)"
)
_COMPARING = r"@(?:input|output|var|const|define) | [<>]=? | != "


class Mode(NamedTuple):
    """All that a piece depends on beside the text from its start on."""

    language: Language
    dialect: Dialect
    named: bool
    comparing: bool = False
    """`=` compares, and is not `<->`."""

    def reader(self) -> Callable[[str, int], Piece]:
        if self.language == "decl":
            from ltlf_ls.syntax.formats.declare.lines import read_line

            return read_line
        from ltlf_ls.syntax.parser.statement import read_statement  # Loads lark.

        lexicon = Lexicon(self.dialect, self.comparing)
        return partial(read_statement, lexicon=lexicon, doubting=not self.named)


def choose_mode(
    language: Language, name: str | None, strong_next: bool, comparing: bool = False
) -> Mode:
    if language != "ltlf":
        return Mode(language, DEFAULT, True)
    if name:
        return Mode(language, DIALECTS[name], True, comparing)
    return Mode(language, DEFAULT_WITH_WEAK_NEXT if strong_next else DEFAULT, False, comparing)


class Reading(NamedTuple):
    """The pieces, and running totals over them so that no edit has to visit them all."""

    mode: Mode
    pieces: list[Piece]
    starts: list[int]
    notable: list[int]
    """The indices of the notable pieces."""
    atoms: Counter[str]
    labels: Counter[str]
    suspects: Counter[str]
    size: int
    """Conjuncts, and one for each statement that has none."""
    unfolded: int
    unresolved: int = 0
    """The pieces that need linking."""
    comparing: int = 0
    """The pieces that make `=` a comparison."""

    def with_pieces(self, replaced: Mapping[int, Piece]) -> Reading:
        """Each has the source of the piece whose index it takes."""
        if not replaced:
            return self
        pieces = self.pieces.copy()
        for index, piece in replaced.items():
            pieces[index] = piece
        notable = set(self.notable).difference(replaced)
        notable.update(index for index, piece in replaced.items() if piece.notable)
        gone, added = [self.pieces[index] for index in replaced], list(replaced.values())
        return _recounted(self._replace(pieces=pieces, notable=sorted(notable)), gone, added)

    def notable_pieces(self) -> Iterator[tuple[Piece, int]]:
        """Each with its start."""
        return ((self.pieces[index], self.starts[index]) for index in self.notable)


def empty(mode: Mode) -> Reading:
    return Reading(mode, [], [], [], Counter(), Counter(), Counter(), 0, 0)


def assembled(mode: Mode, pieces: list[Piece]) -> Reading:
    starts = [0, *accumulate(len(piece.source) for piece in pieces)][:-1]
    notable = [index for index, piece in enumerate(pieces) if piece.notable]
    return _recounted(
        empty(mode)._replace(pieces=pieces, starts=starts, notable=notable), (), pieces
    )


def read(text: str, mode: Mode) -> Reading:
    """Raises `RefusedError` past a limit."""
    if mode.language == "ltlf" and _too_many_statements(text, mode.dialect):
        raise limits.RefusedError(limits.TOO_MANY)
    return _replace(empty(mode), text, 0, 0, len(text))


def _too_many_statements(text: str, dialect: Dialect) -> bool:
    """Scanning alone refuses such a text in a third of the time that parsing takes."""
    ends = max(map(text.count, "\n\r;"))
    if ends < limits.MAX_CONJUNCTS or len(text) > limits.MAX_SIZE:
        return False
    if "/*" not in text:  # Then most statements show at a glance, ten times as fast again.
        plain = islice(re.finditer(_PLAIN_END, text), limits.MAX_CONJUNCTS, None)
        if next(plain, None):
            return True
    lexicon, at, statements = Lexicon(dialect), 0, 0
    while at < len(text) and statements <= limits.MAX_CONJUNCTS:
        lexemes, _, _, length, _ = scan(text, at, lexicon)
        at += length
        statements += bool(lexemes)
    return statements > limits.MAX_CONJUNCTS


def reread(old: Reading, text: str, span: Span, growth: int) -> Reading:
    """`text` is the result of an edit of `span` that made it `growth` longer."""
    pieces, starts = old.pieces, old.starts
    edge = horizon(text, span.start) if old.mode.language == "ltlf" else span.start
    first = max(bisect_right(starts, edge) - 1, 0)
    # A sound piece looks only into the next one; a broken one may have searched further.
    for index in chain(old.notable[: bisect_left(old.notable, first)], range(first)[-1:]):
        if starts[index] + pieces[index].reach >= edge:
            first = index
            break
    return _replace(old, text, first, span.end, growth)


def _replace(old: Reading, text: str, first: int, edit_end: int, growth: int) -> Reading:
    """Read from piece `first` until a piece would start where one did after the edit."""
    if len(text) > limits.MAX_SIZE:
        raise limits.RefusedError(limits.TOO_LARGE)
    read_piece = old.mode.reader()
    at = old.starts[first] if old.starts else 0
    last = len(old.pieces)
    pieces, starts = [], []
    size = unfolded = 0
    # Nothing built here is garbage, and searching it for cycles would double the time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        while at < len(text):
            if at - growth >= edit_end:
                index = bisect_left(old.starts, at - growth, first)
                if index < last and old.starts[index] == at - growth:
                    last = index
                    break
            piece = read_piece(text, at)
            pieces.append(piece)
            starts.append(at)
            at += len(piece.source)
            size += _size(piece)
            if size > limits.MAX_CONJUNCTS:
                raise limits.RefusedError(limits.TOO_MANY)
            unfolded += piece.unfolded
            if unfolded > limits.MAX_UNFOLDED:
                raise limits.RefusedError(limits.TOO_MANY_STEPS)
    finally:
        if collecting:
            gc.enable()
    gone = old.pieces[first:last]
    shift = len(pieces) - len(gone)
    new = old._replace(
        pieces=old.pieces[:first] + pieces + old.pieces[last:],
        starts=old.starts[:first] + starts + [start + growth for start in old.starts[last:]],
        notable=old.notable[: bisect_left(old.notable, first)]
        + [index for index, piece in enumerate(pieces, first) if piece.notable]
        + [index + shift for index in old.notable[bisect_left(old.notable, last) :]],
    )
    return _recounted(new, gone, pieces)


def _recounted(old: Reading, gone: Sequence[Piece], added: Sequence[Piece]) -> Reading:
    """`old` has the new pieces already, but the totals from before."""
    new = old._replace(
        atoms=_recount(old.atoms, gone, added, lambda piece: piece.atoms),
        labels=_recount(old.labels, gone, added, lambda p: (p.label,) if p.label else ()),
        suspects=_recount(old.suspects, gone, added, lambda piece: piece.suspects),
        size=old.size + sum(map(_size, added)) - sum(map(_size, gone)),
        unfolded=old.unfolded + sum(p.unfolded for p in added) - sum(p.unfolded for p in gone),
        unresolved=old.unresolved
        + sum(p.unresolved for p in added)
        - sum(p.unresolved for p in gone),
        comparing=old.comparing + sum(p.compares for p in added) - sum(p.compares for p in gone),
    )
    if new.size > limits.MAX_CONJUNCTS:
        raise limits.RefusedError(limits.TOO_MANY)
    if new.unfolded > limits.MAX_UNFOLDED:
        raise limits.RefusedError(limits.TOO_MANY_STEPS)
    return new


def _size(piece: Piece) -> int:
    return len(piece.parts) or piece.span is not None


def _recount(
    counts: Counter[str],
    gone: Sequence[Piece],
    added: Sequence[Piece],
    names: Callable[[Piece], Iterable[str]],
) -> Counter[str]:
    old, new = list(map(names, gone)), list(map(names, added))
    if old == new:  # As for nearly every piece that linking replaces.
        return counts
    before, after = Counter(chain.from_iterable(old)), Counter(chain.from_iterable(new))
    if not counts:
        return after
    if before.items() == after.items():
        return counts
    counts = counts.copy()
    counts.update(after)
    for name, count in before.items():
        counts[name] -= count
        if not counts[name]:
            del counts[name]
    return counts


def likely_mode(text: str, language: Language, asked: str | None) -> Mode:
    """Guesses the dialect and whether `=` compares, so that most files are read only once."""
    declared = re.search(r"@dialect +(\w+)", text) if "@dialect" in text else None
    name = declared[1] if declared and declared[1] in DIALECTS else asked
    comparing = "=" in text and re.search(_COMPARING, text) is not None
    return choose_mode(language, name, "[!]" in text, comparing)


def settle(text: str, reading: Reading, asked: str | None) -> Reading:
    """Read the text again if what was read calls for another mode than the one guessed."""
    pieces = [reading.pieces[index] for index in reading.notable]
    name = next((piece.directives[0][0] for piece in pieces if piece.directives), asked)
    strong_next = not name and any(piece.strong_next for piece in pieces)
    mode = choose_mode(reading.mode.language, name, strong_next, reading.comparing > 0)
    if mode == reading.mode:
        return reading
    if mode.dialect == reading.mode.dialect and mode.named == reading.mode.named:
        return read(text, mode) if "=" in text else reading._replace(mode=mode)
    reading = read(text, mode)  # In Spot's dialect, `+` is no arithmetic.
    mode = mode._replace(comparing=reading.comparing > 0)
    return reading if mode == reading.mode else read(text, mode)
