"""Warnings for text that other tools read differently, in a file that names no dialect."""

from __future__ import annotations

from collections.abc import Container
from typing import TYPE_CHECKING

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span, insertion
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.pieces import Tree

if TYPE_CHECKING:
    from ltlf_ls.syntax.parser.statement import FormulaPiece

WEAK_NEXT = (
    "This file uses `X[!]`, so a bare `X` is read as weak, as Spot and Lydia do: it is true at"
    " the last step. `@dialect default` makes it strong."
)


def chain_warning(piece: FormulaPiece, operands: list[Tree], operators: list[int]) -> Notice | None:
    first, second = (piece.lexemes[index] for index in operators[:2])
    if first.op is Op.XOR:  # Every grouping means the same.
        return None
    start, end, extra = operands[0].outer_start, operands[-1].outer_end, len(operators) - 1
    right = f"a {first.text} (b {second.text} c)"
    left = f"(a {first.text} b) {second.text} c"
    as_read = [insertion(operand.outer_start, "(") for operand in operands[1:-1]]
    as_others = [insertion(operand.outer_end, ")") for operand in operands[1:-1]]
    return Notice(
        "warning",
        "ambiguous-chain",
        Span(start, end),
        f"This chain is read as `{right}`, but other tools group it differently."
        " Add parentheses or name a dialect.",
        (
            Fix(f"Add parentheses as it is read: {right}", (*as_read, insertion(end, ")" * extra))),
            Fix(f"Group to the left instead: {left}", (insertion(start, "(" * extra), *as_others)),
        ),
    )


def looks_glued(name: str) -> bool:
    """Whether Spot would split this atom."""
    return name[0] in "FGX" and name[1:2].isidentifier()


def glued_operators(name: str, atoms: Container[str]) -> int:
    """How many leading letters of a name that looks glued were probably meant as operators."""
    count = min(len(name) - len(name.lstrip("FGX")), 8)
    for length in range(count, 0, -1):
        if name[length:] in atoms and name[length].isidentifier():
            return length
    return count if count > 1 and name[count].islower() else 0


def glued_warning(name: str, count: int, span: Span) -> Notice:
    from ltlf_ls.syntax.writing.printer import quote_atom

    apart = " ".join([*name[:count], quote_atom(name[count:])])
    return Notice(
        "warning",
        "glued-atom",
        span,
        f"{shown(name)} is read as one atom, but Spot reads it as {shown(apart)}.",
        (
            Fix(f"Change to {apart}", (Edit(span, apart),)),
            Fix("Quote it to keep it one atom", (Edit(span, f'"{name}"'),)),
        ),
    )
