"""What a conjunct is called in a message, and the other small pieces of messages."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.views import Conjunct

_LONGEST_QUOTE = 32
_LONGEST_CONSTRAINT = 80
_MOST_LISTED = 5


class Names:
    """Names that tell one document's conjuncts apart: "Ack", "line 7", "'F p' on line 1"."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._names: dict[int, str] = {}
        self._crowded: dict[int, bool] = {}

    def of(self, conjunct: Conjunct) -> str:
        start = conjunct.span.start
        if start not in self._names:
            self._names[start] = self._choose(conjunct)
        return self._names[start]

    def with_text(self, conjunct: Conjunct, longest: int = 120) -> str:
        """Gives "Ack: G p", or just the name if that already quotes the text."""
        name, text = self.of(conjunct), excerpt(as_written(self._document, conjunct), longest)
        quoted = not conjunct.label and self._quote(conjunct)
        return name if quoted else f"{name}: {text}"

    def listed(self, conjuncts: Sequence[Conjunct], total: int | None = None) -> str:
        """Gives "A, B and C", or "A, B, C, D and 9 others". `total` counts any not passed."""
        total = len(conjuncts) if total is None else total
        if total <= _MOST_LISTED:
            return joined(self.each(conjuncts))
        shown = self.each(conjuncts[: _MOST_LISTED - 1])
        return joined([*shown, counted(total - len(shown), "other")])

    def each(self, conjuncts: Sequence[Conjunct]) -> list[str]:
        """For one list: after "'G a' on line 2", a bare "line 3" would mean a second `G a`."""
        names, placed = [], False
        for conjunct in conjuncts:
            name = self.of(conjunct)
            bare = not conjunct.label and name.startswith("line ")
            if bare and placed:
                short = _quotable(conjunct.text, _LONGEST_QUOTE)
                name = f"'{conjunct.text}' on {name}" if short else f"the conjunct on {name}"
            placed = placed or not (bare or name == conjunct.label)
            names.append(name)
        return names

    def _choose(self, conjunct: Conjunct) -> str:
        line, column = self._document.lines.position(conjunct.span.start)
        place = f"line {line + 1}"
        if label := conjunct.label:
            return label if self._document.labels[label] == 1 else f"{label} on {place}"
        if quote := self._quote(conjunct):
            return f"{quote} on {place}"
        return f"{place} column {column + 1}" if self._is_crowded(line) else place

    def _quote(self, conjunct: Conjunct) -> str:
        """How the name of an unlabelled conjunct shows its text, if it does."""
        if self._document.exclusive:
            text = as_written(self._document, conjunct)
            if not _quotable(text, _LONGEST_CONSTRAINT):
                return ""
            return text if text.endswith(("]", ")")) and "|" not in text else f"'{text}'"
        line, _ = self._document.lines.position(conjunct.span.start)
        needed = self._is_crowded(line) and _quotable(conjunct.text, _LONGEST_QUOTE)
        return f"'{conjunct.text}'" if needed else ""

    def _is_crowded(self, line: int) -> bool:
        if line not in self._crowded:
            span = self._document.lines.line_span(line)
            starts = [other.span.start for other in self._document.conjuncts_in(span)]
            self._crowded[line] = sum(span.start <= start <= span.end for start in starts) > 1
        return self._crowded[line]


def _quotable(text: str, longest: int) -> bool:
    return 0 < len(text) <= longest and text.isprintable()


def as_written(document: Document, conjunct: Conjunct) -> str:
    """What its author wrote. In another tool's export that is a sentence, and not the formula."""
    return conjunct.text if document.editable else conjunct.sentence or conjunct.text


def whole(document: Document) -> str:
    """What a claim of consistency is about."""
    return (
        f"the checked {requirement_noun(document)}s" if document.left_out else "the specification"
    )


def requirement_noun(document: Document) -> str:
    """What the file's community calls a conjunct."""
    return "constraint" if document.exclusive else "requirement"


def joined(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def excerpt(text: str, longest: int = 120) -> str:
    """On one line, and cut short with an ellipsis."""
    line = " ".join(text[: longest * 8].split())
    return line if len(line) <= longest and len(text) <= longest * 8 else f"{line[: longest - 1]}…"


def width(text: str) -> int:
    """In a terminal's columns."""
    if text.isascii():
        return len(text)
    from unicodedata import combining, east_asian_width

    return sum(0 if combining(c) else 1 + (east_asian_width(c) in "WF") for c in text)
