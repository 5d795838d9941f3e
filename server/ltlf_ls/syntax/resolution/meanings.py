"""What each name of a file is, in the words that hover and completion show."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress

from ltlf_ls.logic.formula import Domain, Formula
from ltlf_ls.syntax.formats.dialects import Dialect
from ltlf_ls.syntax.model import Meaning
from ltlf_ls.syntax.resolution.context import Record, ResolutionError
from ltlf_ls.syntax.resolution.declarations import Declarations, resolve_alone
from ltlf_ls.syntax.resolution.mismatches import listed
from ltlf_ls.syntax.resolution.scope import (
    Constant,
    Definition,
    Elements,
    Family,
    Function,
    Real,
    Scope,
    SetValue,
)
from ltlf_ls.syntax.writing.printer import show


class Meanings(Mapping[str, Meaning]):
    def __init__(self, declarations: Declarations, scope: Scope) -> None:
        self.declarations = declarations
        self.scope = scope

    def __iter__(self) -> Iterator[str]:
        return iter(self.scope)

    def __len__(self) -> int:
        return len(self.scope)

    def __contains__(self, name: object) -> bool:
        return name in self.scope

    def has_shorthands(self) -> bool:
        return any(piece.declares in ("@const", "@define") for piece in self.declarations.pieces)

    def values_of_shorthands(self, dialect: Dialect) -> dict[str, Formula]:
        """What each constant stands for, and each definition that has no parameters."""
        values = {}
        for name, entry in self.scope.items():
            if isinstance(entry, Constant) and isinstance(entry.value, Formula):
                values[name] = entry.value
            elif isinstance(entry, Definition) and not entry.parameters:
                with suppress(ResolutionError):
                    record = Record(self.scope, dialect)
                    values[name] = resolve_alone(record, entry.piece, entry.body, "unknown").formula
        return values

    def __getitem__(self, name: str) -> Meaning:
        match self.scope[name]:
            case Family(domain, role, indices):
                each = f", for each index in {' and '.join(map(listed, indices))}" * bool(indices)
                summary = f"{(role or 'variable').title()}: {_described(domain)}{each}"
                return Meaning(
                    "variable",
                    summary,
                    domain.values if domain else (),
                    indices=tuple([value for index in indices for value in _names(index)]),
                    boolean=domain is None,
                )
            case Constant(Formula() as value):
                return Meaning("constant", f"Constant: {show(value)}")
            case Constant(elements) if not isinstance(elements, Formula):
                return Meaning("set", f"Set: {listed(elements)}")
            case Definition(piece, parameters, body):
                text = " ".join(piece.source[body.start : body.end][:1000].split())
                return Meaning("definition", f"Defined as {text}", parameters=parameters)
            case SetValue(owners):
                return Meaning("value", f"Value of {', '.join(owners) or 'a set'}")
            case Function():
                return Meaning("function", "Function: nothing is known of it but its name")
            case Real():
                return Meaning("variable", "A real number, since it is used as a number")
        return Meaning("variable", "Its declaration has an error")


def _names(elements: Elements) -> list[str]:
    return [] if isinstance(elements, range) else [one for one in elements if isinstance(one, str)]


def _described(domain: Domain | None) -> str:
    if domain is None:
        return "true or false"
    if domain.kind == "set":
        return f"one of {listed(domain.values)}"
    if domain.low is not None:
        return f"a whole number from {domain.low} to {domain.high}"
    return "a whole number" if domain.kind == "int" else "a real number"
