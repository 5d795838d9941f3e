"""The search against brute force: real, minimal, shortest, none missed, and "complete" true."""

from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.arena import Arena
from ltlf_ls.analysis.dead_ends.explorer import Explorer
from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Searched
from ltlf_ls.analysis.dead_ends.game import Game
from ltlf_ls.analysis.dead_ends.search import dead_ends
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.trace import Assignment
from ltlf_ls.syntax.document import parse
from tests.analysis.dead_ends.reference import Reference
from tests.analysis.dead_ends.searching import random_problems, search, steps_of


def assert_real_and_minimal(reference, dead_end):
    members, inputs = dead_end.members, dead_end.inputs
    assert reference.answers((), inputs)
    assert not reference.answers(members, inputs)
    for member in members:
        fewer = set(members) - {member}
        assert reference.answers(fewer, inputs) or reference.steps_to_block(fewer) is None
    assert dead_end.given_fixed == reference.answers(members, inputs, fixed=False)
    assert set() < set(dead_end.clash) <= set(members)
    assert len(dead_end.run) == len(inputs)
    for step, values in zip(dead_end.run, inputs, strict=True):
        assert all((name in step) == value for name, value in values.items())
    assert reference.is_stuck(members, dead_end.run)
    for step, values in enumerate(inputs):
        for name in values:
            fewer = {other: value for other, value in values.items() if other != name}
            assert reference.answers(members, (*inputs[:step], fewer, *inputs[step + 1 :]))


def check_exactly(problem):
    reference, (found, searched) = Reference(problem), search(problem)
    assert steps_of(found) == reference.dead_ends(), problem
    assert searched.complete, problem
    for dead_end in found:
        assert_real_and_minimal(reference, dead_end)
        assert reference.completes(dead_end.members, dead_end.run[:-1])
    return found


@pytest.mark.parametrize("count", [80, pytest.param(1000, marks=pytest.mark.thorough)])
def test_finite_problems_get_exactly_their_dead_ends_and_a_proof(count):
    found = [check_exactly(problem) for problem in random_problems(count, seed=0)]
    assert sum(not own for own in found) > 8
    assert sum(dead_end.steps > 1 for own in found for dead_end in own) > 8


def test_playing_only_the_largest_sets_changes_nothing(monkeypatch):
    monkeypatch.setattr(tuning, "FEW_RULES", 1)
    monkeypatch.setattr(tuning, "ALL_SUBSETS_NODES", 0)
    for problem in random_problems(15, seed=1):
        check_exactly(problem)


def test_the_bounded_search_misses_none_within_the_steps_that_it_claims(monkeypatch):
    monkeypatch.setattr(tuning, "MAX_LATCHES", 0)
    claimed = 0
    for problem in random_problems(12, seed=2):
        reference, (found, searched) = Reference(problem), search(problem, horizon=3)
        assert not searched.complete
        claimed += searched.steps
        for dead_end in found:
            assert_real_and_minimal(reference, dead_end)
        for members, steps in reference.dead_ends().items():
            assert steps > searched.steps or steps_of(found)[members] == steps, problem
    assert claimed > 30


def test_a_state_that_owes_more_has_no_more_traces():
    text = "@input a, b\nG(a -> F[0..5] x)\nG(b -> G[0..5] !x)\nG(a -> X y)\nG(b -> WX !y)"
    arena = Arena.of(problem_of(parse(text)), Budget(), switched=False)
    deadline, hold = arena.demanded.counters.values()
    real = arena.diagrams.of(deadline.at_most(5)) & arena.diagrams.of(hold.at_most(5))
    doomed, explorer = real & ~arena.system.live, Explorer(Game(arena))
    assert explorer._or_worse(doomed) & real == doomed


TYPED = "@input t: 0..2\n@input m: {on, off}\n@output n: 0..2\n"
TRIGGERS = ["t > 0", "t = 2", "m = on", "m != on & t < 2", "prev(t, 0) < t", "n = 2", "Y m = off"]
RESPONSES = ["n = t", "n > 0", "n != 1", "n = prev(n, 0) + 1", "n + t <= 2", "n <= prev(n, 1)"]
RESPONSES += ["n = (if m = on then 1 else t)", "abs(n - prev(t, 0)) < 2"]


def blocked_by_enumeration(problem, most):
    """For rules about the past only, which a trace meets if and only if each prefix does."""
    letters = [
        (Assignment("t", Fraction(t)), Assignment("m", m)) for t in range(3) for m in ("on", "off")
    ]
    found, everyone = {}, range(len(problem.conjuncts))
    for word in (word for n in range(most) for word in product(letters, repeat=n + 1)):
        met = []
        for outputs in product(range(3), repeat=len(word)):
            steps = zip(word, outputs, strict=True)
            trace = tuple(frozenset([*i, Assignment("n", Fraction(n))]) for i, n in steps)
            holds = Evaluator(trace).holds
            met.append({index for index in everyone if holds(problem.conjuncts[index])})
        for members in (c for size in everyone for c in combinations(everyone, size + 1)):
            if not any(satisfied.issuperset(members) for satisfied in met):
                found.setdefault(members, len(word))
    return found


@pytest.mark.parametrize("bounded", [False, True])
def test_typed_inputs_and_prev_agree_with_enumeration(bounded, monkeypatch):
    if bounded:
        monkeypatch.setattr(tuning, "MAX_LATCHES", 0)
    rng, total = Random(3), 0
    for _ in range(6):
        rules = [f"G({rng.choice(TRIGGERS)} -> {rng.choice(RESPONSES)})" for _ in range(3)]
        problem = problem_of(parse(TYPED + "\n".join(rules)))
        blocked, (found, searched) = blocked_by_enumeration(problem, 2), search(problem, horizon=2)
        assert searched.complete or (bounded and searched.steps == 2)
        for members, steps in steps_of(found).items():
            assert blocked.get(members) == (steps if steps <= 2 else None), rules
        for members in blocked:
            assert any(set(dead_end.members) <= set(members) for dead_end in found), rules
        total += len(found)
    assert total > 2


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("G(o <-> X a)", {}, id="outputs may foresee inputs"),
        pytest.param(
            "G(o <-> X a)\nG(b -> !o)\nG(b -> lamp)", {(0, 1): 2}, id="but not past a rule"
        ),
        pytest.param(
            "G(a -> F(last & x))\nG(b -> F(last & y))\n"
            "!x & G(x -> WX !x) & G(!x -> WX x)\ny & G(y -> WX !y) & G(!y -> WX y)",
            None,
            id="groups that cannot agree on the length",
        ),
        pytest.param(
            "G(a -> F(c & last))\nG(b -> F(!c & last))",
            {(0, 1): 1},
            id="groups that cannot agree on later inputs",
        ),
        pytest.param(
            "G(a -> X o)\n@fixed G(b -> last)", {(0,): 1}, id="an assumption that ends the trace"
        ),
        pytest.param("G busy\n@fixed G(busy -> !a)", {(0,): 1}, id="an assumption about an output"),
        pytest.param(
            "G(a -> x)\nG(x -> WX !x)\nG(a & b -> !x)\n@fixed G(a & b -> Y true)",
            {(0, 1): 2, (0, 2): 2},
            id="overlapping sets",
        ),
        pytest.param(
            "G((x -> last) & (Y !x -> !a))\n@fixed G(x -> WX !a)",
            {},
            id="inputs that a doomed system has ruled out",
        ),
        pytest.param(
            "G(x <-> WX a)\nG(last & x -> c)\nG(b -> F(!c & last))",
            {(0, 1, 2): 1},
            id="an ending that only a set with foresight needs",
        ),
    ],
)
def test_what_couples_conjuncts(text, expected):
    found = check_exactly(problem_of(parse(f"@input a, b, c\n{text}")))
    assert found if expected is None else steps_of(found) == expected


def test_a_set_gives_way_to_a_smaller_one_that_takes_longer():
    """All three clash at step 1. That is never sent, since a terminal could not take it back."""
    problem = problem_of(parse("@input a, b\nG(a -> x)\nG(Y b | y -> !x)\ny"))
    sent = [fact for fact in dead_ends(problem, None, Budget()) if isinstance(fact, DeadEnd)]
    assert steps_of(sent) == {(0, 1): 2}


def test_distant_triggers_and_long_delay_lines():
    text = "@input a, b\nG(Y[30] a <-> x)\nG(b -> WX[20] o)\nG(Y[8] a -> !o)"
    (dead_end,), searched = search(text)
    assert (dead_end.members, dead_end.steps, searched.complete) == ((1, 2), 21, True)
    assert {step: own for step, own in enumerate(dead_end.inputs) if own} == {
        0: {"b": True},
        12: {"a": True},
    }


def test_a_limit_stops_the_search_only_if_there_is_one_more():
    text = "@input a, b\n" + "".join(f"G(a -> o{i})\nG(b -> !o{i})\n" for i in range(3))
    found, searched = search(text, limit=3)
    assert (len(found), searched.complete) == (3, True)
    found, searched = search(text, limit=2)
    assert (len(found), searched) == (2, Searched(0))


def test_unbounded_arithmetic_is_searched_but_never_called_complete():
    text = "@input flow: 0..5\n@output total: real\nG(total = prev(total, 0) + flow)\n"
    assert search(text, horizon=4) == ([], Searched(4))
    (dead_end,), _ = search(text + "G(total <= 12)", horizon=4)
    assert sum(values["flow"] for values in dead_end.inputs) > 12
    assert dead_end.steps == 3


def test_a_counter_that_overflows_late_is_found_and_a_bounded_sum_is_settled():
    text = "@input up\n@output n: 0..30\nG(Y up -> n = prev(n, 0) + 1)\n"
    (dead_end,), searched = search(text)
    assert (dead_end.inputs, searched.complete) == ((*[{"up": True}] * 31, {}), True)
    text = "@input f: 0..5\n@output v: 0..60\n@output d: 0..5\nG(v = prev(v, 0) + f - d)"
    found, searched = search(text)
    assert (found, searched.complete) == ([], True)


def test_the_budget_is_obeyed():
    budget = Budget()
    budget.cancel()
    with pytest.raises(Interrupted):
        list(dead_ends(problem_of(parse("@input a\nG(a -> o)")), None, budget))


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("G(rate = demand + 1)\nG(rate > demand)", {}),
        ("G(rate >= demand)\nG(rate <= limit)", {(0, 1): 1}),
        ("G(rate >= demand)\nG(rate <= limit)\n@fixed G(demand <= limit)", {}),
        ("G(rate = (if boost then 2 * demand else demand))\nG(rate < 9 | !boost)", {(0, 1): 1}),
        ("G(demand > limit -> WX cut)\nG(cut -> rate < 0)\nG(rate = abs(demand))", {(0, 1, 2): 2}),
        ("G(2 * whole = count)", {(0,): 1}),
        ("G(2 * whole = count | 2 * whole = count + 1)", {}),
    ],
)
def test_linear_arithmetic_within_a_step_is_settled(rules, expected):
    declarations = "@input demand, limit: real\n@input count: int\n@input boost\n"
    found, searched = search(f"{declarations}@output rate: real\n@output whole: int\n{rules}")
    assert (steps_of(found), searched.complete) == (expected, True)


def test_regions_agree_with_listing_every_value(monkeypatch):
    rng = Random(4)
    sides = ["i", "j", "o", "i + j", "o + 1", "2 * o", "o - j", "1", "min(i, o)"]

    def comparison():
        return f" {rng.choice(['<', '<=', '=', '!='])} ".join(rng.sample(sides, 2))

    texts = [
        "@input i, j: 0..2\n@output o: 0..2\n"
        + "".join(f"G({comparison()} -> {rng.choice(['', 'WX '])}{comparison()})\n" for _ in "123")
        for _ in range(4)
    ]
    listed = [steps_of(search(text)[0]) for text in texts]
    monkeypatch.setattr("ltlf_ls.engine.tuning.MAX_TERM_CASES", 0)
    for text, expected in zip(texts, listed, strict=True):
        found, searched = search(text)
        assert (steps_of(found), searched.complete) == (expected, True), text
    assert any(listed)
