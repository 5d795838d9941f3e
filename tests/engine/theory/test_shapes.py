"""Typed specifications beyond the oracle's domains, whose answers follow from arithmetic."""

import subprocess
import sys
from fractions import Fraction
from itertools import compress, product

import pytest

from benchmarks import typed
from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Finished
from ltlf_ls.engine.solver import Solver
from ltlf_ls.engine.theory.abstraction import Abstraction
from ltlf_ls.engine.theory.prefixes import solve_prefix
from ltlf_ls.engine.theory.theory import Confirmed
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import atom_names
from ltlf_ls.logic.trace import values_at
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.writing.printer import show
from tests.engine.running import run


def problem(text):
    document = parse(text.replace("; ", "\n"))
    assert not [notice for notice in document.notices if notice.severity == "error"]
    return problem_of(document)


def column(trace, name):
    return [values_at(step)[name] for step in trace]


@pytest.mark.parametrize(
    ("text", "cores"),
    [
        ("@var n: 0..3; G(X true -> X n = prev(n, 0) + 1); X[4] true; n = 0", [[0, 1]]),
        ("@var n: 0..60; G n = prev(n, 0) + 2; F n = 47", [[0, 1]]),
        ("@var n: int; G n = prev(n, 0) + 2; F n = 7", [[0, 1]]),
        ("@var n: int; G n >= prev(n, 0); F n < 0", [[0, 1]]),
        ("@var a, b: int; G a = prev(a, 0) + 1; G b = prev(b, 0) + 1; F a != b", [[0, 1, 2]]),
        (
            "@var n: int; G(up -> n = prev(n, 0) + 1); G(!up -> n = prev(n, 0)); F[0..10] n = 12",
            [[0, 1, 2]],
        ),
        ("G abs(level - prev(level, 50)) <= 5; F[0..3] level > 70", [[0, 1]]),
        ("G x * x < 0; F a", [[0]]),
        ("G x / y = 3; F y = 0", [[0, 1]]),
        ("G (if a then 1 else 0) + (if F b then x else 0) >= 2; G x < 1; G !b", [[0, 1], [0, 2]]),
        ("G(a -> Y x < y); G y <= x; F a", [[0, 1, 2]]),
        ("@function sin; G sin(x) > 0.5; F sin(x) < 0.2; F b", [[0, 1]]),
        # A function gives one value: within a step, and from one step to any other.
        ("@function f; x = y; f(x) != f(y)", [[0, 1]]),
        ("@function f; G x = y; F f(f(x), 2) > f(f(y), 1 + 1)", [[0, 1]]),
        ("@function f; x = y; f(x * x / z) != f(x * y / z)", [[0, 1]]),
        ("@function f; x = 2; f(3 * x / 2) != f(3)", [[0, 1]]),
        ("@function f; F f(x + 1) != f(1 + x)", [[0]]),
        ("@function f; F f(1) > 0; F f(1) < 0; F f(2) < 0", [[0, 1]]),
        ("@function f; G x = 1; F f(x) > 0; F f(1) < 0", [[0, 1, 2]]),
        ("@function f; @var n: 0..1; F f(n) = 1; F f(n) = 2; F f(n) = 3", [[0, 1, 2]]),
        ("@function f; G x = prev(x, 0); F f(x) != prev(f(x), f(0))", [[0, 1]]),
        ("@function f, g; x = y; f(x) != g(y); f(x) > 0 & f(y) < 0", [[0, 2, 3]]),
        # Holding `x < y` false would satisfy the first rule for free, if the second allowed it.
        ("G(x < y -> a); G x + 1 < y; G !a", [[0, 1, 2]]),
        ("@var m, n: int; G m < n; F n < m + 1", [[0, 1]]),
        ("@var k, m, n: int; G k < m; G m < n; F n < k + 2", [[0, 1, 2]]),
        ("@var k, m, n: int; G k = 2 * m; F k = 2 * n + 1", [[0, 1]]),
        ("@var m, n: int; G m = n / 2; F n = 1", [[0, 1]]),
        ("@var m, n: int; G m = min(n, x, 7); G n > 7; F x = 0.5", [[0, 1, 2]]),
    ],
)
def test_conflicts(text, cores):
    result = run(problem(text))
    assert (sorted(result.cores), result.finished) == (cores, Finished("inconsistent", "complete"))


@pytest.mark.parametrize(
    ("text", "name", "values"),
    [
        ("G n > 3; F n < 4", "n", [Fraction(7, 2)]),
        ("@var n: int; G n = prev(n, 0) + 1; F(n = 20 & last)", "n", list(range(1, 21))),
        ("G x * x + y * y = 25; x > y; y > 0", "x", [4]),
        ("@function f; G(Y f(x) > 0 -> up); X last; G x = 1", "x", [1, 1]),
        ("G(Y y * y = 2 | Z b); X last; G x = 2", "x", [2, 2]),
        ("F(x * x = 2 | b); G x = 1", "x", [1]),
        ("@function sin; G(sin(x) > 0 -> up); G(sin(x) <= 0 -> up); x = 2", "x", [2]),
    ],
)
def test_witnesses(text, name, values):
    result = run(problem(text))
    assert result.finished.verdict == "consistent"
    assert column(result.repair.witness, name) == values


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("G x * x = 2", "x * x"),
        (f"G x = prev(x, 1) * {10**60}; X[80] true", "prev(x, 1)"),
        ("@function f; F f(x) > 0; F f(x) < 0", "f(x)"),
        ("@function f; f(x) > 0 & f(y) < 0", "f(x)"),
        ("@function f; f(x) = f(x)", "f(x)"),
        ("@function sin; F sin(x) > 2; G y > 0", "sin(x)"),
        ("@var a, b: int; G a = prev(a, 0) + 2; F a = 2 * b + 1", "prev(a, 0)"),
    ],
)
def test_what_defeats_the_search_is_named(text, term, monkeypatch):
    monkeypatch.setattr(tuning, "PREV_SECONDS", 0.2)
    finished = run(problem(text)).finished
    assert (*finished[:2], show(finished.term)) == ("unknown", "arithmetic", term)
    with pytest.raises(Interrupted, match="arithmetic"):
        Solver(exclusive=False).solve(problem(text).conjuncts, Budget())


@pytest.mark.parametrize(
    "text",
    [
        # What `prev` rules out at the first step, it may allow later.
        "F x > prev(x, 0) + 5; G x < 1",
        "F(x > prev(y, 0) & x < 0); G x = y",
        "@function f; F f(prev(x, 0)) > f(0)",
        "@function f; F(f(prev(x, 0)) > 0 & x = 1); F f(0) < 0",
        # A function of whole numbers need not give one.
        "@function f; @var n: int; f(n) > 0; f(n) < 1",
    ],
)
def test_a_fact_rules_out_no_more_than_was_refuted(text):
    conjuncts, solver = problem(text).conjuncts, Solver(exclusive=False)
    assert isinstance(solver.decide(solver.literals(conjuncts, Budget()), Budget()), Confirmed)


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("F(n = 3 & last)", 3),
        ("F(n = 4 & last)", 4),
        ("F n = 5", "too long to tell"),
        ("F[0..3] n = 5", "refuted"),
    ],
)
def test_four_steps_refute_only_what_no_longer_trace_could_mend(goal, expected):
    solver, budget = Solver(exclusive=False), Budget()
    conjuncts = problem(f"@var n: int; G n = prev(n, 0) + 1; {goal}").conjuncts
    literals = solver.literals(conjuncts, budget)
    answer = solve_prefix(solver.theory, solver.refinement(literals).ties, literals, 4, budget)
    if isinstance(expected, int):
        assert answer[0].length == expected
    else:
        assert answer == (literals if expected == "refuted" else None)


def test_a_conflict_shows_beside_arithmetic_that_defeats_the_search():
    result = run(problem("G x * x = 2; a; !a"))
    assert (result.cores, result.repair) == ([[1, 2]], None)
    assert result.finished[:2] == ("inconsistent", "arithmetic")


def test_a_conflict_that_cannot_be_shown_minimal_gives_the_verdict_but_no_core():
    result = run(problem("G x * x = 2; F x * x > 3"))
    assert (result.cores, result.finished[:2]) == ([], ("inconsistent", "arithmetic"))


def test_a_timeout_during_refinement_names_the_term():
    class Counted(Budget):
        def check(self):
            theory = engine.solver(False).theory
            if theory.facts(set(range(len(theory.graph.kinds)))):
                raise Interrupted("timeout")

    engine, endless = Engine(), problem("@var a, b: int; G a = prev(a, 0) + 2; F a = 2 * b + 1")
    finished = run(endless, engine, budget=Counted()).finished
    assert (*finished[:2], show(finished.term)) == ("unknown", "timeout", "prev(a, 0)")


def test_sets_and_thresholds_do_not_load_z3():
    script = (
        "import sys; from benchmarks import typed;"
        "typed.seconds(typed.controller(0, True) + '\\nG(2 * heat - 1 < 1000)');"
        "sys.exit('z3' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_a_typed_file_and_its_boolean_twin_have_the_same_conflict():
    results = []
    for twin in (problem(typed.controller(0, True)), problem(typed.controller(0, False))):
        results.append([[m - len(twin.fixed) for m in core] for core in run(twin).cores])
    assert results[0] == results[1] != []


@pytest.mark.parametrize("text", [typed.values, typed.thresholds])
def test_a_rule_has_few_atoms_however_many_values_there_are(text):
    booleans = Abstraction().abstract(problem(text(500)).conjuncts, Budget())
    assert max(len(atom_names([formula])) for formula in booleans) <= 12


def test_every_valuation_of_an_exact_abstraction_is_a_value_that_agrees_with_it():
    text = "@var gear: {park, drive, low}; gear = drive; gear != park; speed > 2.5; speed <= 3"
    abstraction, formulas = Abstraction(), problem(text).conjuncts
    booleans = abstraction.abstract(formulas, Budget())
    names = atom_names(booleans)
    assert abstraction.is_exact(booleans)
    assert set().union(*map(abstraction.variables_of, names)) == {"gear", "speed"}
    for truths in product((False, True), repeat=len(names)):
        trace = (frozenset(compress(names, truths)),)
        concrete = abstraction.concrete(trace, formulas)
        for formula, boolean in zip(formulas, booleans, strict=True):
            assert satisfies(concrete, [formula]) == satisfies(trace, [boolean])
