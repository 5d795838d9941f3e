"""How large a tree will be once its definitions and quantifiers are written out.

This is worked out first, so that a file that would explode is refused before anything is built.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Mapping

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.parser.forms import Form
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.pieces import Tree
from ltlf_ls.syntax.resolution.context import Argument, Place, Record, ResolutionError, Sort, Typed
from ltlf_ls.syntax.resolution.resolver import resolve
from ltlf_ls.syntax.resolution.scope import Definition

_TOO_LARGE = limits.MAX_UNFOLDED + 1
_Sizes = Mapping[str, int]
_Request = tuple[Tree, Place, _Sizes]
_CONSTANT = ("number", "set", "range")


def growth(record: Record, trees: Iterable[Tree], piece: FormulaPiece) -> int:
    """The operands and operators that writing out adds. Past the limit, it stops counting."""
    named = map(record.lookup, {*piece.atoms, *piece.calls})
    if not piece.binders and not any(isinstance(entry, Definition) for entry in named):
        return 0
    return sum(_Measure(record).run(tree, Place(piece, {})) for tree in trees)


class _Measure:
    def __init__(self, record: Record) -> None:
        self._record = record
        self._calls: dict[object, int] = {}
        self._written = 0

    def run(self, tree: Tree, place: Place) -> int:
        steps, size = [self._size(tree, place, {})], None
        while steps:
            try:
                request = steps[-1].send(size)  # type: ignore[arg-type]
            except StopIteration as done:
                steps.pop()
                size = done.value
                if size - self._written >= _TOO_LARGE:
                    return _TOO_LARGE
            else:
                self._written += request[1].piece is place.piece
                steps.append(self._size(*request))
                size = None
        return max((size or 0) - self._written - 1, 0)

    def _size(self, tree: Tree, place: Place, local: _Sizes) -> Generator[_Request, int, int]:
        """`local` has the size of what each parameter stands for."""
        if isinstance(tree, Form) and tree.kind == "quantifier":
            return (yield from self._quantified(tree, place, local))
        sizes = []
        for child in tree.children:
            sizes.append((yield child, place, local))
        name = _name(tree, place.piece)
        if name in local and not sizes:
            return local[name]
        entry = self._record.lookup(name) if name else None
        if not isinstance(entry, Definition) or len(entry.parameters) != len(sizes):
            return 1 + sum(sizes)
        key = name, tuple(sizes), tuple([self._constant(child, place) for child in tree.children])
        if key not in self._calls:
            arguments = [Argument(child, place) for child in tree.children]
            inside = Place(entry.piece, dict(zip(entry.parameters, arguments, strict=True)))
            weights = dict(zip(entry.parameters, sizes, strict=True))
            self._calls[key] = 1 + (yield entry.body, inside, weights)
        return self._calls[key]

    def _quantified(self, form: Form, place: Place, local: _Sizes) -> Generator[_Request, int, int]:
        """The middle element stands for all. The resolver keeps to the limit if that is off."""
        over, body = form.children
        found = self._resolved(over, place, "set")
        elements = found.values[:_TOO_LARGE] if found else ()
        if not elements:
            return 1
        names = [name.text for name in form.names]
        typical = dict.fromkeys(names, elements[len(elements) // 2])
        inside = place._replace(names={**place.names, **typical})
        size = yield body, inside, {**local, **dict.fromkeys(names, 1)}
        copies: int = len(elements) ** len(names)
        return 1 + copies * size

    def _constant(self, tree: Tree, place: Place) -> object:
        """An argument's value, if a quantifier's set could depend on it."""
        while (
            isinstance(local := place.names.get(tree.formula.name), Argument) and not tree.children
        ):
            tree, place = local
        simple = tree.kind in _CONSTANT if isinstance(tree, Form) else not tree.children
        if not simple or isinstance(self._record.lookup(tree.formula.name), Definition):
            return None
        found = self._resolved(tree, place, "unknown")
        return found and (found.values if found.sort == "set" else found.constant)

    def _resolved(self, tree: Tree, place: Place, wanted: Sort) -> Typed | None:
        try:
            return resolve(self._record, tree, place, wanted)
        except ResolutionError:
            return None


def _name(tree: Tree, piece: FormulaPiece) -> str:
    if tree.written is Op.TEMPLATE or (isinstance(tree, Form) and tree.kind == "call"):
        return Span(*tree.operators).of(piece.source)
    return tree.formula.name
