"""Operators without parentheses that other tools group differently."""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span, insertion
from ltlf_ls.syntax.parser.forms import Statement, Word
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.pieces import Tree

_CODE = "ambiguous-chain"
# An operator, one that binds tighter here, and the tools in which it does not.
_RIVALS = {
    (Op.IFF, Op.IMPLIES): "SMV, Spin and Spot",
    (Op.OR, Op.XOR): "SMV and FRET",
}
_TEMPORAL = (Op.UNTIL, Op.WEAK_UNTIL, Op.RELEASE)


def warnings(piece: FormulaPiece, statement: Statement) -> Iterator[Notice]:
    for operands, operators in statement.chains:
        # Every grouping of `xor` means the same, and `=` has a warning of its own.
        if operators[0].op is not Op.XOR and all(word.lexeme.text != "=" for word in operators):
            yield _chain(operands, operators)
    for tree in () if piece.equations else statement.mixed:  # `=` has a warning of its own.
        for child in tree.children:
            if child.start != child.outer_start or not child.children:
                continue
            if tools := _RIVALS.get((tree.written, child.written)):  # type: ignore[arg-type]
                # `a xor b | c` is `(a xor b) | c` everywhere.
                if child is not tree.children[0] or child.written is not Op.XOR:
                    yield _rival(piece, tree, child, tools)
            elif (
                tree.written in _TEMPORAL and child is tree.children[0] and _is_spins(piece, child)
            ):
                yield _rival(piece, tree, child, "Spin")


def _is_spins(piece: FormulaPiece, tree: Tree) -> bool:
    while tree.written is Op.NOT and tree.children[0].start == tree.children[0].outer_start:
        [tree] = tree.children
    return tree.via is None and bool(tree.children) and _word(piece, tree) in ("[]", "<>")


def _word(piece: FormulaPiece, tree: Tree) -> str:
    return Span(*tree.operators[:2]).of(piece.source)


def _chain(operands: list[Tree], operators: list[Word]) -> Notice:
    first, second = (word.lexeme.text for word in operators[:2])
    start, end, extra = operands[0].outer_start, operands[-1].outer_end, len(operators) - 1
    right, left = f"a {first} (b {second} c)", f"(a {first} b) {second} c"
    as_read = [insertion(operand.outer_start, "(") for operand in operands[1:-1]]
    as_others = [insertion(operand.outer_end, ")") for operand in operands[1:-1]]
    return Notice(
        "warning",
        _CODE,
        Span(start, end),
        f"This chain is read as `{right}`, but other tools group it differently."
        " Add parentheses or name a dialect.",
        (
            Fix(f"Add parentheses as it is read: {right}", (*as_read, insertion(end, ")" * extra))),
            Fix(f"Group to the left instead: {left}", (insertion(start, "(" * extra), *as_others)),
        ),
    )


def _rival(piece: FormulaPiece, tree: Tree, child: Tree, tools: str) -> Notice:
    outer, inner = _word(piece, tree), _word(piece, child)
    if child is tree.children[0]:
        other = child.children[-1].outer_start, tree.children[-1].outer_end
    else:
        other = tree.children[0].outer_start, child.children[0].outer_end
    message = (
        f"Here `{inner}` binds tighter than `{outer}`, but not in {tools}."
        " Add parentheses or name a dialect."
    )
    fixes = (
        Fix(f"Add parentheses as it is read: `{inner}` first", _around(child.start, child.end)),
        Fix(f"Group `{outer}` first instead", _around(*other)),
    )
    return Notice("warning", _CODE, Span(tree.start, tree.end), message, fixes)


def _around(start: int, end: int) -> tuple[Edit, Edit]:
    return insertion(start, "("), insertion(end, ")")
