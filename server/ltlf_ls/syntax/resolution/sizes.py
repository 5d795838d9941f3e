"""How large a tree will be once its definitions and quantifiers are written out.

This is worked out first, so that a file that would explode is refused before anything is built.
"""

from __future__ import annotations

from collections.abc import Generator, Mapping

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.parser.forms import Form
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.pieces import Tree
from ltlf_ls.syntax.resolution.context import Place, Record, ResolutionError
from ltlf_ls.syntax.resolution.resolver import resolve
from ltlf_ls.syntax.resolution.scope import Definition

_TOO_LARGE = limits.MAX_UNFOLDED + 1
_Sizes = Mapping[str, int]
_Request = tuple[Tree, FormulaPiece, _Sizes]


def growth(record: Record, tree: Tree, piece: FormulaPiece) -> int:
    """The operands and operators that writing out adds. Past the limit, it stops counting."""
    return _Measure(record).run(tree, piece)


class _Measure:
    def __init__(self, record: Record) -> None:
        self._record = record
        self._calls: dict[tuple[str, tuple[int, ...]], int] = {}
        self._written = 0

    def run(self, tree: Tree, piece: FormulaPiece) -> int:
        steps, size = [self._size(tree, piece, {})], None
        while steps:
            try:
                request = steps[-1].send(size)  # type: ignore[arg-type]
            except StopIteration as done:
                steps.pop()
                size = done.value
                if size - self._written >= _TOO_LARGE:
                    return _TOO_LARGE
            else:
                self._written += request[1] is piece
                steps.append(self._size(*request))
                size = None
        return max((size or 0) - self._written - 1, 0)

    def _size(
        self, tree: Tree, piece: FormulaPiece, local: _Sizes
    ) -> Generator[_Request, int, int]:
        if isinstance(tree, Form) and tree.kind == "quantifier":
            over, body = tree.children
            inner = {**local, **{name.text: 1 for name in tree.names}}
            size = yield body, piece, inner
            copies: int = self._count(over, piece, local) ** len(tree.names)
            return 1 + copies * size
        sizes = []
        for child in tree.children:
            sizes.append((yield child, piece, local))
        name = _name(tree, piece)
        if name in local and not sizes:
            return local[name]
        entry = self._record.lookup(name) if name else None
        if not isinstance(entry, Definition) or len(entry.parameters) != len(sizes):
            return 1 + sum(sizes)
        key = name, tuple(sizes)
        if key not in self._calls:
            arguments = dict(zip(entry.parameters, sizes, strict=True))
            self._calls[key] = 1 + (yield entry.body, entry.piece, arguments)
        return self._calls[key]

    def _count(self, over: Tree, piece: FormulaPiece, local: _Sizes) -> int:
        """A set that depends on a parameter counts as one. The resolver then keeps to the limit."""
        trees = [over]
        for tree in trees:
            trees += tree.children
            if _name(tree, piece) in local:
                return 1
        try:
            return len(resolve(self._record, over, Place(piece, {}), "set").values[:_TOO_LARGE])
        except ResolutionError:
            return 1


def _name(tree: Tree, piece: FormulaPiece) -> str:
    if tree.written is Op.TEMPLATE or (isinstance(tree, Form) and tree.kind == "call"):
        return Span(*tree.operators).of(piece.source)
    return tree.formula.name
