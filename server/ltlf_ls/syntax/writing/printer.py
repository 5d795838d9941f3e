"""Formulas as text that this package reads back, in a given dialect, as the same formula."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.syntax.formats.dialects import DEFAULT, Dialect
from ltlf_ls.syntax.names import is_identifier
from ltlf_ls.syntax.parser.lexicon import Lexicon

Layout = Callable[[Formula], Sequence[Formula | str]]


def quote_atom(name: str, dialect: Dialect = DEFAULT) -> str:
    """The name, in quotes if it needs them. Raises `ValueError` if no atom can have it."""
    if not name or "\n" in name or "\r" in name:
        raise ValueError("An atom's name cannot be empty or hold a line break.")
    if is_identifier(name, dialect.digits) and Lexicon(dialect)[name].kind == "atom":
        return name
    left, right = next(pair for pair in ('""', "''", "“”") if pair[1] not in name or pair == "“”")
    return left + name + right


def spell(op: Op, dialect: Dialect = DEFAULT, bounds: tuple[int, int] | None = None) -> str:
    if op is Op.NEXT and dialect.weak_next:
        return f"X[{bounds[0] if bounds else ''}!]"
    if op is Op.LAST and "last" not in dialect.spellings:
        return "WX false"
    if op in (Op.TRUE, Op.FALSE) and dialect.name == "black":
        return op.value.title()
    if bounds is None:
        return op.value
    if op in (Op.NEXT, Op.WEAK_NEXT):
        return f"{op}[{bounds[0]}]"
    return f"{op}[{bounds[0]}..{bounds[1]}{'!' if op is Op.EVENTUALLY and dialect.glued else ''}]"


def show(formula: Formula, dialect: Dialect = DEFAULT) -> str:
    """Every binary operator inside another gets parentheses, so no reader needs a table."""
    return "".join(unroll(formula, plain_layout(dialect)))


def plain_layout(dialect: Dialect) -> Layout:
    def layout(node: Formula) -> list[Formula | str]:
        if node.op is Op.ATOM:
            return [quote_atom(node.name, dialect)]
        if node.op is Op.TEMPLATE:
            count = node.bounds[0] if node.bounds and node.bounds[0] != 1 else ""
            return [f"{node.name}{count}(", *between(", ", [[arg] for arg in node.args]), ")"]
        word = spell(node.op, dialect, node.bounds)
        operands = [_operand(arg) for arg in node.args]
        if len(operands) > 1:
            return between(f" {word} ", operands)
        if not operands:
            return [word]
        if node.op in (Op.AND, Op.OR):
            return operands[0]
        return [word if node.op is Op.NOT or len(operands[0]) > 1 else f"{word} ", *operands[0]]

    return layout


def _operand(node: Formula) -> list[Formula | str]:
    return ["(", node, ")"] if len(node.args) > 1 and node.op is not Op.TEMPLATE else [node]


def between(separator: str, groups: Sequence[Sequence[Formula | str]]) -> list[Formula | str]:
    return [item for group in groups for item in (separator, *group)][1:]


def unroll(root: Formula, layout: Layout) -> Iterator[str]:
    """The text of `root`, bit by bit. `layout` gives one node's own text and its arguments."""
    layouts: dict[Formula, Sequence[Formula | str]] = {}
    stack: list[Formula | str] = [root]
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            yield item
        else:
            if item not in layouts:
                layouts[item] = layout(item)[::-1]
            stack += layouts[item]
