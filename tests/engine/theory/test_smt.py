"""z3's "unknown" is never an answer, and running out of memory is never a mere "unknown"."""

from fractions import Fraction
from threading import Thread, Timer

import pytest
import z3

from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.theory.smt import Z3
from ltlf_ls.engine.theory.smt_text import switched

X = "(declare-const v0 Real)"
NAMES = [f"v{n}" for n in range(14)]
PIGEONS = "".join(f"(declare-const {name} Int)(assert (<= 1 {name} 13))" for name in NAMES)
PIGEONS += "".join(f"(assert (not (= {a} {b})))" for i, a in enumerate(NAMES) for b in NAMES[:i])
BETWEEN = "(exists ((y Real)) (< 0 y v0))"
QUESTIONS = {
    "solve": lambda: Z3().solve(X, Budget(), 5),
    "solve by a tactic": lambda: Z3().solve(X, Budget(), 5, tactic="qsat"),
    "extremes": lambda: Z3().extremes(f"{X}(assert (<= 1 v0 2))", {"v0": "Real"}) or None,
    "eliminated": lambda: Z3().eliminated(X, BETWEEN, Budget(), 5),
    "cases": lambda: Z3().cases(X, ["(> v0 0)"], 9, Budget(), 5),
}
questions = pytest.mark.parametrize("ask", QUESTIONS.values(), ids=QUESTIONS)


def give_up(monkeypatch, reason):
    for solver in (z3.Solver, z3.Optimize):
        monkeypatch.setattr(solver, "check", lambda *_: z3.unknown)
        monkeypatch.setattr(solver, "reason_unknown", lambda _: reason)


def fail(monkeypatch, owner, method, error):
    def failing(*_):
        raise error

    monkeypatch.setattr(owner, method, failing)


@questions
def test_giving_up_is_no_answer(ask, monkeypatch):
    assert ask() is not None
    give_up(monkeypatch, "(incomplete (theory arithmetic))")
    assert ask() is None


@questions
@pytest.mark.parametrize("reason", ["out of memory", "max. memory exceeded", "memout", "bad_alloc"])
def test_giving_up_for_lack_of_memory_is_an_error(ask, reason, monkeypatch):
    give_up(monkeypatch, reason)
    with pytest.raises(MemoryError):
        ask()


@questions
def test_so_is_an_exception_for_lack_of_memory(ask, monkeypatch):
    for solver in (z3.Solver, z3.Optimize):
        fail(monkeypatch, solver, "check", z3.Z3Exception(b"out of memory"))
    with pytest.raises(MemoryError):
        ask()


def test_so_is_having_no_room_for_a_thread(monkeypatch):
    fail(monkeypatch, Thread, "start", RuntimeError("can't start new thread"))
    with pytest.raises(MemoryError):
        QUESTIONS["solve"]()


def test_the_real_z3_says_so_in_words_that_are_understood(monkeypatch):
    def starved(ctx, make=z3.SimpleSolver):
        solver = make(ctx=ctx)
        solver.set(max_memory=1)
        return solver

    monkeypatch.setattr(z3, "SimpleSolver", starved)
    with pytest.raises(MemoryError):
        Z3().solve(PIGEONS, Budget(), 5)


def test_z3_obeys_the_budget_its_seconds_and_its_effort():
    assert Z3().solve(PIGEONS, Budget(), 0.05) is None
    assert Z3().solve(PIGEONS, Budget(), 600, effort=1000) is None
    budget = Budget()
    Timer(0.1, budget.cancel).start()
    with pytest.raises(Interrupted, match="cancelled"):
        Z3().solve(PIGEONS, budget, 600)


def test_a_core_names_the_claims_that_clash():
    claims = switched(["(> v0 2)", "true", "(< v0 1)"])
    assert Z3().solve(f"{X}(assert {claims})", Budget(), 5, 3) == [0, 2]


def test_extremes_leave_out_infinity():
    found = Z3().extremes(f"{X}(assert (>= v0 1.5))", {"v0": "Real"})
    assert found == [("v0", Fraction(3, 2))]


def test_the_cases_are_all_or_none():
    tests = ["(> v0 0)", Z3().eliminated(X, BETWEEN, Budget(), 5), "(> v0 1)"]
    cases = Z3().cases(X, tests, 3, Budget(), 5)
    assert set(cases) == {(False, False, False), (True, True, False), (True, True, True)}
    assert 0 < cases[True, True, False]["v0"] <= 1
    assert Z3().cases(X, tests, 2, Budget(), 5) is None


def test_a_wrong_elimination_is_caught(monkeypatch):
    monkeypatch.setattr(z3.ApplyResult, "as_expr", lambda result: z3.BoolVal(True, result.ctx))
    assert QUESTIONS["eliminated"]() is None
