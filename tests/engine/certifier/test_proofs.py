"""Each way to say "no trace", on sets with known answers. Quick, for mutation testing."""

from contextlib import closing, suppress
from itertools import combinations

import pytest

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.certifier.certifier import Certifier
from ltlf_ls.engine.certifier.frames import Frames
from ltlf_ls.engine.certifier.search import Proof, Search
from ltlf_ls.engine.certifier.step import OutOfEffort, Step
from ltlf_ls.engine.encoding.graph import TRUE
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.engine.solver import Solver
from ltlf_ls.syntax.document import parse
from tests import oracle

FUTURE = [
    "F a; G(a -> X b); G(b -> X a)",
    "a; G(a -> WX a); X X X !a",
    "a U b; !a | c; !b; G !c",
    "G(a -> F b); G(b -> X c); F a; G(c -> !last); G(c -> WX c)",
    "!b; G(!a & !b -> WX(a & !b)); G(a & !b -> WX(a & b)); G(a & b -> WX(!a & !b)); F(b & !a)",
    "X X X a; G(a -> X X b); G(b -> last); X[6] true",
    "F(a & last); a R !b; G(a -> b) | F c; G !c",
]
PAST = [
    "G(a -> Y b) | G(c -> Y d); F a; F c; G !b; G !d",
    "F(a & Y Y b); G(b -> WX WX !a)",
    "F(a & O[1..2] b) | F(c & Y b); G(b -> G[1..2] !a); G(b -> WX !c)",
    "F(a S b) | F(c & Y c); G !b; G(c -> H !d); d",
]
"""Each is a minimal set with no trace."""


def questions(text):
    """The whole set first, so that a false lemma would spoil the others."""
    formulas = [conjunct.formula for conjunct in parse(text).enabled]
    solver = Solver(exclusive=False)
    sources = dict(zip(solver.literals(formulas, Budget()), formulas, strict=True))
    return (
        solver.graph,
        sources,
        [list(sources), *map(list, combinations(sources, len(sources) - 1))],
    )


def in_small_turns(method, step, cube):
    with closing(method(step, cube)) as attempt:
        for step.effort in range(1, 60):
            with suppress(OutOfEffort):
                return attempt.run()
    raise AssertionError("it makes no progress")


def assert_satisfies(witness, graph, formulas):
    assert isinstance(witness, Witness)
    assert all(oracle.holds(formula, witness.trace(graph)) for formula in formulas)


@pytest.mark.parametrize("method", [Search, Frames])
def test_each_method_refutes_a_core_with_lemmas_that_spare_its_subsets(method):
    for text in FUTURE:
        graph, sources, (whole, *subsets) = questions(text)
        step = Step(graph, exclusive=False)
        step.load(whole)
        proof = in_small_turns(method, step, whole)
        assert isinstance(proof, Proof)
        assert set(proof.core) == set(whole)
        for lemma in proof.lemmas:
            step.forbid(lemma)
        for subset in subsets:
            assert_satisfies(in_small_turns(method, step, subset), graph, map(sources.get, subset))


@pytest.mark.parametrize("long_delay", [0, 99])
def test_so_does_the_certifier_in_turns_by_cases_and_in_the_mirror(monkeypatch, long_delay):
    monkeypatch.setattr(tuning, "FIRST_EFFORT", 1)
    monkeypatch.setattr(tuning, "EFFORT_PER_STEP", 0)
    monkeypatch.setattr(tuning, "LONG_DELAY", long_delay)
    for text in FUTURE + PAST:
        graph, sources, (whole, *subsets) = questions(text)
        certifier, budget = Certifier(graph, exclusive=False), Budget(ticks=300_000)
        rounds = certifier.attempts(whole, budget)
        assert next(answer for answer in rounds if answer is not None) == set(whole)
        for subset in subsets:
            assert_satisfies(certifier.decide(subset, budget), graph, map(sources.get, subset))


def test_a_refutation_by_cases_blames_the_disjunction_and_what_each_side_needs(monkeypatch):
    def refuted(_, cube, budget):
        yield {cube[-1], needs.pop(cube[-1])}

    monkeypatch.setattr(tuning, "LONG_DELAY", 1)
    monkeypatch.setattr(Certifier, "_both_ways", refuted)
    graph, _, ([either, no_a, no_b, other], *_) = questions("F Y a | F Y b; G !a; G !b; c")
    sides = [graph.until(TRUE, graph.yesterday(graph.atom(name))) for name in "ab"]
    needs = dict(zip(sides, [no_a, no_b], strict=True))
    rounds = Certifier(graph, exclusive=False).attempts([either, no_a, no_b, other], Budget())
    assert next(rounds) == {either, no_a, no_b}
