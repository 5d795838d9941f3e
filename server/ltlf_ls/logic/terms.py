"""Terms: numbers, the values of sets, variables, and what is computed from them.

A term has one value at each step. Numbers are exact, and `x / 0` is 0, so that every term has one.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from ltlf_ls.logic.formula import Domain, Formula, Op, make, subformulas

INT, REAL = Domain("int"), Domain("real")

COMPARISONS = frozenset(
    [Op.EQUAL, Op.UNEQUAL, Op.LESS, Op.AT_MOST, Op.GREATER, Op.AT_LEAST, Op.MEMBER]
)
MIRRORED = {
    Op.LESS: Op.GREATER,
    Op.GREATER: Op.LESS,
    Op.AT_MOST: Op.AT_LEAST,
    Op.AT_LEAST: Op.AT_MOST,
}
"""The comparison that says the same once its sides are swapped."""
ARITHMETIC = frozenset(
    [Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.NEGATE, Op.ABS, Op.FLOOR, Op.MIN, Op.MAX]
)
TERMS = ARITHMETIC | {Op.NUMBER, Op.SYMBOL, Op.VARIABLE, Op.IF, Op.PREV, Op.FUNCTION}


def number(value: Fraction | int) -> Formula:
    return make(Op.NUMBER, name=str(value))


def value_of(node: Formula) -> Fraction:
    """Of a node that `number` made."""
    return read_number(node.name)


@lru_cache(maxsize=1024)
def read_number(text: str) -> Fraction:
    """`Fraction` is slow to read text, and a file has the same few numbers again and again."""
    return Fraction(text)


def symbol(name: str) -> Formula:
    """One value of a set. Equal names are equal values, whichever sets they are in."""
    return make(Op.SYMBOL, name=name)


def variable(name: str, domain: Domain) -> Formula:
    """In one problem, a name has one domain and is no atom's."""
    return make(Op.VARIABLE, name=name, domain=domain)


def variables_in(roots: Iterable[Formula]) -> dict[str, Domain]:
    """In order of first use."""
    typed = [root for root in roots if root.typed]
    return {node.name: node.domain for node in subformulas(typed) if node.domain}


def default_value(domain: Domain) -> Fraction | str:
    """For a variable that nothing constrains."""
    if domain.kind == "set":
        return domain.values[0]
    value = 0 if domain.low is None else max(domain.low, 0)
    return Fraction(value if domain.high is None else min(domain.high, value))


def allows(domain: Domain, value: Fraction | str) -> bool:
    if isinstance(value, str) or domain.kind == "set":
        return value in domain.values
    return (
        (domain.kind == "real" or value.denominator == 1)
        and (domain.low is None or domain.low <= value)
        and (domain.high is None or value <= domain.high)
    )
