from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ltlf_ls.logic.formula import Domain, Op, atom, make
from ltlf_ls.logic.terms import ARITHMETIC, COMPARISONS, INT, REAL, number, symbol, variable
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.writing.printer import show, show_number

DECLARATIONS = """
@var n: int
@var "T", "in": real
@var at[1..2]: {dock, "no where", "else"}
@function sin
"""
PLACES = Domain("set", values=("dock", "no where", "else"))
numbers = st.fractions(-3, 3, max_denominator=4).filter(bool).map(number)
variables = st.sampled_from([variable("n", INT), variable("T", REAL), variable("in", REAL)])
atoms = st.sampled_from(["a", "if", "then", "forall", "rose", "call[1]", "a b", "G"]).map(atom)
windows = st.sampled_from([None, (0, 2), (1, 1), (2, None)])


def applied(ops, *args, **more):
    return st.builds(make, st.sampled_from(sorted(ops)), *args, **more)


def terms_over(inner):
    """Each has a variable, so that the parser folds none of them."""
    binary = ARITHMETIC - {Op.NEGATE, Op.ABS, Op.FLOOR} | {Op.PREV}
    return (
        applied(binary, inner, inner | numbers)
        | applied(binary, numbers, inner)
        | applied([Op.NEGATE, Op.ABS, Op.FLOOR], inner)
        | applied([Op.FUNCTION], inner, name=st.just("sin"))
        | applied([Op.IF], atoms | applied([Op.OR], atoms, atoms), inner, inner | numbers)
    )


terms = st.recursive(variables, terms_over, max_leaves=4)
places, values = st.just(variable("at[1]", PLACES)), st.sampled_from(PLACES.values).map(symbol)
comparisons = (
    applied(COMPARISONS - {Op.MEMBER}, terms, terms | numbers)
    | applied([Op.MEMBER], terms, numbers)
    | applied([Op.EQUAL, Op.UNEQUAL], places, values)
    | applied([Op.MEMBER], places, st.just(symbol("dock")), st.just(symbol("else")))
)
formulas = st.recursive(
    atoms | comparisons,
    lambda inner: (
        applied([Op.NOT, Op.NEXT, Op.ROSE, Op.FELL], inner)
        | applied([Op.YESTERDAY, Op.WEAK_YESTERDAY], inner, bounds=st.just((2, 2)))
        | applied([Op.EVENTUALLY, Op.HISTORICALLY], inner, bounds=windows)
        | applied([Op.UNTIL, Op.RELEASE, Op.SINCE], inner, inner, bounds=windows)
        | applied([Op.AND, Op.IFF, Op.EXACTLY_ONE, Op.AT_MOST_ONE], inner, inner)
    ),
    max_leaves=4,
)


@settings(max_examples=70)
@given(formulas)
def test_a_typed_formula_reads_back(formula):
    document = parse(f"{DECLARATIONS}R: {show(formula)}")
    assert document.valid, (show(formula), document.notices)
    assert document.conjuncts[0].formula is formula, show(formula)


@pytest.mark.parametrize(
    "text",
    ["G(x > 3)", "x - (y - 1) < x * y + 2 & !(x = 0.5)", "a U[1..] rose(b)", "-(x + y) = x / -2"],
)
def test_only_the_parentheses_that_a_reader_needs(text):
    assert show(parse(f"R: {text}").conjuncts[0].formula) == text


@pytest.mark.parametrize("text", ["3", "-0.025", "1/3", "-7/6", "1000000.5"])
def test_numbers_are_exact(text):
    assert show_number(Fraction(text)) == text
