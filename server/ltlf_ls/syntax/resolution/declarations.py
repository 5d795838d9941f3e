"""From a file's declarations, in any order, to its scope."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import islice, product
from math import prod

from ltlf_ls.logic.formula import FALSE, TRUE, Domain, Formula, Op
from ltlf_ls.logic.terms import INT, REAL
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.formats.dialects import Dialect
from ltlf_ls.syntax.model import Notice, Role, Variable
from ltlf_ls.syntax.names import shown, suggestion
from ltlf_ls.syntax.parser.forms import Declared, Name
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.pieces import Tree
from ltlf_ls.syntax.resolution.context import Place, Record, ResolutionError, Sort, Typed
from ltlf_ls.syntax.resolution.resolver import resolve
from ltlf_ls.syntax.resolution.scope import (
    Broken,
    Constant,
    Definition,
    Elements,
    Entry,
    Family,
    Function,
    SetValue,
    indexed_name,
)
from ltlf_ls.syntax.resolution.sizes import growth

_TYPES = {"bool": None, "int": INT, "real": REAL}
_OTHER_TYPES = {
    "boolean": "bool",
    "integer": "int",
    "nat": "int",
    "float": "real",
    "double": "real",
}
_MOST_SUGGESTED = 1000
_ROLES: dict[str, Role] = {"@input": "input", "@output": "output"}


class Declarations:
    """Immutable once made, and kept for as long as no edit reaches a declaration."""

    def __init__(self, pieces: Sequence[FormulaPiece], dialect: Dialect) -> None:
        self.pieces = pieces
        self.scope: dict[str, Entry] = {}
        self.homes: dict[str, FormulaPiece] = {}
        """The piece that declares each name, or first lists each value."""
        self.variables: dict[str, Variable] = {}
        self.errors: dict[FormulaPiece, Notice] = {}
        self.dialect = dialect
        self._declared: dict[str, Declared] = {}
        self._nearest: dict[str, str | None] = {}
        for piece in pieces:
            self._collect(piece)
        for name in self._in_order():
            self._declare(name)
        for name in self._declared:
            if isinstance(entry := self.scope[name], Family):
                self._add_variables(name, entry)

    def nearest(self, name: str) -> str | None:
        """The declared name that it may be a slip for. Slow, so remembered across edits."""
        if name not in self._nearest:
            self._nearest[name] = suggestion(name, islice(self._declared, _MOST_SUGGESTED))
        return self._nearest[name]

    def _collect(self, piece: FormulaPiece) -> None:
        if piece.broken:  # Its first name is surely meant, and the others may be.
            for name in piece.atoms[: None if piece.declares in (*_ROLES, "@var") else 1]:
                self.scope.setdefault(name, Broken())
        for declared in piece.declared:
            name = declared.name.text
            if name in self._declared:
                self._refuse(piece, declared.name, f"{shown(name)} is already declared.")
            else:
                self._declared[name], self.homes[name] = declared, piece
                self.scope.pop(name, None)

    def _refuse(self, piece: FormulaPiece, name: Name, message: str, code: str = "type") -> None:
        self.errors.setdefault(piece, Notice("error", code, name.span, message))

    def _in_order(self) -> list[str]:
        """Each name after the constants and definitions that it uses."""
        used = {piece: self._used_by(piece) for piece in self.pieces}
        needs = {name: self._needs(name, used[self.homes[name]]) for name in self._declared}
        while True:
            try:
                return list(TopologicalSorter(needs).static_order())
            except CycleError as error:
                cycle = error.args[1][::-1]
            path = " uses ".join(map(shown, cycle[:6])) + " ..." * (len(cycle) > 6)
            message = f"A definition cannot depend on itself: {path}."
            self._refuse(self.homes[cycle[0]], self._declared[cycle[0]].name, message)
            for name in cycle:
                self.scope[name], needs[name] = Broken(), []

    def _used_by(self, piece: FormulaPiece) -> list[str]:
        """The constants and definitions in its text."""
        called = [
            word
            for word in piece.calls
            if word in self._declared and self._declared[word].parameters
        ]
        return [
            name for name in (*piece.atoms, *called) if self._keyword(name) in ("@const", "@define")
        ]

    def _needs(self, name: str, used: list[str]) -> list[str]:
        return used if used.count(name) > 1 else [other for other in used if other != name]

    def _keyword(self, name: str) -> str:
        return self.homes[name].declares if name in self._declared else ""

    def _declare(self, name: str) -> None:
        if name in self.scope:
            return
        try:
            self.scope[name] = self._entry(self.homes[name], self._declared[name])
        except ResolutionError as error:
            self.scope[name] = Broken()
            if error.notice:
                self.errors.setdefault(self.homes[name], error.notice)

    def _entry(self, piece: FormulaPiece, declared: Declared) -> Entry:
        value = declared.value
        if piece.declares == "@function":
            return Function()
        if piece.declares == "@define" and value:
            parameters = tuple([name.text for name in declared.parameters])
            if len(set(parameters)) < len(parameters):
                raise Place(piece, {}).error(value, "Two parameters have the same name.")
            return Definition(piece, parameters, value)
        if piece.declares == "@const" and value:
            return Constant(self._constant(piece, value))
        indices = tuple([self._elements(piece, index) for index in declared.indices])
        domain = self._domain(piece, value) if value else None
        return Family(domain, _ROLES.get(piece.declares), indices)

    def _resolve(self, piece: FormulaPiece, tree: Tree, wanted: Sort) -> Typed:
        return resolve_alone(Record(self.scope, self.dialect), piece, tree, wanted)

    def _constant(self, piece: FormulaPiece, tree: Tree) -> Formula | Elements:
        found, place = self._resolve(piece, tree, "unknown"), Place(piece, {})
        if found.sort == "unknown" and found.values[0] not in self._declared:
            found = self._resolve(piece, tree, "value")
        if found.sort == "set":
            return self._elements(piece, tree)
        if found.constant is None and found.formula not in (TRUE, FALSE):
            text = shown(place.text(tree))
            raise place.error(tree, f"{text} is not constant. Use `@define` to give it a name.")
        return found.formula

    def _elements(self, piece: FormulaPiece, tree: Tree) -> Elements:
        elements, place = self._resolve(piece, tree, "set").values, Place(piece, {})
        if not elements:
            raise place.error(tree, "This range is empty: the smaller end must come first.")
        for value in () if isinstance(elements, range) else elements:
            if value in self._declared:
                message = (
                    f"{shown(str(value))} is a value of this set, but is also declared with"
                    f" `{self._keyword(str(value))}`. Give one of them another name."
                )
                raise place.error(tree, message)
        for value in () if isinstance(elements, range) else elements:
            if isinstance(value, str) and not isinstance(self.scope.get(value), SetValue):
                self.scope[value], self.homes[value] = SetValue(()), piece
        return elements

    def _domain(self, piece: FormulaPiece, tree: Tree) -> Domain | None:
        name = tree.formula.name if tree.written is Op.ATOM else ""
        if name and name not in self._declared:
            if name in _TYPES:
                return _TYPES[name]
            close = _OTHER_TYPES.get(name.lower()) or suggestion(name, [*_TYPES, *self._declared])
            message = (
                f"{shown(name)} is no type. There are `bool`, `int`, `real`, ranges such as"
                " `0..100`, and sets such as `{off, on}`."
            )
            raise Place(piece, {}).error(tree, message, *[close] if close else [])
        elements = self._elements(piece, tree)
        if isinstance(elements, range):
            return Domain("int", elements.start, elements.stop - 1)
        return Domain("set", values=tuple(map(str, elements)))

    def _add_variables(self, name: str, family: Family) -> None:
        count = prod(len(index[: limits.MAX_CONJUNCTS + 1]) for index in family.indices)
        if count + len(self.variables) > limits.MAX_CONJUNCTS:
            self.scope[name] = Broken()
            self._refuse(
                self.homes[name], self._declared[name].name, limits.TOO_MANY_VARIABLES, "limit"
            )
            return
        self.variables |= dict.fromkeys(
            _members(name, family), Variable(family.domain, family.role)
        )
        for value in family.domain.values if family.domain and not family.indices else ():
            if isinstance(entry := self.scope.get(value), SetValue):
                self.scope[value] = SetValue((*entry.owners, name)[:5])


def resolve_alone(record: Record, piece: FormulaPiece, tree: Tree, wanted: Sort) -> Typed:
    """A part of a declaration, if it is small enough. Raises `ResolutionError`."""
    place = Place(piece, {})
    if growth(record, [tree], piece) > limits.MAX_UNFOLDED:
        raise place.error(tree, limits.TOO_EXPANDED, code="limit")
    return resolve(record, tree, place, wanted)


def _members(name: str, family: Family) -> Iterator[str]:
    return (indexed_name(name, indices) for indices in product(*family.indices))
