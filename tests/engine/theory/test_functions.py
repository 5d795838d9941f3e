"""An unknown function, against the solver-free oracle trying each function in turn."""

from itertools import combinations, product
from random import Random

import pytest

from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.build import rebuilt
from ltlf_ls.logic.formula import Op, make
from ltlf_ls.logic.terms import number
from tests import oracle
from tests.engine.running import run
from tests.engine.theory.small_domains import ORDERS, Y, boolean

ZERO, ONE = number(0), number(1)
CALLS = [make(Op.FUNCTION, arg, name="f") for arg in (Y, ZERO, ONE, make(Op.SUBTRACT, ONE, Y))]
# `y` is 0 or 1, and these give every order of f(0), f(1) and 0.
TABLES = list(product(map(number, range(-2, 3)), repeat=2))


def with_table(conjuncts, table):
    def looked_up(node):
        is_call = node.op is Op.FUNCTION
        return make(Op.IF, make(Op.EQUAL, *node.args, ZERO), *table) if is_call else node

    return list(map(boolean, rebuilt(conjuncts, looked_up)))


@pytest.mark.parametrize("seed", range(15))
def test_the_cores_are_those_that_no_function_satisfies(seed):
    rng, places = Random(seed), [Op.ALWAYS, Op.EVENTUALLY, Op.NEXT]
    tests = [make(rng.choice(ORDERS), *rng.sample([*CALLS, ZERO], 2)) for _ in range(4)]
    conjuncts = [make(rng.choice(places), it) for it in [*tests, make(Op.EQUAL, Y, ONE)]]
    possible = {met for table in TABLES for met in oracle.outcomes(with_table(conjuncts, table))}
    subsets = [set(it) for size in range(1, 6) for it in combinations(range(5), size)]
    refuted = [it for it in subsets if not any(it <= met for met in possible)]
    cores = sorted(sorted(it) for it in refuted if not any(other < it for other in refuted))
    assert sorted(run(Problem(tuple(conjuncts))).cores) == cores
