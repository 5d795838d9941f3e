"""Each technique on its own. Small problems would end before most of them had a turn."""

from itertools import combinations, islice
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.certifier.occurrences import Occurrences
from ltlf_ls.engine.certifier.search import Proof, Search
from ltlf_ls.engine.certifier.step import Step
from ltlf_ls.engine.cores import strategies
from ltlf_ls.engine.cores.autarky import find_autarky
from ltlf_ls.engine.cores.found import Cores
from ltlf_ls.engine.cores.hitting import minimal_hitting_sets
from ltlf_ls.engine.cores.rotation import Rotation
from ltlf_ls.engine.cores.support import Support
from ltlf_ls.engine.encoding.bits import mask_of, members_of
from ltlf_ls.engine.encoding.witness import Found, Witness
from ltlf_ls.engine.oracle import Oracle
from ltlf_ls.engine.probe.asp import Probe
from ltlf_ls.engine.probe.unrolling import Unrolling
from ltlf_ls.engine.solver import Solver
from tests import oracle
from tests.strategies import formulas
from tests.syntax.texts import read

some = st.lists(formulas(max_size=4), min_size=2, max_size=7)
apart = st.tuples(*[st.lists(formulas(2, name), min_size=2, max_size=3) for name in "abc"]).map(
    lambda groups: [formula for group in groups for formula in group]
)


def engine_for(conjuncts, exclusive=False):
    """The conjuncts that differ to the engine, and its oracle for them."""
    solver = Solver(exclusive)
    sources = {solver.translator.translate(formula, Budget()): formula for formula in conjuncts}
    return list(sources.values()), Oracle(solver.certifier, list(sources), [], Budget())


def assert_evidence_is_true(conjuncts, asked):
    for witness, violated in zip(asked.evidence.witnesses, asked.evidence.corrections, strict=True):
        trace = witness.trace(asked.graph)
        assert members_of(violated) == [
            index for index, formula in enumerate(conjuncts) if not oracle.holds(formula, trace)
        ]


@pytest.mark.parametrize("unrolled", [False, True])
@given(conjuncts=some, exclusive=st.booleans(), depth=st.integers(1, 4))
def test_both_bounded_solvers_find_exactly_the_short_traces(unrolled, conjuncts, exclusive, depth):
    conjuncts, asked = engine_for(conjuncts, exclusive)
    short = [held for held, n in oracle.outcomes(conjuncts, exclusive).items() if n <= depth]
    problem = asked.graph, asked.roots, [], exclusive
    solver = Unrolling(*problem, depth, Budget()) if unrolled else Probe(*problem)
    for members in combinations(range(len(conjuncts)), min(3, len(conjuncts))):
        found = solver.solve(members, *((10**6,) if unrolled else (depth, 10**6, Budget())))
        if isinstance(found, Found):
            trace = found.witness.trace(asked.graph)
            assert len(trace) <= depth
            assert not exclusive or max(map(len, trace)) <= 1
            assert set(members).isdisjoint(found.violated)
            asked.evidence.add(*found)
        else:
            assert set(found.members) <= set(members)
            assert not any(held.issuperset(found.members) for held in short)
    assert_evidence_is_true(conjuncts, asked)


@pytest.mark.parametrize("strategy", [strategies.explore, lambda cores: strategies.hit(cores, 9)])
@given(conjuncts=some | apart, exclusive=st.booleans())
def test_the_strategies_that_end_have_found_every_core(strategy, conjuncts, exclusive):
    conjuncts, asked = engine_for(conjuncts, exclusive)
    cores = Cores(asked)
    list(strategy(cores))
    assert sorted(map(list, cores.found)) == oracle.cores(conjuncts, exclusive=exclusive)
    assert_evidence_is_true(conjuncts, asked)


@given(apart)
def test_splicing_never_calls_a_set_explored_that_has_no_trace(conjuncts):
    conjuncts, asked = engine_for(conjuncts)
    cores = Cores(asked)
    for members in combinations(range(len(conjuncts)), 2):
        if isinstance(number := asked.decide(members), int):
            cores.seeds.satisfied(members, number)
    for core in oracle.cores(conjuncts):
        assert isinstance(cores.seeds.find(core, 10**6), list)


@given(some)
def test_the_strategies_that_guess_find_only_cores(conjuncts):
    conjuncts, asked = engine_for(conjuncts)
    cores, random = Cores(asked), Random(0)
    if not isinstance(cores.within(range(len(conjuncts))), int):
        for steps in (
            strategies.swap(cores),
            strategies.vary(cores, random),
            islice(strategies.large_first(cores, random), len(conjuncts), None),
            strategies.cross(cores, random, thorough=False),
            strategies.cross(cores, random, thorough=True),
        ):
            list(islice(steps, 5))
    expected = oracle.cores(conjuncts)
    assert all(list(core) in expected for core in cores.found)
    assert bool(cores.found) == bool(expected)


@given(some)
def test_rotated_traces_violate_what_they_are_said_to(conjuncts):
    conjuncts, asked = engine_for(conjuncts)
    everyone = range(len(conjuncts))
    for member in everyone:
        number = asked.decide([other for other in everyone if other != member])
        if isinstance(number, int) and asked.evidence.corrections[number]:
            Rotation(asked).spread(number, mask_of(everyone), set(everyone) - {member})
    assert_evidence_is_true(conjuncts, asked)


@given(some, st.booleans())
def test_no_core_has_a_conjunct_that_is_satisfied_for_free(conjuncts, exclusive):
    conjuncts, asked = engine_for(conjuncts, exclusive)
    autarky = find_autarky(asked.graph, asked.roots, exclusive)
    free = {index for index, root in enumerate(asked.roots) if root in autarky.satisfied}
    trace = autarky.extend(Witness(2, dict.fromkeys(asked.graph.names, 1))).trace(asked.graph)
    assert all(oracle.holds(conjuncts[index], trace) for index in free)
    for core in oracle.cores(conjuncts, exclusive=exclusive):
        assert free.isdisjoint(core)


@given(some, st.booleans(), st.integers(0, 1))
def test_every_core_obeys_the_rules_of_support(conjuncts, exclusive, fixed):
    conjuncts, asked = engine_for(conjuncts, exclusive)
    size = len(conjuncts) - fixed
    support = Support(asked.graph, asked.roots[:size], asked.roots[size:], exclusive)
    rules = list(support.simple_rules())
    for members in combinations(range(size), min(3, size)):
        for rule in support.broken_rules(members):
            assert set(rule.satisfied).intersection(members)
            assert set(rule.harmed).isdisjoint(members)
            rules.append(rule)
    for core in oracle.cores(conjuncts, range(size, len(conjuncts)), exclusive):
        for satisfied, harmed in rules:
            assert set(core).isdisjoint(satisfied) or set(core).intersection(harmed)


@given(some)
def test_lemmas_read_off_a_formula_can_be_proved_without_them(conjuncts):
    _, asked = engine_for(conjuncts)
    for lemma in list(Occurrences(asked.graph).lemmas(asked.roots)):
        step = Step(asked.graph, exclusive=False)
        step.load(lemma)
        step.effort = 10**6
        assert isinstance(Search(step, lemma).run(), Proof)


@given(st.lists(st.integers(0, 63), max_size=6), st.integers(1, 6))
def test_minimal_hitting_sets(sets, largest):
    hitting = {mask for mask in range(64) if all(mask & other for other in sets)}
    minimal = [
        mask
        for mask in sorted(hitting)
        if mask.bit_count() <= largest
        and all(mask ^ 1 << m not in hitting for m in members_of(mask))
    ]
    found = [chosen for chosen in minimal_hitting_sets(sets, largest) if chosen is not None]
    assert sorted(map(mask_of, found)) == minimal


def test_a_refutation_by_the_last_step_heeds_a_cancelled_budget():
    _, asked = engine_for([read("G a"), read("G(a -> X a)")])
    assert asked.refute([0, 1]) == [0, 1]
    asked.budget.cancel()
    with pytest.raises(Interrupted):
        asked.refute([0, 1])
