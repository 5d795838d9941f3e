"""Typed specifications against the solver-free oracle."""

from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Finished, Problem
from ltlf_ls.engine.solver import Solver
from ltlf_ls.logic.terms import variables_in
from ltlf_ls.logic.trace import values_at
from tests import oracle
from tests.engine.running import run
from tests.engine.theory import small_domains
from tests.engine.theory.small_domains import boolean, boolean_trace, specifications

WITHOUT_Z3 = ["thresholds", "sets", "numbers", "counters"]
WITH_Z3 = ["numbers", "nonlinear", "counters"]
kinds = pytest.mark.parametrize(
    ("kind", "z3"), [(kind, False) for kind in WITHOUT_Z3] + [(kind, True) for kind in WITH_Z3]
)


def left_to_z3(z3):
    """These domains are so small that they would otherwise be written out."""
    cases = 0 if z3 else 10**6
    return patch.multiple(tuning, MAX_TERM_CASES=cases, MAX_COUNTER_CASES=cases)


def assert_trace_of(formulas, trace):
    assert all(set(values_at(step)) == set(variables_in(formulas)) for step in trace)
    assert all(oracle.holds(boolean(formula), boolean_trace(trace)) for formula in formulas)


def assert_right(problem, result):
    expected = oracle.cores(list(map(boolean, problem.conjuncts)), problem.fixed)
    assert sorted(result.cores) == expected
    assert result.finished == Finished("inconsistent" if expected else "consistent", "complete")
    if not any(problem.fixed.issuperset(core) for core in expected):
        removed = set(result.repair.removed)
        kept = [f for index, f in enumerate(problem.conjuncts) if index not in removed]
        assert_trace_of(kept, result.repair.witness)
        assert all(any(removed.intersection(c) == {one} for c in expected) for one in removed)


@kinds
@settings(max_examples=15)
@given(data=st.data())
def test_cores_and_witnesses_are_right_also_after_an_edit(kind, z3, data):
    drawn = specifications(getattr(small_domains, kind))
    conjuncts, fixed = data.draw(drawn), frozenset(data.draw(st.sets(st.just(0))))
    engine = Engine()
    with left_to_z3(z3):
        for last in (conjuncts[-1], data.draw(drawn)[0]):
            problem = Problem((*conjuncts[:-1], last), fixed)
            assert_right(problem, run(problem, engine))
    assert z3 or "z3" not in vars(engine.solver(False).theory)


@kinds
@settings(max_examples=8)
@given(data=st.data())
def test_shortest_traces_minimal_cores_and_a_fixed_depth(kind, z3, data):
    conjuncts = data.draw(specifications(getattr(small_domains, kind)))
    booleans, solver = list(map(boolean, conjuncts)), Solver(exclusive=False)
    length = oracle.outcomes(booleans).get(frozenset(range(len(conjuncts))))
    with left_to_z3(z3):
        if length:
            trace = solver.shortest(conjuncts, Budget())
            assert_trace_of(conjuncts, trace)
            assert len(trace) == length
        else:
            core = solver.minimize(conjuncts, [], Budget())
            assert oracle.cores(list(map(boolean, core))) == [list(range(len(core)))]
            shallow, every = run(Problem(tuple(conjuncts)), depth=2), oracle.cores(booleans)
            assert all(core in every for core in shallow.cores)
            assert shallow.finished.reason == "depth" or sorted(shallow.cores) == every
