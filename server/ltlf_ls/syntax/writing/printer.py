"""Formulas as text that reads back as the same formula, given the dialect and the declarations."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from ltlf_ls.logic.formula import Bounds, Domain, Formula, Op
from ltlf_ls.logic.terms import COMPARISONS, TERMS, value_of
from ltlf_ls.syntax.formats.dialects import DEFAULT, Dialect
from ltlf_ls.syntax.names import is_identifier
from ltlf_ls.syntax.parser.lexicon import Lexicon

Items = list[Formula | str]
Layout = Callable[[Formula], Sequence[Formula | str]]
"""Gives one node's own text, with its arguments in their places."""

_COUNTED = (Op.NEXT, Op.WEAK_NEXT, Op.YESTERDAY, Op.WEAK_YESTERDAY)
_CALLS = frozenset(
    [Op.TEMPLATE, Op.ROSE, Op.FELL, Op.EXACTLY_ONE, Op.AT_MOST_ONE, Op.CONDITIONED]
) | {Op.ABS, Op.MIN, Op.MAX, Op.PREV, Op.FUNCTION}
_KEYWORDS = frozenset(["in", "if", "then", "else", "forall", "exists"])
_INDEXED = re.compile(r"([^\[\]]+)\[([^\[\]]+)\]")

MEANWHILE = {
    Op.UNTIL: (Op.AND, Op.ALWAYS),
    Op.RELEASE: (Op.OR, Op.EVENTUALLY),
    Op.SINCE: (Op.AND, Op.HISTORICALLY),
    Op.TRIGGERED: (Op.OR, Op.ONCE),
}
"""How each says what its left operand does before its window: `G[0..1] a &` for `a U[2..3] b`."""

# How tightly a term holds together.
_CHOICE, _SUM, _PRODUCT, _SIGNED, _WHOLE = range(5)
_BINDING = {
    Op.IF: _CHOICE,
    Op.ADD: _SUM,
    Op.SUBTRACT: _SUM,
    Op.MULTIPLY: _PRODUCT,
    Op.DIVIDE: _PRODUCT,
    Op.NEGATE: _SIGNED,
}


def quote_atom(name: str, dialect: Dialect = DEFAULT) -> str:
    """The name, in quotes if it needs them. Raises `ValueError` if no atom can have it."""
    if not name or "\n" in name or "\r" in name:
        raise ValueError("An atom's name cannot be empty or hold a line break.")
    if _is_plain(name, dialect):
        return name
    left, right = next(pair for pair in ('""', "''", "“”") if pair[1] not in name or pair == "“”")
    return left + name + right


def _is_plain(name: str, dialect: Dialect) -> bool:
    return is_identifier(name, dialect.digits) and Lexicon(dialect)[name].kind == "atom"


def show_name(name: str, dialect: Dialect = DEFAULT) -> str:
    """An atom, a variable or a set's value. Unlike `quote_atom`, it leaves `at[r1]` bare."""
    if name in _KEYWORDS:
        return f'"{name}"'
    if found := _INDEXED.fullmatch(name):
        words = [found[1], *[index.strip() for index in found[2].split(",")]]
        numbers = [word for word in words[1:] if re.fullmatch("-?[1-9][0-9]*|0", word)]
        if all(word in numbers or _is_plain(word, dialect) for word in words):
            return name
    return quote_atom(name, dialect)


def show_number(value: Fraction) -> str:
    """`3`, `-0.25` or `1/3`: exact, and a decimal wherever there is a short one."""
    for places in range(30):
        scaled = abs(value) * 10**places
        if scaled.denominator == 1:
            whole, rest = divmod(scaled.numerator, 10**places)
            return f"{'-' * (value < 0)}{whole}" + (f".{rest:0{places}}" if places else "")
    return str(value)


def show_domain(domain: Domain | None, dialect: Dialect = DEFAULT) -> str:
    """A type as a declaration has it. That has no place for a real's ends, or for a single end."""
    if domain is None:
        return "bool"
    if domain.kind == "set":
        return "{" + ", ".join([show_name(value, dialect) for value in domain.values]) + "}"
    ranged = domain.kind == "int" and domain.low is not None and domain.high is not None
    return f"{domain.low}..{domain.high}" if ranged else domain.kind


def spell(op: Op, dialect: Dialect = DEFAULT, bounds: Bounds | None = None) -> str:
    if op is Op.NEXT and dialect.weak_next:
        return f"X[{bounds[0] if bounds else ''}!]"
    if op is Op.LAST and "last" not in dialect.spellings:
        return "WX false"
    if op in (Op.TRUE, Op.FALSE) and dialect.name == "black":
        return op.value.title()
    if op is Op.WEAK_YESTERDAY and dialect.at_last_step and not bounds:
        return "WY"
    if bounds is None:
        return "-" if op is Op.NEGATE else op.value
    first, last = bounds
    if op in _COUNTED:
        return f"{op}[{first}]"
    if dialect.mltl_bounds and last is not None:
        return f"{op}[{first},{last}]"
    strong = "!" if op is Op.EVENTUALLY and dialect.glued else ""
    return f"{op}[{first}..{'' if last is None else last}{strong}]"


def show(formula: Formula, dialect: Dialect = DEFAULT) -> str:
    """A formula or a term.

    Every logical or temporal binary operator inside another gets parentheses, so no reader needs
    a table. Comparisons and arithmetic get only those that school would give them.
    """
    return "".join(unroll(formula, plain_layout(dialect)))


def plain_layout(dialect: Dialect) -> Layout:
    def layout(node: Formula) -> Items:
        if node.op is Op.ATOM and node.name in _KEYWORDS:
            return [quote_atom(node.name, dialect)]  # Where a formula is due, it is no keyword.
        if node.op in (Op.ATOM, Op.VARIABLE, Op.SYMBOL):
            return [show_name(node.name, dialect)]
        if node.op in _CALLS:
            count = node.bounds[0] if node.bounds and node.bounds[0] != 1 else ""
            return [f"{node.name or node.op}{count}(", *_listed(node.args), ")"]
        if node.op in TERMS or node.op in COMPARISONS:
            return _arithmetic(node)
        if dialect.mltl_bounds and len(node.args) == 2 and node.bounds and node.bounds[0]:
            return _from_now(node, node.bounds[0], dialect)
        return _logical(node, spell(node.op, dialect, node.bounds))

    return layout


def _logical(node: Formula, word: str) -> Items:
    if len(node.args) > 1:
        return between(f" {word} ", [_grouped(arg, _is_infix(arg)) for arg in node.args])
    if not node.args:
        return [word]
    operand = node.args[0]
    if node.op in (Op.AND, Op.OR):
        return _grouped(operand, _is_infix(operand))
    if _is_infix(operand) or operand.op in COMPARISONS:
        return [word, "(", operand, ")"]
    return [word if node.op is Op.NOT else f"{word} ", operand]


def _from_now(node: Formula, first: int, dialect: Dialect) -> Items:
    """MLTL asks for the left operand only from the window's start, so add the steps before."""
    join, over = MEANWHILE[node.op]
    before: Items = [spell(over, dialect, (0, first - 1)), "(", node.args[0], f") {join} ("]
    return [*before, *_logical(node, spell(node.op, dialect, node.bounds)), ")"]


def _is_infix(node: Formula) -> bool:
    return len(node.args) > 1 and node.op not in _CALLS and node.op not in COMPARISONS


def _arithmetic(node: Formula) -> Items:
    match node.op:
        case Op.NUMBER:
            return [show_number(value_of(node))]
        case Op.NEGATE:
            return ["-", *_term(node.args[0], _WHOLE)]
        case Op.MEMBER:
            return [*_term(node.args[0], _SUM), " in {", *_listed(node.args[1:]), "}"]
        case Op.IF:
            condition, then, otherwise = node.args
            unclear = _is_infix(condition) or condition.name in _KEYWORDS
            test = _grouped(condition, unclear)
            return ["if ", *test, " then ", *_term(then, _SUM), " else ", otherwise]
    binding = _BINDING.get(node.op)
    first, others = (_SUM, _SUM) if binding is None else (binding, binding + 1)
    operands = [_term(node.args[0], first), *[_term(arg, others) for arg in node.args[1:]]]
    return between(f" {node.op} ", operands)


def _term(node: Formula, needed: int) -> Items:
    binding = _BINDING.get(node.op, _WHOLE)
    if node.op is Op.NUMBER:
        text = show_number(value_of(node))
        binding = _PRODUCT if "/" in text else _SIGNED if "-" in text else _WHOLE
    return _grouped(node, binding < needed)


def _grouped(node: Formula, parentheses: bool) -> Items:
    return ["(", node, ")"] if parentheses else [node]


def _listed(nodes: Sequence[Formula]) -> Items:
    return between(", ", [[node] for node in nodes])


def between(separator: str, groups: Sequence[Sequence[Formula | str]]) -> Items:
    return [item for group in groups for item in (separator, *group)][1:]


def unroll(root: Formula, layout: Layout) -> Iterator[str]:
    """The text of `root`, bit by bit."""
    layouts: dict[Formula, Sequence[Formula | str]] = {}
    stack: Items = [root]
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            yield item
        else:
            if item not in layouts:
                layouts[item] = layout(item)[::-1]
            stack += layouts[item]
