"""A text is cut into pieces: one statement each, with the comments and space after it.

Offsets here count from the piece's start, so an edit elsewhere leaves a piece as it is.
`views` has the forms of these that other layers see.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.syntax.model import Meaning, Notice, QuestionKind, RunLine, Span, Token, Variable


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
        "via",
        "written",
    )

    home: Piece | None = None
    """The definition that its offsets count in, if they do not count in its own statement."""
    binding = ""
    """For one instance of a quantifier's body, its values: "r = r1, s = r2"."""
    listed = True
    """Whether the text has each child once, between its operators."""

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
        self.written: Op | None = formula.op
        self.start = self.outer_start = start
        self.end = self.outer_end = end
        self.children = children
        self.operators = operators  # each one's start and then its end
        self.height = height  # with bounds and counts written out
        self.bare_next = False
        self.via: tuple[int, ...] | None = None  # see `within`

    def within(self, formula: Formula, via: tuple[int, ...]) -> Tree:
        """The same text standing for `formula`, in which the path `via` leads to this tree's."""
        outer = Tree(formula, self.start, self.end, (self,), (), self.height + len(via))
        outer.outer_start, outer.outer_end = self.outer_start, self.outer_end
        outer.written, outer.via = None, via
        return outer


class Expanded(Tree):
    """A tree that names have been resolved in. It may stand for text elsewhere in the file."""

    __slots__ = ("binding", "home", "listed")


# The innermost `@off` and those around it, linked so that deep groups share them.
OffMarks = tuple[Span, "OffMarks"] | None


class StatementPart:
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
    parts: Sequence[StatementPart] = ()
    question: tuple[QuestionKind, StatementPart] | None = None
    """A `@scenario` or an `@assert`, which is no conjunct and so not among `parts`."""
    run_line: tuple[RunLine, StatementPart] | None = None
    """An `@accept` or a `@reject`."""
    formula_text = ""
    """The formula, where the source holds it with markup or escapes."""
    sentence = ""
    """The requirement in its author's words, where the format has a place for that."""
    words: Sequence[Token] = ()
    """Its tokens, unless a subclass has its own `tokens`."""
    notices: Sequence[Notice] = ()
    broken = False
    left_out = False
    marked = False
    """Whether it has an `@off` or a `@fixed`."""
    atoms: Sequence[str] = ()
    """One entry for each use."""
    suspects: Sequence[str] = ()
    """Words that may be misread, depending on the rest of the file. See `misreads/`."""
    equations: Sequence[Span] = ()
    """Each `=` that is read as `<->` in a file that names no dialect."""
    unresolved = False
    """Whether its trees mean nothing until the file's declarations are known."""
    compares = False
    """Whether it has something that makes each `=` in the file a comparison."""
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
            or self.run_line
            or self.equations
            or self.marked
            or self.suspects
            or self.directives
            or self.strong_next
        )

    @property
    def held(self) -> Sequence[StatementPart]:
        """Its conjuncts, or else its scenario or assertion."""
        return self.question[1:] if self.question else self.parts

    def tokens(self, base: int, within: Span | None = None) -> list[Token]:
        """Those that touch `within`, moved by `base`."""
        words = [token for token in self.words if not within or token.span.touches(within)]
        return [token._replace(span=token.span.moved(base)) for token in words]

    def occurrences(self, name: str, kind: str) -> list[Span]:
        return [token.span for token in self.tokens(0) if (token.kind, token.name) == (kind, name)]


Use = tuple[Formula, str, Formula | None]
"""A formula or a term, the name that the file has for it, and what it is an argument of there."""


class Linked(NamedTuple):
    """What a format makes of its pieces once it has seen them all, and so their declarations."""

    replaced: Mapping[int, Piece]
    """By index: pieces with the same source, and the formulas and notices that they now have."""
    variables: Mapping[str, Variable]
    names: Mapping[str, Meaning] = {}
    """Of a .ltlf file: each name that is no plain atom."""
    homes: Mapping[str, Piece] = {}
    """For each declared name, the piece that declares it, as it was before linking."""
    type_remarks: Mapping[str, str] = {}
    uses: Sequence[Use] = ()
    """Of a FRET export's Internal variables."""
