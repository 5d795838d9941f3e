"""Cases that each need one guard of the linter."""

import pytest

from ltlf_ls.analysis.facts import Linted
from ltlf_ls.analysis.lints import tuning
from ltlf_ls.analysis.lints.inquiry import Inquiry, Query
from ltlf_ls.analysis.lints.linter import lint as run_lints
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.engine import Engine
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.plan import SOLVER_LINTS
from ltlf_ls.syntax.document import parse
from tests.analysis.lints.test_claims import lints


def found(text, *kinds):
    return lints(problem_of(parse(text)), kinds or SOLVER_LINTS)


def clashes(text):
    pairs = [one.subject for one in found(text) if one.kind == "clashing-triggers"]
    return [(first.member, second.member, delay) for first, second, delay in pairs]


@pytest.mark.parametrize("method", ["prove", "ask"])
def test_a_question_left_open_is_no_lint_and_no_finish(monkeypatch, method):
    def defeated(*_):
        raise Interrupted("arithmetic")

    monkeypatch.setattr(Inquiry, method, defeated)
    problem = problem_of(parse("G(a -> b)\nG(c -> d)"))
    prover = Prover(Engine(), False, Budget(), 60)
    assert list(run_lints(prover, problem, (frozenset(),), SOLVER_LINTS, frozenset())) == []
    monkeypatch.undo()
    assert list(run_lints(prover, problem, (frozenset(),), SOLVER_LINTS, frozenset())) == [Linted()]


def test_the_search_goes_on_after_a_cause_found_by_likeness():
    text = "G c\nX c | last\nG a\nF a\nG b\nF b\nF b\nG(b | d)"
    assert {one.subject for one in found(text, "redundant")} == {1, 3, 5, 6, 7}
    text = "G z\nz\nG(a -> b)\nG(b -> c)\nG(a -> c)\nG(c -> d)\nG(b -> d)\nG(a -> d)"
    assert {one.subject for one in found(text, "redundant")} == {1, 4, 6, 7}


def test_only_the_kinds_asked_for_are_reported():
    text = "p | !p\nG q\nF q\nG(!q -> r)"
    for kind in ("trivial", "vacuous", "redundant"):
        assert {one.kind for one in found(text, kind)} == {kind}


def test_a_declare_model_has_no_clashing_triggers():
    problem = problem_of(parse("G(!a -> x)\nG(!b -> !x)"))
    kinds = {"clashing-triggers"}
    assert lints(problem, kinds) and not lints(problem._replace(exclusive=True), kinds)


def test_a_rule_is_not_to_blame_if_a_redundant_one_would_still_forbid_the_pair():
    rules = "G(a -> x)\nG(b -> !x)\n"
    assert clashes(rules) == [(0, 1, 0)]
    assert clashes(f"{rules}G !(a & b & true)") == []


@pytest.mark.parametrize(
    ("response", "delay"),
    [("WX[3] x", 3), ("G[2..4] x", 2), ("G[20..40] x", 20), ("WX G[1..1] x", 2)],
)
def test_a_clash_is_found_at_the_least_delay(response, delay):
    assert clashes(f"G(a -> {response})\nG(b -> !x)") == [(0, 1, delay)]


def test_a_long_wait_with_no_clash_finishes():
    assert clashes("G(a -> F[0..40] x)\nG(b -> !x)") == []


def test_two_inputs_are_left_to_the_search_for_dead_ends():
    rules = "G(a -> x)\nG(b -> !x)\n"
    assert clashes(f"@input a, b\n{rules}") == []
    assert clashes(f"@input a, b\nG(c -> d)\n{rules}") == []
    assert clashes(f"@input a\n{rules}") == clashes(f"@input b\n{rules}") == [(0, 1, 0)]


def test_two_rules_of_one_conjunct_can_clash():
    assert clashes("Both: G((a -> x) & (b -> !x))") == [(0, 0, 0)]


@pytest.mark.parametrize("order", [1, -1])
def test_both_rules_of_a_clash_must_be_needed(order):
    assert clashes("\n".join(["G(a -> x)", "G(b -> !x & y)", "G(b -> !x & z)"][::order])) == []


def test_activities_compete_for_steps_though_no_constraint_links_them(monkeypatch):
    monkeypatch.setattr(tuning, "SMALL_PROBLEM", 0)
    problem = problem_of(parse("G a\nG(b -> X b | last)"))._replace(exclusive=True)
    assert [(one.subject, one.cause) for one in lints(problem, {"vacuous"})] == [(("b",), (0,))]


def test_a_part_is_not_judged_by_a_length_that_another_forbids(monkeypatch):
    monkeypatch.setattr(tuning, "SMALL_PROBLEM", 0)
    [idle] = found("G(a -> X b)\nG(c & last)", "vacuous")
    assert (idle.subject.member, idle.cause) == (0, (0, 1))


@pytest.mark.parametrize("failures", [0, 2], ids=["with no sampler", "with a shallow one"])
def test_a_cause_that_short_traces_suggest_is_proved_and_minimal(monkeypatch, failures):
    monkeypatch.setattr(tuning, "FIRST_FAILURES", failures)
    problem = problem_of(parse("G(a -> G b)\nG(a -> F !b)\nG(a -> X[9] c)\nG d"))
    inquiry = Inquiry(Prover(Engine(), False, Budget(), 60), problem, 1)
    goal = parse("F a").enabled[0].formula
    assert inquiry._sifted(inquiry.parts[0], goal, [0, 1, 3]).members == (0, 1)
    assert inquiry._sifted(inquiry.parts[0], goal, [2, 3]) is None


def test_a_cause_is_minimal_though_the_solver_blames_everything(monkeypatch):
    decide = Inquiry._decide

    def blaming(inquiry, solver, goal, members):
        answer = decide(inquiry, solver, goal, members)
        return members if isinstance(answer, list) else answer

    monkeypatch.setattr(Inquiry, "_decide", blaming)
    monkeypatch.setattr(tuning, "FIRST_FAILURES", 0)
    problem, goal = problem_of(parse("G !a\nG b")), parse("F a").enabled[0].formula
    first, second = (Inquiry(Prover(Engine(), False, Budget(), 60), problem, 1) for _ in "12")
    assert first.prove(first.parts[0], goal, [0, 1]).members == (0,)
    assert second.ask(second.parts[0], Query(goal)).members == (0,)


def test_the_lengths_that_a_problem_allows():
    inquiry = Inquiry(Prover(Engine(), False, Budget(), 60), problem_of(parse("X[2] last")), 3)
    assert [steps for steps in range(1, 6) if inquiry._can_last(steps)] == [3]


def test_a_clash_is_sought_only_while_the_response_is_due():
    assert clashes("ChainResponse(a, x)\nG(b -> !x)") == [(0, 1, 1)]
    assert clashes("G(a -> WX x)\nG(x -> WX y)\nG(b -> !y)") == [(1, 2, 1)]


def test_a_clash_stays_if_the_game_finds_the_system_stuck():
    problem = problem_of(parse("@input a, b\nG(c -> x)\nG(d -> !x)\nG(a -> c)\nG(b -> d)"))
    prover, everyone = Prover(Engine(), False, Budget(), 60), frozenset(range(4))
    first, *_ = run_lints(prover, problem, (frozenset(),), {"clashing-triggers"}, everyone)
    assert first.cause == (0, 1)


def test_a_pair_that_depends_on_an_unknown_function_is_left_open():
    problem = problem_of(parse("@function f\nG(f(x) > 0 -> a)\nG(f(y) > 0 -> b)"))
    witness = Engine().solver(False).solve(problem.conjuncts, Budget())
    prover = Prover(Engine(), False, Budget(), 60)
    assert list(run_lints(prover, problem, witness, {"clashing-triggers"}, frozenset())) == []
