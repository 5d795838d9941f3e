"""Comparisons and terms in English: "mode is idle", "pressure is above 300"."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ltlf_ls.analysis.idioms import negation
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.terms import COMPARISONS, MIRRORED, value_of
from ltlf_ls.syntax.writing.printer import show, show_number


class Operand(NamedTuple):
    """A formula or a term that is still to be worded."""

    formula: Formula
    first: bool = False
    """It is read at the first step."""
    enclosed: bool = False
    """It needs parentheses."""


Phrase = str | Operand

_RELATIONS = {
    Op.EQUAL: "",
    Op.UNEQUAL: "not ",
    Op.LESS: "below ",
    Op.AT_MOST: "at most ",
    Op.GREATER: "above ",
    Op.AT_LEAST: "at least ",
}
_CONSTANTS = (Op.NUMBER, Op.SYMBOL)
_BINDING = {Op.ADD: 1, Op.SUBTRACT: 1, Op.MULTIPLY: 2, Op.DIVIDE: 2, Op.NEGATE: 3}
"""The higher, the tighter. A term in words has 0, and a name or a number 4."""


def comparison_parts(literal: Formula, verb: str) -> list[Phrase]:
    """For a comparison or its negation. `verb` stands for "is", and may be empty."""
    subject, complement = subject_and_complement(literal, verbless=not verb)
    return [subject, f" {verb} " if verb else " ", *complement]


def conditions_of(event: Formula) -> list[Formula]:
    """Of a Declare activity that is joined to a list of comparisons. Empty for anything else."""
    if event.op is not Op.AND or not event.args or event.args[0].op is not Op.ATOM:
        return []
    found = [c for arg in event.args[1:] for c in (arg.args if arg.op is Op.AND else [arg])]
    bare = [c.args[0] if c.op is Op.NOT else c for c in found]
    return found if all(condition.op in COMPARISONS for condition in bare) else []


def with_parts(conditions: Sequence[Formula]) -> list[Phrase]:
    """Gives " with sum above 100 and level at least 3"."""
    parts = [part for c in conditions for part in (" and ", *comparison_parts(c, ""))]
    return [" with ", *parts[1:]]


def subject_and_complement(
    literal: Formula, verbless: bool = False
) -> tuple[Operand, list[Phrase]]:
    """What goes before "is", and what after it."""
    if literal.op is Op.NOT:
        literal = negation(literal.args[0])
    node = literal.args[0] if literal.op is Op.NOT else literal
    op, (subject, *others) = node.op, node.args
    if op is not Op.MEMBER and subject.op in _CONSTANTS:
        op, subject, others = MIRRORED.get(op, op), others[0], [subject]
    equal = "equal to " * verbless
    if literal.op is Op.NOT:
        lead, joint = ("neither ", " nor ") if len(others) == 2 else ("none of ", " and ")
        return _side(subject), [lead, *_series(others, joint)]
    relation = _RELATIONS.get(op, "") + equal * (op in (Op.EQUAL, Op.UNEQUAL, Op.MEMBER))
    return _side(subject), [relation, *_series(others, " or ")]


def term_parts(node: Formula) -> list[Phrase]:
    args = node.args
    match node.op:
        case Op.NUMBER | Op.VARIABLE | Op.SYMBOL:
            return [show(node)]
        case Op.NEGATE:
            return ["-", _term(args[0], 4)]
        case Op.ABS:
            return ["the absolute value of ", _term(args[0], 4)]
        case Op.FLOOR:
            return [_term(args[0], 4), " rounded down"]
        case Op.MIN | Op.MAX:
            lead = "the least of " if node.op is Op.MIN else "the greatest of "
            return [lead, *_series(args, " and ")]
        case Op.PREV:
            previous: list[Phrase] = ["the previous value of ", _term(args[0], 4)]
            return [*previous, ", or ", _term(args[1], 1), " at the first step"]
        case Op.IF:
            plain = args[0].op is Op.ATOM or args[0].op in _RELATIONS
            condition = Operand(args[0], enclosed=not plain)
            return [_term(args[1], 1), " if ", condition, ", else ", _term(args[2], 1)]
        case Op.FUNCTION:
            return [f"{node.name}{' of ' * bool(args)}", *_series(args, " and ", 4)]
    binding = _BINDING[node.op]
    rest = [part for arg in args[1:] for part in (f" {node.op} ", _term(arg, binding + 1))]
    return [_term(args[0], binding), *rest]


def _side(node: Formula) -> Operand:
    return Operand(node) if node.op is Op.ABS else _term(node, 1)


def _term(node: Formula, needed: int) -> Operand:
    binding = _BINDING.get(node.op, 0 if node.args else 4)
    if node.op is Op.NUMBER and "/" in show_number(value_of(node)):
        binding = _BINDING[Op.DIVIDE]
    return Operand(node, enclosed=binding < needed)


def _series(terms: Sequence[Formula], joint: str, needed: int = 1) -> list[Phrase]:
    """Gives "a, b or c"."""
    parts: list[Phrase] = []
    for at, term in enumerate(terms):
        parts += [joint if at == len(terms) - 1 else ", ", _term(term, needed)]
    return parts[1:]
