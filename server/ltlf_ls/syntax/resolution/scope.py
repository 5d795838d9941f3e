"""What the names of a file stand for. Entries compare by value, so an edit's reach can be told."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ltlf_ls.logic.formula import Domain, Formula
from ltlf_ls.syntax.model import Role
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.pieces import Tree

Element = Fraction | int | str
Elements = Sequence[Element]
"""Of a set. A range stays a `range`, however large."""


@dataclass(frozen=True)
class Family:
    """A declared variable, or one for each combination of `indices`."""

    domain: Domain | None
    role: Role | None
    indices: tuple[Elements, ...] = ()


@dataclass(frozen=True)
class Constant:
    value: Formula | Elements


@dataclass(frozen=True)
class Definition:
    piece: FormulaPiece
    parameters: tuple[str, ...]
    body: Tree


@dataclass(frozen=True)
class SetValue:
    owners: tuple[str, ...]
    """The variables that can have it."""


@dataclass(frozen=True)
class Function:
    """Real-valued, and known only by its name."""


@dataclass(frozen=True)
class Real:
    """Not declared, but used as a number."""


@dataclass(frozen=True)
class Broken:
    """Its declaration has an error, so statements that use it are left out without another."""


Entry = Family | Constant | Definition | SetValue | Function | Real | Broken
Scope = Mapping[str, Entry]


def indexed_name(name: str, indices: Elements) -> str:
    return f"{name}[{','.join(map(str, indices))}]" if indices else name
