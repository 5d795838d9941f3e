"""The types of undeclared names, which follow from their uses in the whole file."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ltlf_ls.syntax.model import Edit, Fix, Notice, Span
from ltlf_ls.syntax.names import NUMBER, joins, shown
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.resolution.context import Record, Sort
from ltlf_ls.syntax.resolution.declarations import Declarations
from ltlf_ls.syntax.resolution.mismatches import SORTS
from ltlf_ls.syntax.writing.printer import show_name

_MOST_UNDECLARED = 50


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
        if index not in records and doubtful.isdisjoint(piece.atoms):
            continue
        for (name, sort), span in _uses(piece, records.get(index)).items():
            if name in doubtful and first.setdefault(name, sort) != sort:
                yield index, _two_types(name, span, sort, first[name])
                break


def _uses(piece: FormulaPiece, record: Record | None) -> Mapping[tuple[str, Sort], Span]:
    """As `Record.uses`. A statement that needed no resolving has only undeclared Booleans."""
    if record:
        return record.uses
    uses: dict[tuple[str, Sort], Span] = {}
    for token in () if piece.broken or piece.declares else piece.tokens(0):
        if token.kind == "atom":
            uses.setdefault((token.name, "formula"), token.span)
    return uses


def undeclared(
    pieces: Sequence[FormulaPiece], records: Mapping[int, Record], declarations: Declarations
) -> Iterator[tuple[int, Notice]]:
    """Each name once. A file with both `@input` and `@output` is taken to declare them all."""
    strict = {piece.declares for piece in declarations.pieces} >= {"@input", "@output"}
    seen: set[str] = set()
    for index in range(len(pieces)) if strict else records:
        piece, record = pieces[index], records.get(index)
        disabled = piece.marked and all(part.off for part in piece.held)
        if disabled or (record is None and seen.issuperset(piece.atoms)):
            continue
        for (name, sort), span in _uses(piece, record).items():
            if name in seen or sort == "value":
                continue
            if sort == "number" and re.fullmatch(rf"-?{NUMBER}(/[0-9]+)?", name):
                message = f"In quotes, {shown(name)} is a variable of that name, not the number."
                fixes = _respelt(piece, span, name, name)
                yield index, Notice("warning", "quoted-number", span, message, fixes)
            elif strict:
                seen.add(name)
                yield index, _new_output(piece, span, name, declarations)
                if len(seen) == _MOST_UNDECLARED:
                    return


def _new_output(piece: FormulaPiece, span: Span, name: str, declarations: Declarations) -> Notice:
    message = f"{shown(name)} is not declared, so it is a new output."
    if close := declarations.nearest(name):
        fixes = _respelt(piece, span, name, show_name(close, declarations.dialect))
        return Notice(
            "warning", "undeclared", span, f"{message} Did you mean {shown(close)}?", fixes
        )
    return Notice("warning", "undeclared", span, f"{message} Add it to `@input` or `@output`.")


def _respelt(piece: FormulaPiece, span: Span, name: str, text: str) -> tuple[Fix, ...]:
    """No fix if `span` is the use of a definition that has the name, and not the name itself."""
    if span.of(piece.source).strip("\"'") != name:
        return ()
    glued = joins(piece.source[span.start - 1 : span.start], text[0])
    return (Fix(f"Change to {shown(text)}", (Edit(span, " " * glued + text),)),)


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
