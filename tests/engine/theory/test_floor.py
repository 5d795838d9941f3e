"""Remainders of unbounded integers, which only z3 can decide."""

import pytest

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.engine.solver import Solver
from ltlf_ls.logic.formula import Op, make
from ltlf_ls.logic.terms import INT, number, variable

N = variable("n", INT)


def leaves(divisor, remainder, term=N):
    quotient = make(Op.FLOOR, make(Op.DIVIDE, term, number(divisor)))
    multiple = make(Op.MULTIPLY, number(divisor), quotient)
    return make(Op.EQUAL, make(Op.SUBTRACT, term, multiple), number(remainder))


@pytest.mark.parametrize(
    ("formulas", "possible"),
    [
        ([leaves(2, 0), make(Op.EQUAL, N, number(3))], False),
        ([leaves(3, 2), make(Op.EQUAL, N, number(-1))], True),
        ([leaves(2, 2)], False),
        ([leaves(4, 1), leaves(6, 2)], False),
        ([leaves(3, 2), leaves(5, 3), leaves(7, 2)], True),
        ([leaves(2, 0), leaves(2, 0, make(Op.ADD, N, number(1)))], False),
    ],
)
def test_remainders(formulas, possible):
    answer = Solver(exclusive=False).solve(formulas, Budget())
    assert isinstance(answer, Unsatisfiable) is not possible
