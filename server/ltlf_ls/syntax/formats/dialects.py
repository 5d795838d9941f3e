"""What the same text means to each tool. docs/dialects.md names the grammars behind the rows."""

from __future__ import annotations

from typing import Literal, NamedTuple

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.names import shown

# "flat" is one formula with many arguments; "equal" says that all operands have the same value.
Grouping = Literal["left", "right", "flat", "equal"]
Level = tuple[Grouping, tuple[Op, ...]]


class Dialect(NamedTuple):
    """A dialect accepts more than its tool does, but never with another meaning."""

    name: str
    levels: tuple[Level, ...]
    """The binary operators, loosest first."""
    spellings: dict[str, Op]
    """Operators and constants, all but the bare `X`. Any other word is an atom."""
    any_case: tuple[str, ...] = ("true", "false")
    weak_next: bool = False
    bare_next: tuple[str, ...] = ("X",)
    glued: bool = False
    """`Fa` is `F a`."""
    braces: bool = False
    """`{any text}` is an atom."""
    digits: bool = False
    """An atom may begin with a digit."""
    mltl_bounds: bool = False
    """`a U[2,3] b` asks for `a` only from step 2, and `F[3]` is `F[0,3]`."""
    at_last_step: bool = False
    """Conjuncts are read at the last step, and `start` is true at the first."""
    doubts: tuple[tuple[str, str], ...] = ()
    """Patterns of words that the tool may read otherwise, each with a warning: `{}` is the word."""


def _spellings(rows: dict[Op, str]) -> dict[str, Op]:
    return {spelling: op for op, row in rows.items() for spelling in row.split()}


def _without(spellings: dict[str, Op], *atoms: str) -> dict[str, Op]:
    return {spelling: op for spelling, op in spellings.items() if spelling not in atoms}


COMMON = _spellings(
    {
        Op.TRUE: "true 1 ⊤",
        Op.FALSE: "false 0 ⊥",
        Op.LAST: "last",
        Op.IFF: "<-> <=> = ↔ ⇔ ⟷ ⟺ <-->",
        Op.IMPLIES: "-> => → ⇒ ⟶ ⟹ -->",
        Op.OR: r"| || \/ ∨ ∪",
        Op.XOR: "xor ^ ⊕",
        Op.AND: "& && /\\ ∧ ∩",
        Op.UNTIL: "U",
        Op.WEAK_UNTIL: "W",
        Op.RELEASE: "R V",
        Op.STRONG_RELEASE: "M",
        Op.NOT: "! ~ ¬",
        Op.NEXT: "○ ◯ Ⓧ",
        Op.WEAK_NEXT: "WX wX",
        Op.EVENTUALLY: "F <> ◇ ◊ ⋄ ♢",
        Op.ALWAYS: "G [] □ ◻",
    }
)
PAST = _spellings(
    {
        Op.YESTERDAY: "Y",
        Op.WEAK_YESTERDAY: "Z WY",
        Op.ONCE: "O",
        Op.HISTORICALLY: "H",
        Op.SINCE: "S",
        Op.TRIGGERED: "T",
    }
)

_IFF, _IMPLIES = (Op.IFF,), (Op.IMPLIES,)
_U, _W, _R, _M = (Op.UNTIL,), (Op.WEAK_UNTIL,), (Op.RELEASE,), (Op.STRONG_RELEASE,)
_TEMPORAL = (*_U, *_W, *_R, *_M, Op.SINCE, Op.TRIGGERED)
_BOOLEAN: tuple[Level, ...] = (("flat", (Op.OR,)), ("left", (Op.XOR,)), ("flat", (Op.AND,)))

DEFAULT = Dialect(
    "default",
    (("right", _IFF), ("right", _IMPLIES), *_BOOLEAN, ("right", _TEMPORAL)),
    {**COMMON, **PAST, "N": Op.WEAK_NEXT},
)

DIALECTS: dict[str, Dialect] = {
    dialect.name: dialect
    for dialect in (
        DEFAULT,
        Dialect(
            "mus2muc",
            (*DEFAULT.levels[:-1], ("right", _U), ("right", _W), ("right", _R), ("right", _M)),
            {**_without(COMMON, "1", "0"), "end": Op.LAST},
            any_case=("true", "false", "last", "end"),
            digits=True,
            doubts=(
                (
                    "V",
                    "`V` is read as release, but one of mus2muc's two grammars reads it as or."
                    " Write `R` or `|`.",
                ),
                (
                    r"([FGX]|[wW]X)[0-9_].*",
                    "{} is read as one atom, but mus2muc takes its start for an operator."
                    " Quote it, or add a space.",
                ),
            ),
        ),
        Dialect(
            "aaltaf",
            (
                ("left", _IFF),
                ("left", _IMPLIES),
                *_BOOLEAN,
                ("left", _R + _M),
                ("left", _U),
                ("left", _W),
            ),
            {**_without(COMMON, "last"), "N": Op.WEAK_NEXT},
        ),
        Dialect(
            "black",
            (*_BOOLEAN, ("left", _IMPLIES + _IFF), ("left", _TEMPORAL)),
            {
                **_without(COMMON, "last", "="),
                **PAST,
                "NOT": Op.NOT,
                "AND": Op.AND,
                "OR": Op.OR,
                "THEN": Op.IMPLIES,
                "IFF": Op.IFF,
            },
            braces=True,
            doubts=(
                (
                    "(?!True|False)(?i:true|false)",
                    "{} is read as a constant, but to BLACK it is an atom."
                    " Write `True` or `False`.",
                ),
            ),
        ),
        Dialect(
            "ltlf2dfa",
            (
                ("equal", _IFF),
                ("left", _IMPLIES),
                *_BOOLEAN,
                ("right", _U + _W),
                ("right", _R + _M),
            ),
            COMMON,
            any_case=("true", "false", "last"),
        ),
        Dialect(
            "spot",
            (("right", _IMPLIES + _IFF), *_BOOLEAN, ("right", _TEMPORAL)),
            {**_without(COMMON, "last", "○", "◯", "="), "+": Op.OR, "*": Op.AND},
            weak_next=True,
            bare_next=("X", "○", "◯"),
            glued=True,
        ),
        Dialect(
            "lydia",
            (("left", _IFF), ("right", _IMPLIES), ("left", _U + _W), ("left", _R + _M), *_BOOLEAN),
            COMMON,
            weak_next=True,
        ),
        Dialect(
            "mltl",
            (("left", _IMPLIES + _IFF), *_BOOLEAN, ("left", _TEMPORAL)),
            {**COMMON, **PAST},
            mltl_bounds=True,
        ),
        Dialect(
            "ppltl",
            (("equal", _IFF), ("left", _IMPLIES), *_BOOLEAN, ("right", _TEMPORAL)),
            {**COMMON, **PAST, "P": Op.TRIGGERED, ">>": Op.IMPLIES, "tt": Op.TRUE, "ff": Op.FALSE},
            at_last_step=True,
            doubts=(
                (
                    "W?X|[FGUWRM]",
                    "{} looks ahead, but in ppltl a formula is read at the last step."
                    " Use a past operator, or another dialect.",
                ),
                (
                    "first",
                    "{} is read as an atom, but pylogics has a constant of that name."
                    " Write `start` for the first step, or quote it.",
                ),
            ),
        ),
    )
}

DEFAULT_WITH_WEAK_NEXT = DEFAULT._replace(weak_next=True)
"""What a file that names no dialect and uses `X[!]` is read in."""


def unknown_dialect(name: str) -> str:
    return f"Unknown dialect {shown(name)}. The dialects are {', '.join(DIALECTS)}."


def find_dialect(name: str) -> Dialect:
    if name not in DIALECTS:
        raise ValueError(unknown_dialect(name))
    return DIALECTS[name]
