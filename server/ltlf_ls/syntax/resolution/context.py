"""What the resolver's steps pass to each other.

Formulas nest thousands deep, so a step is a generator: it yields a `Request` for each part that
it needs, is sent that part resolved, and returns its own result.
"""

from __future__ import annotations

from collections.abc import Generator, Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op
from ltlf_ls.logic.terms import number, symbol, value_of
from ltlf_ls.syntax.formats.dialects import Dialect
from ltlf_ls.syntax.limits import steps_of
from ltlf_ls.syntax.model import Notice, Span, change_to
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.pieces import Expanded, Tree
from ltlf_ls.syntax.resolution.scope import Element, Elements, Entry, Scope

Sort = Literal["formula", "number", "value", "set", "unknown"]
"""A "value" is one of a set's names. What is "unknown" is an undeclared name that nothing has
given a type yet. Asking for that sort accepts any."""


class Typed(NamedTuple):
    tree: Expanded
    sort: Sort
    values: Elements = ()
    """Of a set, its elements; of a value, those it can be; of an unknown, its undeclared names."""
    folded: bool = False
    """It is true or false because of constants, and not because it is written so."""
    named: Formula | None = None
    """For a number from a set of numbers: the term that holds its name, one of `values`."""

    @property
    def formula(self) -> Formula:
        return self.tree.formula

    @property
    def constant(self) -> Fraction | str | None:
        formula = self.tree.formula
        if formula.op is Op.NUMBER:
            return value_of(formula)
        return formula.name if formula.op is Op.SYMBOL else None


class Argument(NamedTuple):
    """It is resolved wherever its parameter is used, since that may decide its type."""

    tree: Tree
    place: Place


class Place(NamedTuple):
    """The text that is being resolved, and the local names that count there."""

    piece: FormulaPiece
    names: Mapping[str, Argument | Element]
    call: Span | None = None
    """If the text is a definition's: where the statement's own text leads to it."""

    def text(self, tree: Tree) -> str:
        return self.piece.source[tree.start : tree.end]

    def node(self, raw: Tree, formula: Formula, children: Sequence[Tree] = ()) -> Expanded:
        """`formula`, in the place of `raw`."""
        height = 1 + max([child.height for child in children]) if children else 0
        height += steps_of(formula)
        tree = Expanded(formula, raw.start, raw.end, children, raw.operators, height)
        tree.outer_start, tree.outer_end = raw.outer_start, raw.outer_end
        tree.bare_next, tree.binding, tree.listed = raw.bare_next, "", True
        tree.home = self.piece if self.call else None
        if len(children) != len(formula.args):
            tree.written, tree.children = None, ()
        return tree

    def around(self, raw: Tree, inner: Tree, formula: Formula, via: tuple[int, ...]) -> Expanded:
        """As `Tree.within`, for the text of `raw`."""
        tree = self.node(raw, formula)
        tree.children, tree.written, tree.via, tree.height = (inner,), None, via, inner.height
        return tree

    def alias(self, raw: Tree, inner: Typed) -> Typed:
        """`raw` stands for what is spelt out as `inner`."""
        return inner._replace(tree=self.around(raw, inner.tree, inner.formula, ()))

    def element(self, raw: Tree, value: Element) -> Typed:
        if isinstance(value, str):
            return Typed(self.node(raw, symbol(value)), "value", (value,))
        return Typed(self.node(raw, number(value)), "number")

    def truth(self, raw: Tree, value: bool) -> Typed:
        return Typed(self.node(raw, TRUE if value else FALSE), "formula", folded=True)

    def error(
        self, tree: Tree, message: str, *rewrites: str, code: str = "type"
    ) -> ResolutionError:
        """Each of `rewrites` is a fix that takes the place of `tree`."""
        span = Span(tree.start, tree.end)
        if self.call is None:
            fixes = tuple([change_to(span, text) for text in rewrites])
            return ResolutionError(Notice("error", code, span, message, fixes))
        message = f"In the definition of {shown(self.piece.declared[0].name.text)}: {message}"
        return ResolutionError(Notice("error", code, self.call, message), self.piece)


class ResolutionError(Exception):
    def __init__(self, notice: Notice | None, definition: FormulaPiece | None = None) -> None:
        self.notice = notice  # None if the fault is reported elsewhere
        self.definition = definition  # in whose text it lies


class Record:
    """What resolving one statement has read from the scope, and learnt about undeclared names."""

    def __init__(self, scope: Scope, dialect: Dialect) -> None:
        self.dialect = dialect
        self.read: dict[str, Entry | None] = {}
        self.uses: dict[tuple[str, Sort], Span] = {}
        """The first use of each undeclared name as each sort."""
        self.equated: list[tuple[Elements, Span]] = []
        """Undeclared names that are compared with each other alone."""
        self.indices: dict[str, Span] = {}
        """The undeclared names that are used as an index."""
        self.size = 0
        """What counts towards the limit on writing out."""
        self._scope = scope

    def lookup(self, name: str) -> Entry | None:
        entry = self.read[name] = self._scope.get(name)
        return entry


Request = tuple[Tree, Place, Sort]
Step = Generator[Request, Typed, Typed]
