"""The declarations that would make `gear = park` and the like mean what they seem to."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.parser.piece import FormulaPiece

_SIGNS = ("=", "==", "!=", "≠")


class Comparand(NamedTuple):
    text: str
    """As written, without any index."""
    name: str = ""
    """Empty for a number, `true` or `false`."""
    indices: tuple[str, ...] = ()
    """Each as written, or in place of a quantified name `in` and its set."""


class Equation(NamedTuple):
    left: Comparand
    right: Comparand
    sign: Span | None = None


def equations_in(piece: FormulaPiece) -> Iterator[Equation]:
    """Each `a = b` and `a != b` between plain names or constants, also from `in {...}`."""
    lexemes = piece.lexemes
    for at in range(3 if piece.declares else 1, len(lexemes) - 1):
        sign = lexemes[at]
        if (sign.text not in _SIGNS and sign.terminal != "IN") or not (
            left := _ending(piece, at - 1)
        ):
            continue
        if sign.text in _SIGNS and (right := _beginning(piece, at + 1)):
            yield Equation(left, right, piece.span_of(at))
        elif sign.compares and lexemes[at + 1].text == "{":
            listed = takewhile(lambda one: one.text != "}", lexemes[at + 2 :])
            yield from (Equation(left, Comparand(v.text, v.name)) for v in listed if v.text != ",")


def _ending(piece: FormulaPiece, last: int) -> Comparand | None:
    first = last
    if piece.lexemes[last].text == "]":
        while first > 1 and piece.lexemes[first].text != "[":
            first -= 1
        first -= 1
    return _beginning(piece, max(first, 0))


def _beginning(piece: FormulaPiece, first: int) -> Comparand | None:
    lexemes = piece.lexemes
    word = lexemes[first]
    if word.terminal not in ("NAME", "LITERAL") or word.kind == "parameter":
        return None
    indices: list[str] = []
    at = first + 1
    while at + 2 < len(lexemes) and lexemes[at].text == ("," if indices else "["):
        indices.append(_index(piece, at + 1))
        at += 2
    return Comparand(word.text, word.name, tuple(indices))


def _index(piece: FormulaPiece, at: int) -> str:
    binder = piece.binders.get(piece.starts[at])
    if binder is None:
        return piece.lexemes[at].text
    return "in " + piece.source[binder:].partition(" in ")[2].partition(":")[0].strip()


def declarations(
    equations: Iterable[Equation], known: Container[str], booleans: Container[str]
) -> list[str] | None:
    """None if no types would do. `booleans` are the names that are also used as formulas."""
    pairs = [
        pair[:2] for pair in equations if pair[0].name not in known and pair[1].name not in known
    ]
    partners: defaultdict[str, dict[str, Comparand]] = defaultdict(dict)
    for left, right in pairs:
        partners[left.text][right.text], partners[right.text][left.text] = right, left
    variables: dict[str, list[Comparand]] = {}
    for left, right in pairs:
        swapped = not left.name or (
            right.name and len(partners[right.text]) > len(partners[left.text]) == 1
        )
        for side in (right if swapped else left, *[s for s in (left, right) if s.indices]):
            if side.name:
                variables.setdefault(side.text, []).append(side)
    lines = []
    done: set[str] = set()
    for name in variables:
        if name in done:
            continue
        group, values = [variables[name][0]], {}
        done.add(name)
        for member in group:
            for other in partners[member.text].values():
                if other.text not in variables:
                    values[other.text] = other
                elif other.text not in done:
                    done.add(other.text)
                    group.append(other)
        typed = _typed(group, list(values.values()), booleans)
        if typed is None:
            return None
        names = [_with_indices(variables.get(side.text, [side])) for side in typed[0]]
        lines.append(f"@var {', '.join(names)}: {typed[1]}")
    return lines


def _typed(
    group: list[Comparand], values: list[Comparand], booleans: Container[str]
) -> tuple[list[Comparand], str] | None:
    """The variables among those that are compared with each other, and their type."""
    names = [value for value in values if value.name]
    constants = {value.text.lower() for value in values if not value.name}
    truths = constants <= {"true", "false"}
    if any(side.name in booleans for side in group) or (constants and truths) or not values:
        return ([*group, *names], "bool") if truths else None
    if constants:
        return ([*group, *names], "0..1") if constants <= {"0", "1"} else None
    words = [value.text for value in names]
    if len(words) == 1:  # The variable could never have another value.
        words.append("rest" if words == ["other"] else "other")
    return group, f"{{{', '.join(words)}}}"


def _with_indices(uses: Sequence[Comparand]) -> str:
    sets = []
    for column in zip(*[use.indices for use in uses if use.indices], strict=False):
        over = [index.removeprefix("in ") for index in column if index.startswith("in ")]
        sets.append(over[0] if over else f"{{{', '.join(dict.fromkeys(column))}}}")
    return f"{uses[0].text}[{', '.join(sets)}]" if sets else uses[0].text
