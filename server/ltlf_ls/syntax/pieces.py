"""A text is cut into pieces: one statement each, with the comments and space after it.

Offsets here count from the piece's start, so an edit elsewhere leaves a piece as it is.
`views` has the forms of these that other layers see.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.syntax.model import Notice, QuestionKind, Span, Token, Variable


class Tree:
    __slots__ = (
        "bare_next",
        "children",
        "end",
        "formula",
        "height",
        "operators",
        "outer_end",
        "outer_start",
        "start",
        "written",
    )

    def __init__(
        self,
        formula: Formula,
        start: int,
        end: int,
        children: Sequence[Tree] = (),
        operators: Sequence[int] = (),
        height: int = 0,
    ) -> None:
        self.formula = formula
        self.written: Op = formula.op
        self.start = self.outer_start = start
        self.end = self.outer_end = end
        self.children = children
        self.operators = operators  # each one's start and then its end
        self.height = height  # with bounds and counts written out
        self.bare_next = False


# The innermost `@off` and those around it, linked so that deep groups share them.
OffMarks = tuple[Span, "OffMarks"] | None


class Part:
    """A conjunct."""

    __slots__ = ("end", "fixed", "off", "start", "tree")

    def __init__(self, tree: Tree, start: int, end: int, off: OffMarks, fixed: bool) -> None:
        self.tree = tree
        self.start = start
        self.end = end
        self.off = off
        self.fixed = fixed

    def off_marks(self) -> Iterator[Span]:
        """Innermost first."""
        link = self.off
        while link:
            span, link = link
            yield span


class Piece:
    """Filled in by its language's reader and never changed afterwards."""

    source: str
    reach: int = 0
    """The end of the last token that was looked at to find where this piece ends."""
    span: Span | None = None
    """The statement; None if there are only comments."""
    label: str | None = None
    label_span: Span | None = None
    tree: Tree | None = None
    parts: Sequence[Part] = ()
    question: tuple[QuestionKind, Part] | None = None
    """A `@scenario` or an `@assert`, which is no conjunct and so not among `parts`."""
    sentence = ""
    """The requirement in its author's words, where the format has a place for that."""
    notices: Sequence[Notice] = ()
    broken = False
    left_out = False
    marked = False
    """Whether it has an `@off` or a `@fixed`."""
    atoms: Sequence[str] = ()
    """One entry for each use."""
    suspects: Sequence[str] = ()
    """Unquoted atoms that may be operators glued to an atom."""
    directives: Sequence[tuple[str, Span]] = ()
    """Each `@dialect` that names a known dialect."""
    strong_next: Span | None = None
    """The first `X[!]`."""
    unfolded = 0
    """The steps that its bounds and counts stand for."""

    @property
    def notable(self) -> bool:
        """Whether it has any of the rare things, which `Reading` keeps an index of."""
        return bool(
            self.notices
            or self.question
            or self.marked
            or self.suspects
            or self.directives
            or self.strong_next
        )

    @abstractmethod
    def tokens(self, base: int, within: Span | None = None) -> list[Token]:
        """Those that touch `within`, moved by `base`."""

    def occurrences(self, name: str, kind: str) -> list[Span]:
        return [token.span for token in self.tokens(0) if (token.kind, token.name) == (kind, name)]


class Linked(NamedTuple):
    """What a format makes of its pieces once it has seen them all, and so their declarations."""

    replaced: Mapping[int, Piece]
    """By index: pieces with the same source, and the formulas and notices that they now have."""
    variables: Mapping[str, Variable]
