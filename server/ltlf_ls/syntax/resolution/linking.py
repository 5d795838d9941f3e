"""Resolves a file's statements against its declarations, after every edit.

Only statements that need it are resolved, and only if something that they read has changed.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy

from ltlf_ls.logic.terms import REAL
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.formats.dialects import Dialect
from ltlf_ls.syntax.model import Variable
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.pieces import Linked
from ltlf_ls.syntax.resolution.context import Record
from ltlf_ls.syntax.resolution.declarations import Declarations
from ltlf_ls.syntax.resolution.inference import clashes, loose_indices, numbers, undeclared, untyped
from ltlf_ls.syntax.resolution.meanings import Meanings
from ltlf_ls.syntax.resolution.scope import Real, Scope
from ltlf_ls.syntax.resolution.statements import Resolution, left_out, resolution_of


def link(pieces: Sequence[FormulaPiece], dialect: Dialect, before: Linked | None) -> Linked:
    """`before` is the result for the text before an edit. Raises `RefusedError` past a limit."""
    earlier = before.names if before and isinstance(before.names, Meanings) else None
    declaring = [piece for piece in pieces if piece.declares]
    if earlier and earlier.declarations.pieces == declaring:
        declarations, scope = earlier.declarations, earlier.scope
    else:
        declarations = Declarations(declaring, dialect)
        scope = declarations.scope
    names = declarations.scope.keys()
    needy = {
        index: piece
        for index, piece in enumerate(pieces)
        if (
            piece.unresolved
            or not (names.isdisjoint(piece.atoms) and names.isdisjoint(piece.calls))
        )
        and not piece.broken
    }
    resolutions, scope, reals = _resolve(needy, declarations.scope, scope, dialect)
    replaced = {index: found.build(pieces[index]) for index, found in resolutions.items()}
    failed = {pieces[index] for index, found in resolutions.items() if found.error}
    records = {index: found.record for index, found in resolutions.items()}
    for index, notice in [
        *loose_indices(pieces, records),
        *undeclared(pieces, records, declarations),
    ]:
        replaced[index] = warned = copy(replaced.get(index, pieces[index]))
        warned.notices = [*warned.notices, notice]
    for index, notice in clashes(pieces, records):
        replaced[index] = left_out(replaced.get(index, pieces[index]), notice)
    for index, found in resolutions.items():
        if found.error and found.error.definition in failed:  # It has that error itself.
            replaced[index] = left_out(replaced[index], None)
        elif found.record.equated and not found.error:
            replaced[index] = left_out(replaced[index], untyped(found.record))
        elif error := declarations.errors.get(pieces[index]):
            replaced[index] = left_out(replaced[index], error)
    variables = declarations.variables | dict.fromkeys(sorted(reals), Variable(REAL))
    return Linked(replaced, variables, Meanings(declarations, scope), declarations.homes)


def _resolve(
    pieces: Mapping[int, FormulaPiece], declared: Scope, guess: Scope, dialect: Dialect
) -> tuple[dict[int, Resolution], Scope, set[str]]:
    """`guess` is `declared` with the undeclared names that were numbers before the edit.

    Whether `x = y` compares numbers depends on the other statements, so this may take two rounds.
    """
    resolutions = _round(pieces, declared, dialect, 0)
    reals = numbers(found.record for found in resolutions.values())
    unsure = {i: pieces[i] for i, found in resolutions.items() if _equates(found.record, reals)}
    scope: Scope = {**declared, **dict.fromkeys(reals, Real())}
    if scope == guess:
        scope = guess
    resolutions |= _round(unsure, scope, dialect, 1)
    return resolutions, scope, reals | numbers(resolutions[index].record for index in unsure)


def _equates(record: Record, reals: set[str]) -> bool:
    return any(not reals.isdisjoint(names) for names, _ in record.equated)


def _round(
    pieces: Mapping[int, FormulaPiece], scope: Scope, dialect: Dialect, number: int
) -> dict[int, Resolution]:
    found = {index: resolution_of(piece, scope, dialect, number) for index, piece in pieces.items()}
    sizes = [one.growth for one in found.values() if one.growth <= limits.MAX_UNFOLDED]
    if sum(sizes) > limits.MAX_UNFOLDED:
        raise limits.RefusedError(limits.TOO_MANY_STEPS)
    for index, resolution in found.items():
        resolution.build(pieces[index])
    return found
