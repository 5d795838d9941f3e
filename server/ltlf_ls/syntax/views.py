"""Subformulas, conjuncts and statements as a `Document` hands them out: placed in its text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.syntax.model import QuestionKind, Span
from ltlf_ls.syntax.pieces import Part, Piece, Tree


class Node:
    """A subformula as written. Parentheses are not nodes: `outer` includes them.

    `children` match `formula.args`, so `a & b & c` has three and `(a & b) & c` two. The one
    exception is ltlf2dfa's `a <-> b <-> c`, whose formula is a conjunction.
    """

    __slots__ = ("_base", "_tree")

    def __init__(self, tree: Tree, base: int) -> None:
        self._tree = tree
        self._base = base

    @property
    def formula(self) -> Formula:
        return self._tree.formula

    @property
    def span(self) -> Span:
        return Span(self._base + self._tree.start, self._base + self._tree.end)

    @property
    def outer(self) -> Span:
        """With the parentheses around it, if any."""
        return Span(self._base + self._tree.outer_start, self._base + self._tree.outer_end)

    @property
    def operators(self) -> list[Span]:
        """None for an atom, two for `a & b & c`. A template's is its name."""
        offsets = [self._base + offset for offset in self._tree.operators]
        return list(map(Span, offsets[::2], offsets[1::2]))

    @property
    def operator(self) -> Span | None:
        return Span(*self._tree.operators[:2]).moved(self._base) if self._tree.operators else None

    @property
    def is_conjunction(self) -> bool:
        """Whether it is written with `&`."""
        return self._tree.written is Op.AND

    @property
    def bare_next(self) -> bool:
        """Whether this is an `X` or `X[n]`, whose strength depends on the dialect."""
        return self._tree.bare_next

    @property
    def children(self) -> list[Node]:
        return [Node(child, self._base) for child in self._tree.children]

    def at(self, path: Iterable[int]) -> Node:
        """Follow indices into `formula.args`, for as far as the text has that shape."""
        tree = self._tree
        for index in path:
            if tree.written is not tree.formula.op:
                break
            tree = tree.children[index]
        return Node(tree, self._base)

    def around(self, offset: int) -> list[Node]:
        """This node and each one inside it whose `outer` holds the offset, outermost first."""
        offset -= self._base
        found, candidates = [], [self._tree]
        while inside := [tree for tree in candidates if tree.outer_start <= offset]:
            if offset > inside[-1].outer_end:
                break
            found.append(Node(inside[-1], self._base))
            candidates = list(inside[-1].children)
        return found

    def walk(self) -> Iterator[Node]:
        """This node and all inside it, parents first, left to right."""
        stack = [self._tree]
        while stack:
            tree = stack.pop()
            yield Node(tree, self._base)
            stack.extend(reversed(tree.children))


class Conjunct:
    """Two are equal when they are the same conjunct at the same place."""

    __slots__ = ("_base", "_part", "_piece", "fixed", "formula", "label", "off")

    def __init__(self, part: Part, piece: Piece, base: int) -> None:
        self._part = part
        self._piece = piece
        self._base = base
        self.formula: Formula = part.tree.formula
        self.label: str | None = piece.label
        self.off: bool = bool(part.off)
        self.fixed: bool = part.fixed

    @property
    def span(self) -> Span:
        """From the label, if any, to the formula's end. No `@off`, `@fixed` or `;`."""
        return Span(self._base + self._part.start, self._base + self._part.end)

    @property
    def outer(self) -> Span:
        """`span` with the parentheses around an unlabelled conjunct."""
        return self.span if self.label else self.tree.outer

    @property
    def text(self) -> str:
        """The formula as written, without its label."""
        return self._piece.source[self._part.tree.start : self._part.tree.end]

    @property
    def tree(self) -> Node:
        return Node(self._part.tree, self._base)

    @property
    def sentence(self) -> str:
        """The requirement in its author's words, where the format has a place for that."""
        return self._piece.sentence

    def off_marks(self) -> Iterator[Span]:
        """Each `@off` that covers it, innermost first. The members of a group share one."""
        return (span.moved(self._base) for span in self._part.off_marks())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Conjunct) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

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
    """None if it is broken or holds no formula."""
    conjuncts: list[Conjunct]
    broken: bool
