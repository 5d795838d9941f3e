"""The nodes of FRET's Lustre library, `mod` and `div`, and assignments for its other tools."""

import pytest

from ltlf_ls import check_text
from ltlf_ls.syntax.components import read_components
from ltlf_ls.syntax.writing.convert import convert
from ltlf_ls.syntax.writing.printer import show
from tests.syntax.formats.fret.exports import export, only, requirement, row

NUMBERS = [row("m", "Input", "integer"), row("n", "Output", "integer")]


def assigned(key, text):
    internal = row("k", "Internal", "boolean") | {key: text}
    return only([requirement("R", "k")], [internal, *NUMBERS])


@pytest.mark.parametrize(
    ("key", "text", "meaning"),
    [
        ("assignment", "T(a, b)", "b T a"),
        ("assignment", "ST(3, 1, a, b)", "(b S a) & O[1..3] a"),
        ("assignment", "SIT(3, 1, a, b)", "(b S (b & a)) & O[1..3] a"),
        ("assignment", "TT(3, 1, a, b)", "(b T a) | H[1..3] a"),
        ("assignment", "OTlore(3, a) or delay(b, 2)", "O[0..3] a | O[2..2] b"),
        ("copilotAssignment", "not a && (n /= constant 3) ==> b", "(!a & n != 3) -> b"),
        ("copilotAssignment", "[True] ++ a", "Z a"),
        ("copilotAssignment", "(mux a n (abs m)) == 7 `mod` 4", "(if a then n else abs(m)) = 3"),
        ("r2u2Assignment", "a || b && n-1 >= min(m, 2)", "a | (b & n - 1 >= min(m, 2))"),
        ("r2u2Assignment", "prev(0, n) < n xor H[0,2] a", "prev(n, 0) < n xor H[0..2] a"),
        ("r2u2Assignment", "O[2] ¬a → F", 'O[0..2] !a -> "F"'),
        ("smvAssignment", "!a & b | c <-> TRUE", "((!a & b) | c) <-> true"),
    ],
)
def test_meaning(key, text, meaning):
    [conjunct] = assigned(key, text).conjuncts
    assert show(conjunct.formula) == meaning


@pytest.mark.parametrize("text", ["TAU > 3", "rate(n) > 0", "n ^ 2 > 0", "n % 0 == 0"])
def test_what_cannot_be_read_is_no_free_output(text):
    assert not assigned("r2u2Assignment", text).valid


def test_lustre_comes_first():
    internal = row("k", "Internal", "boolean", "a") | {"copilotAssignment": "b"}
    assert show(only([requirement("R", "k")], [internal]).conjuncts[0].formula) == "a"


@pytest.mark.parametrize(
    ("formula", "verdict"),
    [
        ("n = 7 & n mod 3 = 1 & n div 3 = 2", "consistent"),
        ("n = 7 & (n mod 3 != 1 | n div 3 != 2)", "inconsistent"),
        ("n = -7 & (n mod 3 != 2 | n div 3 != -3 | -7 div 3 != -3)", "inconsistent"),
        ("n = -7 & (n mod -3 != 2 | n div -3 != 3 | -7 mod -3 != 2)", "inconsistent"),
        ("n = 7 & X(n = 8 & (n + 1) mod 2 = 1 & (n div 2) mod 3 = 1)", "consistent"),
        ("n = 8 & (n div 2) mod 3 != 1", "inconsistent"),
        ("x = 2.5 & x mod 2 = 0.5", "consistent"),
    ],
)
def test_mod_and_div_by_a_constant_also_when_converted(formula, verdict):
    text = export([requirement("R", formula)], NUMBERS[1:])
    [(_, document)] = read_components(text)
    assert check_text(text).verdict == verdict
    assert check_text(convert(document, "default")).verdict == verdict


@pytest.mark.parametrize(("formula", "stuck"), [("n = m mod 2", False), ("m mod 2 = 0", True)])
def test_the_system_does_not_choose_a_remainder(formula, stuck):
    result = check_text(export([requirement("R", f"LAST V ({formula})")], NUMBERS))
    assert bool(result.dead_ends) == stuck


@pytest.mark.parametrize(
    ("text", "warns"),
    [("n / 2 > 0", True), ("abs(n) / 2 > 0", True), ("n / 2.0 > 0", False), ("x / 2 > 0", False)],
)
def test_integers_divided_in_an_assignment(text, warns):
    assert ("division" in [n.code for n in assigned("assignment", text).notices]) == warns


def test_an_unsigned_integer_has_a_remark():
    rows = [row("u", "Output", "unsigned integer"), *NUMBERS]
    assert list(only([requirement("R", "u < n")], rows).type_remarks) == ["u"]
