"""The circuit accepts exactly the traces that the evaluator does, and counts its windows."""

from random import Random

import pytest

from ltlf_ls.analysis.dead_ends import circuit
from ltlf_ls.analysis.dead_ends.arena import Arena
from ltlf_ls.analysis.dead_ends.latches import TooLargeError
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import FALSE, LAST, TRUE, Op, atom, make
from tests.analysis.dead_ends.searching import as_problem

SHIFTS = [Op.NEXT, Op.WEAK_NEXT, Op.YESTERDAY, Op.WEAK_YESTERDAY]
UNARY = [Op.EVENTUALLY, Op.ALWAYS, Op.ONCE, Op.HISTORICALLY]
BINARY = [Op.UNTIL, Op.RELEASE, Op.SINCE, Op.TRIGGERED]


def timed_formula(rng, size):
    if size <= 0:
        leaf = rng.choice([TRUE, FALSE, LAST]) if rng.random() < 0.2 else atom(rng.choice("abc"))
        return make(Op.NOT, leaf) if rng.random() < 0.3 else leaf
    low, left = rng.choice([0, 0, 0, 1, 2, 3]), rng.randrange(size)
    op = rng.choice([*SHIFTS, *UNARY * 2, *BINARY, *[Op.OR] * 5, Op.AND, Op.IFF, Op.ROSE])
    window = rng.choice([None, (low, None), *[(low, low + rng.randrange(6))] * 4])
    if op in (*SHIFTS, *UNARY, Op.ROSE):
        bounds = (low, low) if op in SHIFTS else window if op in UNARY else None
        return make(op, timed_formula(rng, size - 1), bounds=bounds)
    args = timed_formula(rng, left), timed_formula(rng, size - 1 - left)
    return make(op, *args, bounds=window if op in BINARY else None)


def verdicts(arena, trace):
    """For each start of the trace, whether the circuit accepts it."""
    state, going = arena.system.start, True
    for names in trace:
        step = state & arena.diagrams.cube(arena.output_atoms, set(map(atom, names)))
        yield going and (step & arena.system.end).satisfiable()
        going, state = going and (step & arena.system.go).satisfiable(), arena.next_state(step)


def check(formula, rng):
    arena = Arena.of(Problem((formula,), inputs=frozenset()), Budget(ticks=100_000), switched=False)
    for _ in range(8):
        odds = {name: rng.choice([0.1, 0.5, 0.9]) for name in "abc"}
        trace = tuple(frozenset(n for n in odds if rng.random() < odds[n]) for _ in range(12))
        expected = [Evaluator(trace[: at + 1]).holds(formula) for at in range(len(trace))]
        assert list(verdicts(arena, trace)) == expected, (formula, trace)
    return arena


@pytest.mark.parametrize("count", [300, pytest.param(2000, marks=pytest.mark.thorough)])
def test_random_windows_agree_with_the_evaluator(count):
    rng, counted = Random(0), 0
    for _ in range(count):
        formula = timed_formula(rng, rng.randint(1, 3))
        formula = (
            make(Op.ALWAYS, make(Op.IMPLIES, atom("c"), formula)) if rng.random() < 0.7 else formula
        )
        try:
            counted += bool(check(formula, rng).state.counters)
        except (TooLargeError, Interrupted):
            continue
    assert counted > count / 4


@pytest.mark.parametrize(
    "delay", ["X[5] b", "WX[5] b", "F[4..6] b", "G[4..6] b", "c U[4..] b", "c R[4..5] b"]
)
def test_a_counted_delay_errs_on_one_side_and_only_for_a_second_trigger(delay, monkeypatch):
    monkeypatch.setitem(circuit._COUNTED_DELAYS, "strict", 2)
    monkeypatch.setitem(circuit._COUNTED_DELAYS, "weak", 2)
    problem, rng = as_problem(f"@input i\nG(a -> {delay})"), Random(2)
    strict, exact, weak = (
        Arena.of(problem, Budget(), False, d) for d in ("strict", "exact", "weak")
    )
    for _ in range(60):
        odds = {"a": 0.2, "b": 0.6, "c": rng.choice([0.1, 0.9])}
        trace = tuple(frozenset(n for n in odds if rng.random() < odds[n]) for _ in range(10))
        least, real, most = (list(verdicts(arena, trace)) for arena in (strict, exact, weak))
        assert all(a <= b <= c for a, b, c in zip(least, real, most, strict=True))
        assert least == most or sum("a" in step for step in trace) > 1


@pytest.mark.parametrize(
    "rule",
    [
        "H[0..N] a & Y[N] true -> b",
        "a S[0..N] b -> c",
        "a S[N..] b -> c",
        "O[2..N] a -> b",
        "a -> F[2..N] b",
        "a -> G[0..N] b",
        "a -> b U[0..N] c",
        "a -> F[0..N] b | F[0..3] last",
        "a & G[0..3] c -> F[0..N] b",
        "a -> G[0..N] b | (c R b)",
        "a -> F[0..N] b | F c",
    ],
)
def test_a_long_window_takes_few_latches(rule):
    short, long = (as_problem(f"@input i\nG({rule.replace('N', n)})") for n in ("5", "1000"))
    check(short.conjuncts[0], Random(1))
    assert len(Arena.of(long, Budget()).state.sources) < 40
