"""Resolves one statement, and remembers the result for as long as it holds."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy

from ltlf_ls.syntax import limits
from ltlf_ls.syntax.formats.dialects import Dialect
from ltlf_ls.syntax.misreads import past, steps
from ltlf_ls.syntax.model import MeaningKind, Notice
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.pieces import StatementPart, Tree
from ltlf_ls.syntax.resolution.context import Place, Record, ResolutionError
from ltlf_ls.syntax.resolution.resolver import resolve
from ltlf_ls.syntax.resolution.scope import Constant, Definition, Entry, Function, Scope, SetValue
from ltlf_ls.syntax.resolution.sizes import growth

_MEANINGS: dict[type, MeaningKind] = {
    Constant: "constant",
    Definition: "definition",
    Function: "function",
    SetValue: "value",
}


class Resolution:
    """Measures the statement at once. `build` then writes it out."""

    def __init__(self, piece: FormulaPiece, scope: Scope, dialect: Dialect) -> None:
        self.scope = scope
        self.record = Record(scope, dialect)
        self.growth = growth(self.record, _roots(piece), piece)
        self.error: ResolutionError | None = None
        self._resolved: FormulaPiece | None = None

    def holds_in(self, scope: Scope) -> bool:
        if scope is not self.scope:
            read = self.record.read
            if self._resolved is None or any(scope.get(name) != read[name] for name in read):
                return False
            self.scope = scope
        return True

    def build(self, piece: FormulaPiece) -> FormulaPiece:
        """If `error` is set afterwards, the result has no conjuncts."""
        if self._resolved is None:
            resolved = _copy(piece, self.record)
            try:
                self._fill(resolved, piece)
            except ResolutionError as error:
                self.error = error.with_traceback(None)
                resolved = left_out(resolved, error.notice)
            self._resolved = resolved
        return self._resolved

    def _fill(self, resolved: FormulaPiece, piece: FormulaPiece) -> None:
        record, place, roots = self.record, Place(piece, {}), _roots(piece)
        if self.growth > limits.MAX_UNFOLDED:
            raise place.error(roots[0], limits.TOO_EXPANDED, code="limit")
        if piece.declares:  # Checked here too, in case nothing uses it.
            for tree in roots:
                resolve(record, tree, place, "unknown")
            return

        def part(old: StatementPart) -> StatementPart:
            tree = resolve(record, old.tree, place, "formula").tree
            return StatementPart(tree, old.start, old.end, old.off, old.fixed)

        resolved.parts = list(map(part, piece.parts))
        resolved.question = piece.question and (piece.question[0], part(piece.question[1]))
        resolved.unfolded = record.size + self.growth
        if warnings := [one for root in _roots(resolved) for one in self._doubts(piece, root)]:
            resolved.notices = [*piece.notices, *warnings]

    def _doubts(self, piece: FormulaPiece, root: Tree) -> Iterator[Notice]:
        """The misreads that show only once names are resolved."""
        if root.formula.typed:
            yield from steps.warnings(root, piece.source)
        warned = any(notice.code == "past-at-start" for notice in piece.notices)
        if piece.doubting and not warned:
            yield from past.warnings_through_definitions(root, piece.source)


def resolution_of(piece: FormulaPiece, scope: Scope, dialect: Dialect, round_: int) -> Resolution:
    """Each round of linking has its own scope, so one result is remembered for each."""
    known: Resolution | None = piece.remembered.get(round_)
    if known is None or not known.holds_in(scope):
        known = Resolution(piece, scope, dialect)
        piece.remembered = {**piece.remembered, round_: known}
    return known


def left_out(piece: FormulaPiece, error: Notice | None) -> FormulaPiece:
    broken = copy(piece)
    broken.parts, broken.question, broken.unfolded, broken.remembered = (), None, 0, {}
    broken.notices = [error] if error else ()
    return broken


def _roots(piece: FormulaPiece) -> list[Tree]:
    if piece.declares == "@define":
        return [one.value for one in piece.declared if one.value and not one.parameters]
    return [part.tree for part in piece.held]


def _copy(piece: FormulaPiece, record: Record) -> FormulaPiece:
    """With tokens that know what they name. A declared name hides a built-in or a template."""
    resolved = copy(piece)
    resolved.remembered = {}
    taken = {word for word in piece.calls if _takes_arguments(record.lookup(word))}
    named = {}
    for lexeme in set(piece.lexemes):
        if lexeme.terminal == "CALL" and lexeme.text in taken:
            meaning = _MEANINGS.get(type(record.lookup(lexeme.text)))
            named[lexeme] = lexeme.but(kind="atom", name=lexeme.text, op=None, meaning=meaning)
        elif lexeme.kind == "atom" and (meaning := _MEANINGS.get(type(record.lookup(lexeme.name)))):
            named[lexeme] = lexeme.but(meaning=meaning)
    if named:
        resolved.lexemes = [named.get(lexeme, lexeme) for lexeme in piece.lexemes]
    if taken:
        resolved.atoms = [*piece.atoms, *[word for word in piece.calls if word in taken]]
    return resolved


def _takes_arguments(entry: Entry | None) -> bool:
    return isinstance(entry, Function) or (isinstance(entry, Definition) and bool(entry.parameters))
