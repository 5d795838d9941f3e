"""What the parser builds beside plain trees: the parts whose meaning waits for declarations."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import repeat
from typing import Literal, NamedTuple

from ltlf_ls.logic.formula import TRUE, Op
from ltlf_ls.syntax.formats.dialects import Dialect
from ltlf_ls.syntax.limits import TOO_DEEP
from ltlf_ls.syntax.model import QuestionKind, ReadError, Span
from ltlf_ls.syntax.parser.lexemes import Lexeme
from ltlf_ls.syntax.pieces import Tree

Kind = Literal[
    "number",
    "index",  # children: the indices
    "call",  # the arguments
    "comparison",  # two terms
    "member",  # a term and a set
    "arithmetic",  # one or two terms
    "if",  # the condition and two terms
    "set",  # the elements
    "range",  # the two ends
    "quantifier",  # the set and the body
    "bounded",  # the operands. The bounds are the lexeme's `window`
    "declaration",
]


class Form(Tree):
    """Its formula, and that of each tree around it, is a placeholder. `resolution/` finds them."""

    __slots__ = ("kind", "lexeme", "names")

    def __init__(
        self,
        kind: Kind,
        lexeme: Lexeme,
        span: tuple[int, int],
        children: Sequence[Tree] = (),
        operators: Sequence[int] = (),
    ) -> None:
        height = max([child.height + 1 for child in children], default=0)
        super().__init__(TRUE, *span, children, operators, height)
        self.written = None
        self.kind = kind
        self.lexeme = lexeme
        self.names: Sequence[Name] = ()  # that a quantifier binds


class Name(NamedTuple):
    text: str
    span: Span


class Declared(NamedTuple):
    """One name of a declaration."""

    name: Name
    value: Tree | None = None
    """A variable's type, a constant's value or a definition's body."""
    indices: Sequence[Tree] = ()
    parameters: Sequence[Name] = ()


# Operands joined at one level of precedence, and the operators between them.
Run = tuple[list[Tree], list["Word"]]


class Statement:
    """One statement's tokens, and what the builder notes about it beside its tree."""

    labelled: int | None = None
    """The offset of its label."""
    question: QuestionKind | None = None
    declared: Sequence[Declared] = ()
    has_forms = False

    def __init__(self, lexemes: list[Lexeme], starts: list[int], dialect: Dialect) -> None:
        self.lexemes = lexemes
        self.starts = starts
        self.dialect = dialect
        self.marks: list[tuple[int, int, str]] = []
        """Each `@off` or `@fixed`: its offset, that of what it stands before, and its text."""
        self.chains: list[Run] = []
        """The runs of several operators, other than those of `&` and `|`."""
        self.mixed: list[Tree] = []
        """The binary operators whose operands other tools may see differently."""
        self.bound: list[tuple[Name, Span]] = []
        """Each parameter and quantified name with the text in which it counts, inner ones first."""

    def words(self, terminals: Sequence[str]) -> list[Word]:
        """`terminals` are those of its lexemes."""
        fields = zip(terminals, self.lexemes, self.starts, repeat(self))
        return list(map(tuple.__new__, repeat(Word), fields))  # No Python call for each token.


class _Token:
    """lark copies these from the last token when it meets the end or an error."""

    __slots__ = ()
    start_pos = line = column = end_line = end_column = end_pos = 0


class Parenthesised(_Token):
    """A formula in parentheses that is parsed already, as one token."""

    __slots__ = ("tree",)
    type = "GROUP"

    def __init__(self, tree: Tree) -> None:
        self.tree = tree


class _Word(NamedTuple):
    type: str
    lexeme: Lexeme
    start: int
    statement: Statement


class Word(_Word, _Token):
    __slots__ = ()

    @property
    def span(self) -> Span:
        return Span(self.start, self.start + self.lexeme.size)

    @property
    def op(self) -> Op:
        assert self.lexeme.op is not None
        return self.lexeme.op


def too_deep(start: int, end: int) -> ReadError:
    return ReadError(Span(start, end), TOO_DEEP, code="limit")
