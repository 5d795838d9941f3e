"""An unrolling allows a formula just where some trace of the right length satisfies it."""

from itertools import product

import pytest

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.theory.smt import Z3
from ltlf_ls.engine.theory.smt_text import Unknowns, negated
from ltlf_ls.engine.theory.unrolling import Unrolling
from ltlf_ls.logic.formula import LAST, Domain, Op, atom, make
from ltlf_ls.logic.terms import number, symbol, variable
from tests import oracle
from tests.strategies import PAST_BINARY, PAST_UNARY, UNARY, every_trace

A, B = atom("a"), atom("b")
BINARY = [Op.UNTIL, Op.RELEASE, *PAST_BINARY]
FORMULAS = [LAST, *[make(op, A) for op in UNARY + PAST_UNARY], *[make(op, A, B) for op in BINARY]]
FORMULAS.append(make(Op.OR, LAST, make(Op.NEXT, A)))  # Another step may follow without `a`.
SOLVER = Z3()


def solve(query):
    return SOLVER.solve(query, Budget(), 60)


@pytest.mark.parametrize(("least", "open_ended"), [(1, False), (2, False), (2, True)])
@pytest.mark.parametrize("steps", ["a,b", "a,a", "b,", ",ab"])
def test_what_holds_of_two_given_steps(steps, least, open_ended):
    start = tuple(map(frozenset, steps.split(",")))
    traces = [start[:least], start, *[start + it for it in every_trace("ab", 2) if open_ended]]
    given = {(it, at): str(it.name in start[at]).lower() for it in (A, B) for at in range(2)}
    formulas = [*FORMULAS, *[make(Op.NEXT, formula) for formula in FORMULAS]]
    for formula, truth in product(formulas, (True, False)):
        unknowns = Unknowns()
        unrolling = Unrolling(unknowns, given, least, 2, open_ended)
        text = unrolling.holds(formula, Budget())
        answer = solve(unknowns.query(unrolling.bound(text if truth else negated(text))))
        expected = any(oracle.holds(formula, trace) == truth for trace in traces)
        assert isinstance(answer, dict) == expected, (formula, truth)


def test_prev_looks_one_step_back_and_a_trace_ends_unless_told_otherwise():
    x, y = (variable(name, Domain("int")) for name in "xy")
    given = {(leaf, at): str(base + at) for leaf, base in ((x, 10), (y, 20)) for at in range(3)}
    unrolling = Unrolling(Unknowns(), given, 3, 3)
    texts = [unrolling.text((make(Op.PREV, x, y), at), Budget()) for at in range(3)]
    assert texts == ["20", "10", "11"]
    assert unrolling.more == ["true", "true", "false"]


@pytest.mark.parametrize(
    ("domain", "inside", "outside"),
    [
        (Domain("int", -2, 3), [-2, 3], ["-3", "4", "1/2"]),
        (Domain("real", 0), [0, 9], ["-1/2"]),
        (Domain("real", None, 0), [-9, 0], ["1/2"]),
        (Domain("set", values=("on", "off")), ["off", "on"], ["idle"]),
    ],
)
def test_a_variable_has_the_values_of_its_type_also_under_a_quantifier(domain, inside, outside):
    leaf, constant = variable("x", domain), symbol if domain.values else number
    for value in inside + outside:
        outer = Unknowns()
        inner = Unknowns(outer)
        unrolling = Unrolling(inner, {}, 1, 1)
        claim = unrolling.bound(unrolling.holds(make(Op.EQUAL, leaf, constant(value)), Budget()))
        model = solve(inner.query(claim))
        assert isinstance(solve(outer.query(inner.there_are(claim))), dict) == (value in inside)
        assert (model and inner.value(leaf, unrolling.leaves[leaf, 0], model)) == (
            value if value in inside else []
        )
