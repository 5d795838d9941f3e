"""The types of undeclared names, which follow from their uses in the whole file."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ltlf_ls.syntax.model import Notice, Span
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.resolution.context import Record, Sort
from ltlf_ls.syntax.resolution.mismatches import SORTS


def numbers(records: Iterable[Record]) -> set[str]:
    """The names used as numbers, and those that are equated with one."""
    found: list[str] = []
    equals: defaultdict[str, list[str]] = defaultdict(list)
    for record in records:
        if record.uses:
            found += [name for name, sort in record.uses if sort == "number"]
        for names, _ in record.equated:
            for name in map(str, names):
                equals[name] += map(str, names)
    for name in found:
        found += equals.pop(name, ())
    return set(found)


def clashes(
    pieces: Sequence[FormulaPiece], records: Mapping[int, Record]
) -> Iterator[tuple[int, Notice]]:
    """The statements that use a name as another type than its first use did."""
    doubtful = {name for one in records.values() for name, sort in one.uses if sort != "formula"}
    first: dict[str, Sort] = {}
    for index, piece in enumerate(pieces) if doubtful else ():
        if index in records:
            uses = records[index].uses
        elif piece.broken or piece.declares or doubtful.isdisjoint(piece.atoms):
            continue
        else:
            names = doubtful.intersection(piece.atoms)
            uses = {(name, "formula"): piece.occurrences(name, "atom")[0] for name in sorted(names)}
        for (name, sort), span in uses.items():
            if name in doubtful and first.setdefault(name, sort) != sort:
                yield index, _two_types(name, span, sort, first[name])
                break


def _two_types(name: str, span: Span, here: Sort, before: Sort) -> Notice:
    advice = "Give one of them another name"
    if {here, before} == {"formula", "number"}:
        advice += f", or compare it, as in {shown(name + ' > 0')}"
    message = f"{shown(name)} is used as {SORTS[here]} here, but earlier as {SORTS[before]}."
    return Notice("error", "type", span, f"{message} {advice}.")


def untyped(record: Record) -> Notice:
    """For `gear = park`. Its fix needs the whole text, so `notices.py` adds that."""
    names, span = record.equated[0]
    name, other = (shown(str(names[at]).partition("[")[0]) for at in (0, -1))
    message = (
        f"Neither {name} nor {other} has a type, so this comparison has no meaning."
        f" Declare {name} with `@var`. Between Booleans, write `<->` or `xor`."
    )
    return Notice("error", "untyped", span, message)


def loose_indices(
    pieces: Sequence[FormulaPiece], records: Mapping[int, Record]
) -> Iterator[tuple[int, Notice]]:
    """`at[r]` outside the quantifier that gives `r` its values."""
    loose = {index: record.indices for index, record in records.items() if record.indices}
    bound = {"i", "j", "k"}
    for piece in pieces if loose else ():
        if piece.binders:
            bound.update(lexeme.name for lexeme in piece.lexemes if lexeme.kind == "parameter")
    for index, names in loose.items():
        for name in sorted(bound.intersection(names))[:1]:
            message = (
                f"No quantifier or parameter gives {shown(name)} a value here, so it is an index of"
                " its own, apart from every other."
            )
            yield index, Notice("warning", "unbound-index", names[name], message)
