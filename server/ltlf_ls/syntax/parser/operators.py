"""Trees for prefix and binary operators, and the grouping of a chain by the dialect's levels."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from ltlf_ls.logic.formula import LAST, TRUE, Bounds, Op, make
from ltlf_ls.syntax.limits import MAX_DEPTH
from ltlf_ls.syntax.model import ReadError
from ltlf_ls.syntax.parser.forms import Form, Word, too_deep
from ltlf_ls.syntax.pieces import Tree

# An operand, then for each further one the operator before it and the operand.
Chain = Sequence[Any]

_NEVER_DOUBTED = (Op.AND, Op.IMPLIES)  # Every tool agrees on what binds tighter than these.
_NUMERIC = ("comparison", "member", "arithmetic")
_STEPS = {
    Op.UNTIL: Op.NEXT,
    Op.RELEASE: Op.WEAK_NEXT,
    Op.SINCE: Op.YESTERDAY,
    Op.TRIGGERED: Op.WEAK_YESTERDAY,
}


def prefix(parts: Chain) -> Tree:
    word, operand = parts
    lexeme, start = word.lexeme, word.start
    height = operand.height + (lexeme.steps or 1)
    if height > MAX_DEPTH:
        raise too_deep(start, operand.outer_end)
    if lexeme.window:
        return Form("bounded", lexeme, (start, operand.outer_end), (operand,), word.span)
    tree = Tree(
        make(lexeme.op, operand.formula, bounds=lexeme.bounds),
        start,
        operand.outer_end,
        (operand,),
        (start, start + lexeme.size),
        height,
    )
    tree.bare_next = lexeme.bare_next
    if lexeme.strong_window:
        exists = make(Op.NEXT, TRUE, bounds=(lexeme.steps, lexeme.steps))
        return tree.within(make(Op.AND, tree.formula, exists), (0,))
    return tree


def binary(left: Tree, word: Word, right: Tree) -> Tree:
    lexeme: Any = word.lexeme
    start = word.start
    if lexeme.text == "^":
        _refuse_power(left, word, right)
    if lexeme.window:
        return Form(
            "bounded", lexeme, (left.outer_start, right.outer_end), (left, right), word.span
        )
    tree = Tree(
        make(lexeme.op, left.formula, right.formula, bounds=lexeme.bounds),
        left.outer_start,
        right.outer_end,
        (left, right),
        (start, start + lexeme.size),
        (left.height if left.height > right.height else right.height) + (lexeme.steps or 1),
    )
    if lexeme.op not in _NEVER_DOUBTED:
        word.statement.mixed.append(tree)
    if lexeme.bounds and word.statement.dialect.mltl_bounds:
        return from_lower_bound(tree, lexeme.bounds)
    return tree


def _refuse_power(left: Tree, word: Word, right: Tree) -> None:
    """`x^2 < 9` would be `x xor (2 < 9)`."""
    statement, span = word.statement, word.span
    following = statement.lexemes[bisect_left(statement.starts, span.end)]
    tight = left.outer_end == span.start and span.end == right.outer_start
    bare = [side for side in (left, right) if side.start == side.outer_start]
    in_term = any(isinstance(side, Form) and side.kind in _NUMERIC for side in bare)
    if following.kind == "number" or (tight and in_term):
        message = "`^` is xor, not a power. Write `x * x` for a square, or `xor` between formulas."
        raise ReadError(span, message)


def from_lower_bound(tree: Tree, bounds: Bounds) -> Tree:
    """In MLTL, `a U[2,3] b` asks nothing of the steps before 2: it is `X[2](a U[0..1] b)`."""
    (low, high), op = bounds, tree.formula.op
    if not low:
        return tree
    tree.formula = make(op, *tree.formula.args, bounds=(0, None if high is None else high - low))
    return tree.within(make(_STEPS[op], tree.formula, bounds=(low, low)), (0,))


def at_last_step(tree: Tree) -> Tree:
    return tree.within(make(Op.EVENTUALLY, make(Op.AND, LAST, tree.formula)), (0, 1))


def grouped(chain: Chain) -> Tree:
    if len(chain) == 3:
        return binary(*chain)
    tree: Tree = chain[0]
    pending: list[tuple[int, list[Tree], list[Word]]] = []
    for word, operand in zip(chain[1::2], chain[2::2], strict=True):
        level = word.lexeme.level
        while pending and pending[-1][0] > level:
            tree = _close(*pending.pop()[1:], tree)
        if not pending or pending[-1][0] < level:
            pending.append((level, [], []))
        pending[-1][1].append(tree)
        pending[-1][2].append(word)
        tree = operand
    while pending:
        tree = _close(*pending.pop()[1:], tree)
    return tree


def _close(operands: list[Tree], operators: list[Word], last: Tree) -> Tree:
    if len(operators) == 1:
        return binary(operands[0], operators[0], last)
    grouping = operators[0].lexeme.grouping
    operands.append(last)
    if grouping in ("flat", "equal"):
        return _flat(operands, operators)
    operators[0].statement.chains.append((operands, operators))
    if grouping == "right":
        for word, operand in zip(operators[::-1], operands[-2::-1], strict=True):
            last = binary(operand, word, last)
        return last
    tree = operands[0]
    for word, operand in zip(operators, operands[1:], strict=True):
        tree = binary(tree, word, operand)
    return tree


def _flat(operands: Sequence[Tree], operators: Sequence[Word]) -> Tree:
    op, formulas = operators[0].op, [operand.formula for operand in operands]
    if op is Op.IFF:  # ltlf2dfa's "all are equal"
        formula = make(Op.AND, *[make(op, *pair) for pair in pairwise(formulas)])
    else:
        formula = make(op, *formulas)
    spans = [offset for word in operators for offset in word.span]
    height = max([operand.height for operand in operands]) + 1
    tree = Tree(formula, operands[0].outer_start, operands[-1].outer_end, operands, spans, height)
    tree.written = op
    if op is Op.OR:
        operators[0].statement.mixed.append(tree)
    return tree
