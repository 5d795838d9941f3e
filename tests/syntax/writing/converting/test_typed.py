from fractions import Fraction
from itertools import product

import pytest

from ltlf_ls.logic.evaluate import Evaluator, satisfies
from ltlf_ls.logic.formula import atom_names
from ltlf_ls.logic.trace import Assignment
from ltlf_ls.syntax.components import read_components
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.writing.convert import InexpressibleError, convert
from ltlf_ls.syntax.writing.formatter import format_document
from tests.syntax.formats.fret.exports import PUMP, only, requirement, row


def test_an_export_becomes_a_file_to_keep():
    ((_, document),) = read_components(PUMP)
    text = convert(document, "default")
    assert text == (
        "# pump, converted from a FRET export.\n\n"
        "@input go\n"
        '@input "T": real # pressure, in kPa\n'
        "@output mode: int\n\n"
        "@const OFF = 0\n"
        "@const ON = 1\n"
        '@define high = "T" > 300.5\n\n'
        "# Upon high the pump shall immediately satisfy mode = OFF\n"
        "P-1: G(rose(high) -> mode = OFF)\n"
        "# Rationale: Burst pipes are dear.\n\n"
        "# The pump shall always satisfy go => mode = ON\n"
        "P_2_3: G(go -> mode = ON)\n"
        "# In FRET: P 2&3\n\n"
        "# The pump shall always satisfy T < 900\n"
        '@fixed P-assumption: G("T" < 900)\n\n'
        "# The pump is quiet\n"
        "# `P-4` is left out: the export has no formula for it.\n"
    )
    converted = parse(text)
    assert (converted.notices, format_document(converted)) == ([], text)
    assert [c.formula for c in converted.conjuncts] == [c.formula for c in document.conjuncts]


def test_what_the_language_has_no_word_for_is_still_said():
    entries = [requirement("R", "y(n) + Init(y) > 0", "@dialect spot\n@off X[!] a")]
    converted = parse(convert(only(entries, [row("n", "Input", "uint8")]), "default"))
    assert converted.notices == []
    assert [(c.text, c.fixed) for c in converted.conjuncts] == [
        ("y_of(n) + Init_of(y) > 0", False),
        ("G(n >= 0)", True),
    ]


def test_a_declare_models_attributes_become_variables():
    model = parse(
        "activity pay\nbind pay: sum, by\nsum: float between 0.5 and 9\nby: pay, card\n"
        "Existence[pay] |A.sum > 3 and A.by is pay |",
        "decl",
    )
    text = convert(model, "default")
    assert parse(text).notices == []
    assert "{pay_value, card}" in text and ">= 0.5)\n" in text and "<= 9)\n" in text


def test_a_time_window_has_no_formula():
    with pytest.raises(InexpressibleError, match="time window"):
        convert(parse("Response[a, b] | | |1,2,h", "decl"), "default")


TYPED = """\
@input go
@output gear: {park, drive}
@define moving = gear = drive
Go: G(go -> X moving) # as written
@scenario Drives: F moving
@assert G go
"""


def test_a_typed_file_in_the_default_dialect_stays_as_it_is():
    assert convert(parse(TYPED), "default") == TYPED


def test_from_another_dialect_declarations_and_questions_are_kept():
    assert convert(parse(TYPED, dialect="lydia"), "default") == (
        "@input go\n"
        "@output gear: {park, drive}\n"
        "Go: G(go -> WX(gear = drive))\n"
        "@scenario Drives: F(gear = drive)\n"
        "@assert G go\n"
    )


@pytest.mark.parametrize(
    ("kind", "values", "comparisons"),
    [
        ("real", [Fraction(n, 4) for n in range(-8, 16)], "x > 1; x >= 1; 2.5 > x; x = -1; x != 3"),
        ("int", map(Fraction, range(-3, 6)), "x > 1.5; x <= 2; x = 2.5; x in {0, 3}"),
        ("0..3", map(Fraction, range(4)), "x >= 0; x > 3; x = 3; x < 1; x = 7"),
        ("{a, b, c}", "abc", "x = a; x != b; x in {a, c}; b = x"),
    ],
)
def test_the_booleans_allow_just_what_some_value_does(kind, values, comparisons):
    document = parse(f"@var x: {kind}\n{comparisons}")
    written = [c.formula for c in parse(convert(document, "mus2muc"), dialect="mus2muc").conjuncts]
    count, names = len(document.conjuncts), atom_names(written)

    def truths(step, formulas):
        return tuple(map(Evaluator((frozenset(step),)).holds, formulas))

    steps = [frozenset(step) for step in product(*[(name, "") for name in names])]
    assert {truths(s, written[:count]) for s in steps if satisfies((s,), written[count:])} == {
        truths([Assignment("x", value)], [c.formula for c in document.conjuncts])
        for value in values
    }


def test_two_sets_are_compared_by_their_shared_values():
    assert convert(parse("@var x: {a, b}\n@var y: {b}\nx = y"), "spot") == (
        "(x_is_b & y_is_b) & G((x_is_a | x_is_b) & !(x_is_a & x_is_b)) & G(y_is_b & true)\n"
    )


@pytest.mark.parametrize(
    ("text", "dialect", "place", "message"),
    [
        ("G(a -> x + 1 > y)", "spot", ">", "no arithmetic, so it cannot express `x + 1 > y`"),
        ("G(rose(a) -> Y b)", "spot", "Y", "no past operators"),
        ("G rose(a)", "spot", "rose", "no past operators"),
        ("G[0..3](a -> F b)", "mltl", "F", "needs a last step"),
        ("Response(a, b)", "mltl", "Response", "needs a last step"),
        ("G[0..3] Y a", "mltl", "Y", "both future operators and past"),
        ("@var x: {a, b}\nx = a", "mltl", "", "a type"),
        ("G(a -> X b)", "ppltl", "G(a -> X b)", "no future operators"),
    ],
)
def test_what_a_tool_cannot_say_is_named(text, dialect, place, message):
    with pytest.raises(InexpressibleError) as raised:
        convert(parse(text), dialect)
    assert message in str(raised.value) and raised.value.span.of(text) == place


@pytest.mark.parametrize(
    ("source", "text", "target", "result"),
    [
        ("default", "a0 U[2..3] a1", "mltl", "(G[0,1](a0) & (a0 U[2,3] a1))\n"),
        ("default", "a0 R[1..2] X a1", "mltl", "(F[0,0](a0) | (a0 R[1,2] F[1,1](a1)))\n"),
        ("default", "a0 xor WX[2] last", "mltl", "!(a0 <-> G[2,2](G[1,1](false)))\n"),
        ("mltl", "a0 U[2,3] a1", "default", None),
        ("mltl", "a0 R[1,2] a1", "mltl", None),
        ("mltl", "a0 U[1,2] a1", "spot", None),
        ("default", "G(rose(a0) -> WX a1)", "spot", None),
        ("default", "G(a0 -> O a1)", "ppltl", "H(a0 -> O(a1))\n"),
        ("default", "a0 | !(a1 U Y a0) | F(a0 T a1)", "ppltl", None),
        ("ppltl", "a0 S Y a1", "ppltl", "(a0 S Y(a1))\n"),
        ("ppltl", "O(start & a0) & a1", "default", None),
        ("ppltl", "H(a0 -> WY a1)", "black", None),
    ],
)
def test_what_is_said_another_way_keeps_its_meaning(source, text, target, result):
    document = parse(text, dialect=source)
    written = convert(document, target)
    assert result in (written, None)
    sides = [[c.formula for c in d.conjuncts] for d in (document, parse(written, dialect=target))]
    steps = [frozenset(step) for step in product(["a0", ""], ["a1", ""])]
    for trace in (trace for length in (1, 2, 3, 4) for trace in product(steps, repeat=length)):
        assert satisfies(trace, sides[0]) == satisfies(trace, sides[1])
