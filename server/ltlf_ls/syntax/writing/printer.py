"""Formulas as text that reads back as the same formula, given the dialect and the declarations."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from ltlf_ls.logic.formula import LAST, Bounds, Domain, Formula, Op, make
from ltlf_ls.logic.operators import PAST, STEPS
from ltlf_ls.logic.terms import COMPARISONS, TERMS, number, symbol, value_of, variables_in
from ltlf_ls.syntax.formats.dialects import DEFAULT, Dialect
from ltlf_ls.syntax.names import NUMBER, is_identifier
from ltlf_ls.syntax.parser.lexemes import BUILT_INS
from ltlf_ls.syntax.parser.lexicon import Lexicon

Items = list[Formula | str]
Layout = Callable[[Formula], Sequence[Formula | str]]
"""Gives one node's own text, with its arguments in their places."""

_CALLS = frozenset([*BUILT_INS.values(), Op.TEMPLATE, Op.CONDITIONED, Op.FUNCTION])
_KEYWORDS = frozenset(["in", "if", "then", "else", "forall", "exists"])
_NUMERAL = re.compile(r"-?[0-9]{1,1000}(/[1-9][0-9]{0,1000})?")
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
    if name in _KEYWORDS or re.fullmatch(NUMBER, name):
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


def show_domain(domain: Domain) -> str:
    """A type as a declaration has it. That has no place for a real's ends, or for a single end."""
    if domain.kind == "set":
        if _are_numbers(domain.values):
            return "{" + ", ".join([show_number(Fraction(value)) for value in domain.values]) + "}"
        return "{" + ", ".join([show_name(value) for value in domain.values]) + "}"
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
    if op in STEPS:
        return f"{op}[{first}]"
    if dialect.mltl_bounds and last is not None:
        return f"{op}[{first},{last}]"
    strong = "!" if op is Op.EVENTUALLY and dialect.glued else ""
    return f"{op}[{first}..{'' if last is None else last}{strong}]"


def verbatim(text: str) -> Formula:
    """Stands for a name or a call, and is printed as this text. It has no meaning."""
    return make(Op.TEMPLATE, name=text)


def show(
    formula: Formula, dialect: Dialect = DEFAULT, rename: Callable[[Formula], Formula] | None = None
) -> str:
    """A formula or a term. To show one to a file's author, use `Document.show`.

    Every logical or temporal binary operator inside another gets parentheses, so no reader needs
    a table. Comparisons and arithmetic get only those that school would give them.
    """
    layout = plain_layout(dialect, [formula])
    if dialect.at_last_step:
        formula = as_of_last_step(formula) or formula
    return "".join(unroll(rename(formula) if rename else formula, layout))


def as_of_last_step(formula: Formula) -> Formula | None:
    """The `f` of `F(last & f)`, which is how the pure past reads a conjunct `f`."""
    if formula.op is not Op.EVENTUALLY or formula.bounds:
        return None
    both = formula.args[0]
    matches = both.op is Op.AND and len(both.args) == 2 and both.args[0] is LAST
    return both.args[1] if matches else None


def can_spell(node: Formula, dialect: Dialect) -> bool:
    """Whether the dialect has a way to write this node's operator."""
    if node.op in PAST - STEPS:
        return node.op in dialect.spellings.values()
    if node.op in (Op.ADD, Op.MULTIPLY):
        return node.op.value not in dialect.spellings  # To Spot they are `|` and `&`.
    return node.op is not Op.CONDITIONED


def plain_layout(dialect: Dialect, roots: Sequence[Formula]) -> Layout:
    """For these formulas and their parts."""
    sets = [domain.values for domain in variables_in(roots).values()]
    names = {value for values in sets if not _are_numbers(values) for value in values}
    has_past = "Y" in dialect.spellings

    def layout(node: Formula) -> Items:
        if node.op is Op.TEMPLATE and not node.args:
            return [node.name]
        if node.op is Op.ATOM and node.name in _KEYWORDS:
            return [quote_atom(node.name, dialect)]  # Where a formula is due, it is no keyword.
        if node.op is Op.SYMBOL and node.name not in names and _are_numbers([node.name]):
            return [show_number(Fraction(node.name))]
        if node.op in (Op.ATOM, Op.VARIABLE, Op.SYMBOL):
            return [show_name(node.name, dialect)]
        if variable := _set_of_numbers(node):
            return [variable]
        if node.op in _CALLS:
            count = node.bounds[0] if node.bounds and node.bounds[0] != 1 else ""
            word = node.name or node.op
            if node.op is Op.TEMPLATE and dialect.at_last_step:  # `Succession` is `S uccession`.
                word = word.lower()
            return [f"{word}{count}(", *_listed(node.args), ")"]
        if node.op is Op.MEMBER and dialect.braces:  # There, `{1, 2}` is an atom.
            cases = [_arithmetic(make(Op.EQUAL, node.args[0], arg)) for arg in node.args[1:]]
            return ["(", *between(" | ", cases), ")"]
        if node.op in TERMS or node.op in COMPARISONS:
            return _arithmetic(node)
        if node.op in (Op.YESTERDAY, Op.WEAK_YESTERDAY) and not has_past:
            first = spell(Op.FALSE if node.op is Op.YESTERDAY else Op.TRUE, dialect)
            steps = node.bounds[0] if node.bounds else 1
            return ["prev(" * steps or "(", node.args[0], f", {first})" * steps or ")"]
        if dialect.mltl_bounds and len(node.args) == 2 and node.bounds and node.bounds[0]:
            return _from_now(node, node.bounds[0], dialect)
        return _logical(node, spell(node.op, dialect, node.bounds))

    return layout


def _are_numbers(values: Sequence[str]) -> bool:
    """A set of numbers holds their names, as `str` gives them."""
    return all(_NUMERAL.fullmatch(value) and str(Fraction(value)) == value for value in values)


def numeric_value(term: Formula, values: Sequence[str]) -> Formula:
    """The number whose name `term` holds, which is one of `values`."""
    *others, last = values
    chain = number(Fraction(last))
    for name in others:
        chain = make(Op.IF, make(Op.EQUAL, term, symbol(name)), number(Fraction(name)), chain)
    return chain


def _set_of_numbers(node: Formula) -> Formula | None:
    """The variable of which this is the `numeric_value`."""
    if node.op is not Op.IF or node.args[0].op is not Op.EQUAL:
        return None
    variable, value = node.args[0].args
    values = variable.domain.values if variable.domain else ()
    if values[-2:-1] != (value.name,) or not _are_numbers(values):
        return None
    return variable if node is numeric_value(variable, values) else None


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
    binding = _WHOLE if _set_of_numbers(node) else _BINDING.get(node.op, _WHOLE)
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
