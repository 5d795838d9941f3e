"""The engine against the solver-free oracle."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.certifier.frames import Frames
from ltlf_ls.engine.certifier.search import Proof, Search
from ltlf_ls.engine.certifier.step import Step
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Finished, Problem, Unsatisfiable
from ltlf_ls.engine.solver import Solver
from tests import oracle
from tests.engine.running import run
from tests.strategies import formulas

future = st.lists(formulas(max_size=4), min_size=2, max_size=7)
anything = st.lists(formulas(past=True, sugar=True), min_size=1, max_size=5)
# Groups that share no atom, and so can clash only through the trace's length.
apart = st.tuples(*[st.lists(formulas(2, name), min_size=1, max_size=3) for name in "abc"]).map(
    lambda groups: [formula for group in groups for formula in group]
)


@st.composite
def problems(draw):
    conjuncts = draw(future | anything | apart)
    fixed = draw(
        st.just(frozenset()) | st.frozensets(st.integers(0, len(conjuncts) - 1), max_size=2)
    )
    return Problem(tuple(conjuncts), fixed, draw(st.integers(0, 3)) == 3)


def assert_right(problem, result):
    expected = oracle.cores(*problem[:3])
    assert sorted(result.cores) == expected
    assert result.finished == Finished("inconsistent" if expected else "consistent", "complete")
    if any(problem.fixed.issuperset(core) for core in expected):
        assert result.repair is None
        return
    removed = set(result.repair.removed)
    kept = [f for index, f in enumerate(problem.conjuncts) if index not in removed]
    assert all(oracle.holds(formula, result.repair.witness) for formula in kept)
    assert all(any(removed.intersection(core) == {one} for core in expected) for one in removed)


@settings(max_examples=300)
@given(problems())
def test_every_core_is_found_once_and_the_repair_is_minimal(problem):
    assert_right(problem, run(problem))


@pytest.mark.parametrize("name", ["auto", "probe"])
@settings(max_examples=50)
@given(problems(), st.lists(st.tuples(st.integers(0, 9), formulas(past=True)), max_size=4))
def test_neither_the_engine_nor_what_it_keeps_changes_an_answer(name, problem, edits):
    engine = Engine()
    assert_right(problem, run(problem, engine, engine_name=name))
    for index, formula in edits:
        conjuncts = list(problem.conjuncts)
        conjuncts[index % len(conjuncts)] = formula
        problem = problem._replace(conjuncts=tuple(conjuncts))
        assert_right(problem, run(problem, engine, engine_name=name))


@given(problems(), st.integers(1, 4))
def test_a_limit_gives_that_many_true_cores(problem, limit):
    expected = oracle.cores(*problem[:3])
    result = run(problem, max_cores=limit)
    assert len({tuple(core) for core in result.cores}) == min(limit, len(expected))
    assert all(core in expected for core in result.cores)
    assert result.finished.reason == ("limit" if len(expected) > limit else "complete")


@given(future, st.integers(1, 3))
def test_fixed_depth_finds_the_cores_whose_subsets_have_short_traces(conjuncts, depth):
    short = [held for held, length in oracle.outcomes(conjuncts).items() if length <= depth]
    every = oracle.cores(conjuncts)
    expected = [
        core
        for core in every
        if all(any(set(core) - {member} <= held for held in short) for member in core)
    ]
    result = run(Problem(tuple(conjuncts)), depth=depth)
    assert sorted(result.cores) == expected
    assert result.finished.reason == "depth" or expected == every
    assert result.finished.verdict != ("consistent" if every else "inconsistent")


@pytest.mark.parametrize("method", [Search, Frames])
@given(conjuncts=future)
def test_each_proof_method_is_complete_on_its_own(method, conjuncts):
    solver = Solver(exclusive=False)
    literals = list({solver.translator.translate(formula, Budget()) for formula in conjuncts})
    step = Step(solver.graph, exclusive=False)
    step.load(literals)
    step.effort = 10**6
    result = method(step, literals).run()
    assert isinstance(result, Proof) != oracle.satisfiable(conjuncts)
    if not isinstance(result, Proof):
        trace = result.trace(solver.graph)
        assert all(oracle.holds(formula, trace) for formula in conjuncts)


@given(anything, st.booleans())
def test_the_solver_gives_shortest_traces_and_minimal_cores(conjuncts, exclusive):
    solver = Solver(exclusive)
    length = oracle.outcomes(conjuncts, exclusive).get(frozenset(range(len(conjuncts))))
    answer = solver.solve(conjuncts, Budget())
    if length:
        assert all(oracle.holds(formula, answer) for formula in conjuncts)
        assert len(solver.shortest(conjuncts, Budget())) == length
    else:
        assert isinstance(answer, Unsatisfiable)
        assert not oracle.satisfiable(answer.core, exclusive)
        core = solver.minimize(conjuncts, [], Budget())
        assert oracle.cores(core, exclusive=exclusive) == [list(range(len(core)))]
