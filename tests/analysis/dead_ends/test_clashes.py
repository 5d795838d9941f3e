"""A dead end's clash, the way to it, and the situation in the file's own terms."""

import pytest

from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.trace import values_at
from ltlf_ls.syntax.writing.printer import show
from tests.analysis.dead_ends.searching import answer, as_problem

MODES = "@input a, b\n@input t: real\n@output m: {idle, run, stop}\n@output v: real\n"


@pytest.mark.parametrize(
    ("rules", "clash", "variables", "situation"),
    [
        pytest.param(
            "m = idle\nG(m = idle & a -> X m = run)\nG(t < 0 -> v = 0)\nG(m = run & b -> v >= 9)",
            (2, 3), ("v",), "1: m = run, 1: b, 1: t < 0", id="a transition is the way",
        ),
        pytest.param(
            "m = idle\nG(m = idle & a -> X m = run)\nG(t > 9 -> X m = stop)",
            (1, 2), ("m",), "0: m = idle, 0: a, 0: t > 9", id="a transition is in the clash",
        ),
        pytest.param(
            "G(b -> X m = stop)\nG(m = stop & a -> X m = idle)",
            (0, 1), ("m",), "1: m = stop, 1: a, 1: b", id="a member that is also its own way",
        ),
        pytest.param(
            "m = idle\nG(m = idle & a -> X m = run)\nG(m = run & a -> X m = idle)\n"
            "G(b -> F[0..2] m = stop)",
            (2, 3), ("m",), "0: b, 1: m = run, 1: a", id="what a deadline meets last",
        ),
        pytest.param(
            "G(a -> m = run)\nG(m = run -> relay)\nG(relay -> b)",
            (1, 2), ("relay",), "0: m = run, 0: !b", id="a rule that constrains its trigger",
        ),
        pytest.param(
            "G(a & !(b | t > 5) -> v = 1)\nG(v = 0)",
            (0, 1), ("v",), "0: a, 0: !(b | t > 5)", id="an exception is said as one",
        ),
        pytest.param(
            "G(a -> x)\nG(b -> y)\n@fixed G !(x & y)",
            (0, 1), ("x", "y"), "0: a, 0: b", id="through an assumption",
        ),
        pytest.param("G(v >= t)\nG(t > 1 -> v <= 1)", (0, 1), ("v",), "0: t > 1", id="no value"),
        pytest.param("G(a -> b)", (0,), (), "0: a, 0: !b", id="inputs alone"),
    ],
)  # fmt: skip
def test_the_clash_and_its_situation(rules, clash, variables, situation):
    (found,) = answer(MODES + rules).dead_ends
    said = {f"{step}: {show(formula)}" for step, formula in found.situation}
    assert (found.clash, found.variables, said) == (clash, variables, set(situation.split(", ")))
    holds = Evaluator(found.run).holds
    assert all(holds(formula, step) for step, formula in found.situation)


def test_an_input_that_meets_an_output_gets_a_range_and_the_run_has_outputs():
    (found,) = answer(
        "@input t, u: real\n@output v: real\nG(v >= t)\nG(v <= 3 | u > t & u < t)"
    ).dead_ends
    ((step, equation),) = [own for own in found.situation if "u" not in show(own[1])]
    values = values_at(found.run[0])
    assert (step, show(equation), list(found.inputs[0])) == (0, "t > 3", ["t"])
    assert values["v"] >= values["t"] > 3


def test_a_long_stretch_of_like_inputs_is_one_window_in_the_goal():
    problem = as_problem("@input a, b\nG(H[0..70] a & Y[70] true -> WX x)\nG(b -> !x)")
    (found,) = answer(problem).dead_ends
    assert show(found.goal) == "G[0..70] a & X[71] b"
    (found,) = answer("@input a\nG(H[0..9] a & Y[9] true -> !a)").dead_ends
    assert show(found.goal) == "G[0..9] a & X[9] true"


WAYS = "@input a, b, c\nG(x & b -> v)\nG(c -> !v)\n" + "".join(
    f"G({'Y ' * n}a -> x)\n" for n in range(4)
)


def test_a_limit_counts_clashes_and_finds_them_before_more_ways():
    text = WAYS + "G(Y[9] a -> w)\nG(x & c -> !w)"
    everything = answer(text)
    clashes = {found.clash for found in everything.dead_ends}
    assert (len(everything.dead_ends) == 8, everything.searched.ways_left_out) == (True, False)
    found = answer(text, limit=len(clashes))
    assert {own.clash for own in found.dead_ends[: len(clashes)]} == clashes
    assert (found.searched.complete, found.searched.ways_left_out) == (True, True)
    assert [own.why for own in answer(text, limit=1).open] == ["limit"]


def test_all_ways_are_listed_if_they_fit_the_limit():
    found = answer(WAYS, limit=3)
    assert (len(found.dead_ends), found.searched.complete, found.searched.ways_left_out) == (
        4,
        True,
        False,
    )
    assert answer(WAYS, limit=1).searched.ways_left_out


def test_clashes_among_rules_already_named_have_a_limit_of_their_own():
    text = "@input a, b, c, d\n@output n: 0..9\n" + "".join(
        f"G({i} -> n = {n})\n" for n, i in enumerate("abcd")
    )
    found = answer(text, limit=4)
    assert (len(found.dead_ends), found.searched.complete) == (6, True)
    found = answer(text, limit=2)
    assert (len(found.dead_ends) <= 4, found.searched.complete) == (True, False)
