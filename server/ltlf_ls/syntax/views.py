"""Subformulas, conjuncts and statements as a `Document` hands them out: placed in its text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.syntax.comments import comment_above
from ltlf_ls.syntax.model import QuestionKind, Span
from ltlf_ls.syntax.pieces import Piece, StatementPart, Tree


class Layout:
    """What a view needs to know of the document around its own piece."""

    def __init__(self, text: str, pieces: Sequence[Piece], starts: Sequence[int]) -> None:
        self.text = text
        self._placed = pieces, starts
        self._starts: dict[Piece, int] = {}

    def start_of(self, piece: Piece) -> int:
        self._starts = self._starts or dict(zip(*self._placed, strict=True))
        return self._starts[piece]


class Node:
    """A subformula as written. Parentheses are not nodes: `outer` includes them.

    `children` match `formula.args`, so `a & b & c` has three and `(a & b) & c` two. Where the text
    has another shape, as ltlf2dfa's `a <-> b <-> c` does, `at` stops short.

    The use of a definition has its own `span`, but the operators and children of the definition's
    text. A quantifier is a conjunction or disjunction whose children all lie in its one body.
    """

    __slots__ = ("_base", "_layout", "_tree")

    def __init__(self, tree: Tree, base: int, layout: Layout | None = None) -> None:
        self._tree = tree
        self._base = base
        self._layout = layout

    @property
    def formula(self) -> Formula:
        return self._tree.formula

    @property
    def span(self) -> Span:
        return Span(self._tree.start, self._tree.end).moved(self._offset(self._tree))

    @property
    def outer(self) -> Span:
        """With the parentheses around it, if any."""
        return Span(self._tree.outer_start, self._tree.outer_end).moved(self._offset(self._tree))

    @property
    def spelt(self) -> Node:
        """The same subformula where it is spelt out, past any definition or parameter."""
        return self._view(_spelt(self._tree))

    @property
    def in_definition(self) -> bool:
        """Whether `span` lies in a definition, and not in the conjunct."""
        return self._tree.home is not None

    @property
    def binding(self) -> str:
        """For one instance of a quantifier's body, its values: "r = r1, s = r2"."""
        return self._tree.binding

    @property
    def listed(self) -> bool:
        """False for a quantifier and the like, whose operands the text does not list one by one."""
        return _spelt(self._tree).listed

    @property
    def operators(self) -> list[Span]:
        """None for an atom, two for `a & b & c`. A call's is its name, a quantifier's its word."""
        tree = _spelt(self._tree)
        offsets = [self._offset(tree) + offset for offset in tree.operators]
        return list(map(Span, offsets[::2], offsets[1::2]))

    @property
    def operator(self) -> Span | None:
        tree = _spelt(self._tree)
        return Span(*tree.operators[:2]).moved(self._offset(tree)) if tree.operators else None

    @property
    def is_conjunction(self) -> bool:
        """Whether it is written with `&`."""
        return _spelt(self._tree).written is Op.AND and self.listed

    @property
    def bare_next(self) -> bool:
        """Whether this is an `X` or `X[n]`, whose strength depends on the dialect."""
        return _spelt(self._tree).bare_next

    @property
    def children(self) -> list[Node]:
        return [self._view(child) for child in _spelt(self._tree).children]

    def at(self, path: Iterable[int]) -> Node:
        """Follow indices into `formula.args`, for as far as the text has that shape."""
        tree, indices, done = self._tree, tuple(path), 0
        while done < len(indices):
            via = tree.via
            if via is not None and indices[done : done + len(via)] == via:
                tree, done = tree.children[0], done + len(via)
            elif tree.written is tree.formula.op:
                tree, done = tree.children[indices[done]], done + 1
            else:
                break
        return self._view(tree)

    def around(self, offset: int) -> list[Node]:
        """This node and each one inside it whose `outer` holds the offset, outermost first."""
        offset -= self._base
        found, candidates = [], [self._tree]
        while inside := [t for t in candidates if t.outer_start <= offset and not t.home]:
            if offset > inside[-1].outer_end:
                break
            found.append(self._view(inside[-1]))
            candidates = list(inside[-1].children)
        return found

    def walk(self) -> Iterator[Node]:
        """This node and all inside it, parents first, left to right."""
        stack = [self._tree]
        while stack:
            tree = stack.pop()
            yield Node(tree, self._base, self._layout)
            stack.extend(reversed(_spelt(tree).children))

    def _view(self, tree: Tree) -> Node:
        return Node(tree, self._base, self._layout)

    def _offset(self, tree: Tree) -> int:
        return self._layout.start_of(tree.home) if tree.home and self._layout else self._base


def _spelt(tree: Tree) -> Tree:
    while tree.via == ():
        tree = tree.children[0]
    return tree


class Conjunct:
    """Two are equal when they are the same conjunct at the same place."""

    __slots__ = ("_base", "_layout", "_part", "_piece", "fixed", "formula", "label", "off", "span")

    def __init__(
        self, part: StatementPart, piece: Piece, base: int, layout: Layout | None = None
    ) -> None:
        self._layout = layout
        self._part = part
        self._piece = piece
        self._base = base
        self.formula: Formula = part.tree.formula
        self.label: str | None = piece.label
        self.off: bool = bool(part.off)
        self.fixed: bool = part.fixed
        self.span = Span(base + part.start, base + part.end)
        """From the label, if any, to the formula's end. No `@off`, `@fixed` or `;`."""

    @property
    def outer(self) -> Span:
        """`span` with the parentheses around an unlabelled conjunct."""
        return self.span if self.label else self.tree.outer

    @property
    def text(self) -> str:
        """The formula as written, without its label."""
        tree = self._part.tree
        return self._piece.formula_text or self._piece.source[tree.start : tree.end]

    @property
    def tree(self) -> Node:
        return Node(self._part.tree, self._base, self._layout)

    @property
    def sentence(self) -> str:
        """The requirement in its author's words: the format's own, or the comment above it."""
        piece = self._piece
        if piece.sentence or not (self._layout and piece.span) or len(piece.parts) > 1:
            return piece.sentence
        return comment_above(self._layout.text, self._base + piece.span.start)[1]

    def off_marks(self) -> Iterator[Span]:
        """Each `@off` that covers it, innermost first. The members of a group share one."""
        return (span.moved(self._base) for span in self._part.off_marks())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Conjunct) and self._key() == other._key()

    def __hash__(self) -> int:
        return self.span.start

    def _key(self) -> object:
        return self.span, self.label, self.formula, self.off, self.fixed

    def __repr__(self) -> str:
        return f"Conjunct({self.label!r}, {self.text!r}, {self.span}, off={self.off})"


class Question(NamedTuple):
    """A `@scenario` or an `@assert`. It is held as a conjunct is, but belongs to no check."""

    kind: QuestionKind
    conjunct: Conjunct


class Statement(NamedTuple):
    """A formula with its label, a `@dialect` line, or a line of a Declare model."""

    span: Span
    """From its first token to its last, `@off` and `;` included."""
    label: str | None
    label_span: Span | None
    tree: Node | None
    """As written, so with no name resolved. None if it is broken or holds no formula."""
    conjuncts: list[Conjunct]
    broken: bool
