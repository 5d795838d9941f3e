"""What is claimed of a whole problem, and that each claim is withheld where it is not proved."""

from fractions import Fraction

import pytest

from ltlf_ls.analysis.dead_ends import enumeration, findings, tuning
from ltlf_ls.analysis.dead_ends.arena import Arena
from ltlf_ls.analysis.dead_ends.facts import NeverStuck, Open, Searched
from ltlf_ls.analysis.dead_ends.latches import TooLargeError
from ltlf_ls.analysis.dead_ends.play import Opponent
from ltlf_ls.analysis.dead_ends.search import has_none, is_realizable, never_stuck, realizability
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Statistics
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.trace import Assignment, values_at
from ltlf_ls.syntax.writing.printer import show
from tests.analysis.dead_ends.searching import answer, as_problem, gathered, search, steps_of

SUM = "@input f: 0..5\n@output total: real\nG(total = prev(total, 0) + f)\n"
"""Beyond diagrams, and with no dead end."""


def left_open(found):
    return [(own.members, own.what, own.why) for own in found.open]


@pytest.mark.parametrize(
    "rules",
    [
        pytest.param("G(a -> F(x & last))", id="a promise that only the end keeps"),
        pytest.param("G(a -> x U (y & X last))", id="the same a step before the end"),
        pytest.param("G(a -> F x)\nG(b -> !x)\n@fixed G(b -> F !b)", id="an assumed promise"),
        pytest.param("G(a -> F b)\n@fixed G(x -> F b)", id="a promise that the system asks for"),
        pytest.param("G(a -> F b)\n@fixed G(F x | F last)", id="a promise that it can hold up"),
        pytest.param("G(a -> F(x & X(!x & X y)))", id="a promise that is always owed"),
        pytest.param("G(Y X a -> x)\nG(x -> a)", id="a future operator under a past one"),
        pytest.param("G(a -> F x)\n@fixed F G b", id="an assumption that is not needed"),
        pytest.param("G(a -> WX b)\nG(a -> x)\n@fixed G(x -> last)", id="a run that it can end"),
    ],
)
def test_realizable(rules):
    found = answer(f"@input a, b\n{rules}")
    assert (found.realizable, found.searched.complete, found.open) == (True, True, [])


@pytest.mark.parametrize(
    ("rules", "obstacles"),
    [
        ("G(a -> F G x)\nG(b -> F y)", (0,)),
        ("G(a -> F(x & b))\n@fixed F G b", (1,)),
        ("G(a -> y)\nG(b -> x U G y)", (1,)),
    ],
)
def test_a_promise_beyond_the_method_is_named(rules, obstacles):
    found = answer(f"@input a, b\n{rules}")
    assert (found.realizable, found.never_stuck) == (None, NeverStuck(obstacles))
    assert (found.unrealizable, [own[1:] for own in left_open(found)]) == (
        [],
        [("promises", "form")],
    )
    assert is_realizable(as_problem(f"@input a, b\n{rules}"), Budget()) is None


def test_a_starved_set_shows_the_loop_and_the_promise():
    text = "@input t: real\n@output m: {on, off}\nG(t > 5 -> F m = on)\nG(t > 9 -> m = off)"
    (found,) = answer(text).unrealizable
    assert (found.promise[0], show(found.promise[1])) == (0, "F(m = on)")
    assert all(values_at(step)["t"] > 9 for step in found.play[found.loop :])


def test_foresight_names_the_guess_and_gives_way_to_a_smaller_starved_set():
    (found,) = answer(
        "@input a\nG(lamp)\nG((warn <-> WX[2] a) & !lamp -> false)\nG(warn <-> WX a)"
    ).unrealizable
    assert (found.members, found.guess, len(found.play)) == ((2,), (0, ("warn",)), 2)
    assert answer("@input a, b\nG((WX a -> x) & F b)\nG(x -> WX a)").reasons == {(0,): "starved"}


def test_unrealizable_sets_wait_for_the_dead_ends_unless_there_is_no_limit():
    text = "@input a, b\nG(a -> x)\nG(b -> !x)\nG(w <-> WX a)\nG(a -> F b)"
    assert answer(text, limit=20).reasons == {}
    assert answer(text).reasons == {(2,): "foresight", (3,): "starved"}


def test_warnings_past_the_limit_hide_no_dead_end():
    text = "@input a, b\nG(v <-> WX a)\nG(w <-> WX a)\nG(a -> x)\nG(b -> !x)"
    assert steps_of(answer(text, limit=1).dead_ends) == {(2, 3): 1}


def test_the_limit_counts_unrealizable_sets_and_says_so():
    text = "@input a, b, c\nG F a\nG F b\nG F c"
    assert (len(answer(text, 3).unrealizable), answer(text, 3).open) == (3, [])
    guesses = "@input a\nG(u <-> WX a)\nG(v <-> WX a)\nG(w <-> WX a)"
    for found in (answer(text, 2), answer(guesses, 2)):
        assert (len(found.unrealizable), [own.why for own in found.open]) == (2, ["limit"])


@pytest.mark.parametrize("guess", ["G(x <-> WX a)", "x <-> WX a"])
def test_a_dead_end_around_a_set_that_needs_foresight_can_come_late(guess):
    found = answer(f"@input a, b\n{guess}\nG(H[0..9] b & Y[9] true -> !O x)")
    assert (steps_of(found.dead_ends), found.reasons) == ({(0, 1): 10}, {(0,): "foresight"})
    assert found.searched.complete


@pytest.mark.parametrize("seconds", [tuning.GLANCE_SECONDS, 0])
def test_a_set_that_no_quick_word_blocks_is_a_dead_end_all_the_same(seconds, monkeypatch):
    """The game is lost at step 2, but only three steps block a system that foresees them."""
    text = "@input a, b\nG((x <-> WX a) & (Y Y b -> a))"
    monkeypatch.setattr(tuning, "GLANCE_SECONDS", seconds)
    found = answer(text)
    assert (steps_of(found.dead_ends), found.unrealizable) == ({(0,): 3}, [])


@pytest.mark.parametrize(
    ("rules", "complete"),
    [
        pytest.param("G(t - prev(t, 0) > 5 -> x)", True, id="relaxed"),
        pytest.param("G(t > 9 -> x)\n@fixed G(abs(t - prev(t, 0)) <= 5)", True, id="assumed"),
        pytest.param("G(abs(v - prev(v, 0)) <= 1)\nG(a -> WX v >= 0)", True, id="narrowed"),
        pytest.param("G(a -> F(t > prev(t, 0) & last))", False, id="relaxed, and owed"),
        pytest.param("G(t > prev(t, t) -> x)\nG(t < prev(t, t) -> !x)", False, id="too relaxed"),
        pytest.param("G(Y true -> v > prev(v, 0))", False, id="too narrow"),
        pytest.param("G(a -> x)\n@fixed G(v = prev(v, 0) + t)", False, id="left out"),
    ],
)
def test_an_inexact_game_proves_only_wins(rules, complete):
    problem = as_problem(f"@input a\n@input t: real\n@output v: real\n{rules}")
    found, searched = search(problem, horizon=2)
    assert (found, searched.complete, complete or searched.steps == 2) == ([], complete, True)
    assert never_stuck(problem, Budget()) == (complete or None)
    with pytest.raises(Interrupted, match="arithmetic"):
        Opponent(problem, (0,), Budget())


@pytest.mark.parametrize(
    "rules",
    ["G(x <-> WX a)\nG(t > prev(t, 0) -> x | y)", "G(x <-> (if X a then prev(t, 0) else 0) > t)"],
)
def test_foresight_in_an_inexact_game_leaves_the_search_incomplete(rules):
    assert search(f"@input a\n@input t: real\n{rules}", horizon=1) == ([], Searched(1))


def test_an_output_that_an_assumption_reads_is_never_narrowed():
    """On a grid the count would run out, and the run would end in time."""
    text = "@input a\n@output v: real\nG(Y[4] true -> a)\n@fixed G(v = prev(v, 0) + 1)"
    assert steps_of(search(text, horizon=1)[0]) == {(0,): 5}


def test_a_promise_lost_only_in_an_inexact_game_is_left_open():
    text = "@input t: real\nG(F x | F last)\nG(t > prev(t, t) & t < prev(t, t) -> !x)"
    found = answer(text)
    assert (found.realizable, found.never_stuck, found.unrealizable) == (None, NeverStuck(()), [])
    assert left_open(found) == [((0, 1), "promises", "arithmetic")]


def test_a_dead_end_of_an_inexact_game_gets_real_inputs_and_keeps_its_clash():
    text = "@input t: real\nm\nG(m -> WX n)\nG(n & t - prev(t, 0) > 5 -> x)\nG(t > 20 -> !x)"
    (found,), searched = search(text)
    first, second = (values["t"] for values in found.inputs)
    assert (found.clash, second - first > 5, second > 20) == ((2, 3), True, True)
    assert searched.complete


def test_the_bounded_search_lets_the_environment_answer_real_outputs_only():
    rules = "G(job -> busy & total >= 0)\n@fixed G(busy -> WX !job)\n@input job\n"
    assert search(SUM + rules, horizon=3)[0] == []
    text = SUM + "@input job\nG(Y Y job -> total < 0)\n@fixed G(total < 0 -> WX !job)"
    assert steps_of(search(text, horizon=3)[0]) == {(0, 1): 3}


def test_the_bounded_search_looks_past_the_longest_window(monkeypatch):
    monkeypatch.setattr(tuning, "MAX_LATCHES", 0)
    (found,), _ = search("@input a\nG(a -> WX[13] x)\n@fixed G !x")
    assert (found.steps, found.given_fixed) == (14, True)


def test_assumptions_that_cannot_be_judged_bear_on_every_group(monkeypatch):
    def refuse(*_):
        raise TooLargeError

    monkeypatch.setattr("ltlf_ls.analysis.dead_ends.search.leave_length_open", refuse)
    assert steps_of(search("@input a, b\nG(a -> X o)\n@fixed G(b -> last)")[0]) == {(0,): 1}


def test_groups_whose_endings_cannot_be_compared_are_played_as_one(monkeypatch):
    def refuse(*_):
        raise TooLargeError

    monkeypatch.setattr("ltlf_ls.analysis.dead_ends.search.agree", refuse)
    text = "@input a, b, c\nG(a -> F(c & last))\nG(b -> F(!c & last))"
    assert steps_of(search(text)[0]) == {(0, 1): 1}


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("t > 5", "t < 9", {}),
        ("t > 9", "t < 5", {(0, 1): 1}),
        ("m != up", "m != down", {}),
        ("m = up", "m != up", {(0, 1): 1}),
    ],
)
def test_groups_agree_on_the_values_of_shared_inputs(one, other, expected):
    text = "@input a\n@input t: real\n@input m: {up, level, down}\n"
    text += f"G(a -> F({one} & last))\nG(a -> F({other} & last))"
    found, searched = search(text)
    assert (steps_of(found), searched.complete) == (expected, True)


def test_the_engine_checks_a_short_dead_end(monkeypatch):
    monkeypatch.setattr(findings, "examined", lambda *_: ((0, 1), (frozenset(),)))
    with pytest.raises(AssertionError, match="the engine answers"):
        search("@input a, b\nG(a -> x)\nG(b -> !x)")


def test_a_group_that_is_too_large_is_named_and_searched_in_parts(monkeypatch):
    build = Arena.of.__func__

    def small_only(cls, problem, *args, **options):
        if len(problem.conjuncts) > 3:
            raise TooLargeError
        return build(cls, problem, *args, **options)

    monkeypatch.setattr(Arena, "of", classmethod(small_only))
    monkeypatch.setattr(tuning, "FEW_RULES", 3)
    monkeypatch.setattr(tuning, "BOUNDED_SECONDS", 1e-6)
    found = answer("@input a\nG(a -> WX[20] x)\nG(x -> y)\nG !x\nG(y -> z)\nG(z -> w)\nG(a -> q)")
    assert steps_of(found.dead_ends) == {(0, 2): 21}
    assert left_open(found) == [((0, 1, 2, 3, 4), "dead ends", "size")]
    assert not found.searched.complete


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        pytest.param("G(a -> WX[60] x)\nG(x -> y)\nG(b -> !y)", {(0, 1, 2): 61}, id="found"),
        pytest.param("G(a -> WX[60] x)\nG(x -> y)\nG(b -> y)", {}, id="triggers may overlap"),
        pytest.param("G(a -> WX[60] x)\nG(x -> WX !x)\nG(x -> y)", {(0, 1): 62}, id="they must"),
        pytest.param(
            "G(a -> F[0..70] x)\nG(a -> G[0..30] !y)\nG(x -> F[0..20] y)\n@fixed G(a -> WX G !a)",
            {},
            id="lost only with short windows",
        ),
        pytest.param(
            "G(a -> G[0..60] x)\nG(x -> G[0..60] y)\nG(Y[110] true & H[0..100] !a -> !y)\n@fixed a",
            {(0, 1, 2): 111},
            id="lost only with long ones",
        ),
    ],
)
def test_shortcuts_for_long_timers_change_no_answer(rules, expected):
    found = answer(f"@input a, b\n{rules}")
    assert (steps_of(found.dead_ends), found.realizable) == (expected, not expected)
    assert (found.searched.complete, found.unrealizable) == (True, [])


SLOW = "@input a\nG(a -> y)\nG(H[0..300] a & Y[300] true -> x)\nG(a -> !x)\n"


def test_only_a_thorough_search_goes_past_the_usual_effort(monkeypatch):
    monkeypatch.setattr(tuning, "EXACT_SECONDS", 0.01)
    monkeypatch.setattr(tuning, "SECONDS_A_STEP", 0)
    monkeypatch.setattr(tuning, "BOUNDED_SECONDS", 1e-6)
    found = answer(SLOW)
    assert (found.realizable, left_open(found)) == (None, [((1, 2), "dead ends", "effort")])
    assert 10 < found.searched.steps == found.open[0].steps < 301
    twice = SLOW + SLOW.replace("@input a", "").replace("x", "z")
    assert answer(twice).searched == Searched(0)
    found = answer(twice, thorough=True)
    assert (steps_of(found.dead_ends), found.open) == ({(1, 2): 301, (4, 5): 301}, [])


def test_a_thorough_bounded_search_ends_with_the_budget_and_says_how_far_it_got(monkeypatch):
    monkeypatch.setattr(tuning, "HORIZON", 2)
    assert answer(SUM).open == [Open((0,), "dead ends", "arithmetic", 2)]
    budget, facts = Budget(), []
    with pytest.raises(Interrupted):
        for fact in realizability(as_problem(SUM), None, budget, thorough=True):
            facts.append(fact)
            if fact == Searched(4):
                budget.cancel()
    assert gathered(facts).open == [Open((0,), "dead ends", "timeout", 4)]


def test_has_none_needs_a_proof_up_to_the_horizon():
    late = as_problem(SUM + "G(total <= 12)")
    assert (has_none(late, Budget(), 2), has_none(late, Budget(), 3)) == (True, False)
    assert has_none(as_problem("@input a\nG(x <-> WX a)"), Budget(), 2)
    assert not has_none(as_problem("@input a\nG a"), Budget(), 2)


def test_an_edit_replays_only_its_own_group_and_a_new_role_is_no_old_answer(monkeypatch):
    text = "@input a, b\nG(a -> x)\nG(b -> !x)\nG(a -> F y)\n"
    before, played, play = answer(text), [], enumeration.Enumeration._play
    monkeypatch.setattr(
        enumeration.Enumeration,
        "_play",
        lambda self, *a: played.append(self._problem) or play(self, *a),
    )
    assert answer(text + "G(b -> z)").dead_ends == before.dead_ends
    assert [len(problem.conjuncts) for problem in played] == [1]
    assert answer(text.replace("a, b", "a")).realizable
    assert answer(text + "@fixed G !(a & b)").realizable


def test_techniques_are_measured_on_request():
    *_, last = realizability(as_problem("@input a\nG(a -> F x)"), None, Budget(), stats=True)
    assert isinstance(last, Statistics)
    assert {"circuits", "safety game", "liveness game"} <= {own.name for own in last.techniques}


@pytest.mark.parametrize(
    ("rule", "blocked"),
    [
        ("n = v", True),
        ("n <= v & v < n + 1", False),
        ("n < v & v < n + 1", True),
        ("v <= n & n <= v + 1", False),
        ("v <= 2 * n & 2 * n < v + 1", True),
        ("v <= 2 * n & 2 * n < v + 2", False),
        ("n != v & n + k = 3 & k > v", False),
        ("v - n >= 0 & n - v > -1", False),
    ],
)
def test_a_whole_output_against_a_real_input_is_decided(rule, blocked):
    problem = as_problem(f"@input v: real\n@output n, k: int\nG({rule})")
    found = answer(problem)
    assert (found.realizable, found.searched.complete) == (not blocked, True)
    for dead_end in found.dead_ends:
        value = Assignment("v", dead_end.inputs[0]["v"])
        steps = [frozenset([value, Assignment("n", Fraction(n))]) for n in range(-20, 20)]
        assert not any(Evaluator((step,)).holds(problem.conjuncts[0]) for step in steps)


def test_the_opponent_reads_the_values_of_real_outputs():
    text = "@input t: real\n@output v: real\n@output m: {on, off}\nG(v > t <-> WX t > 0)\nG(m = on)"
    opponent = Opponent(as_problem(text), (0, 1), Budget())
    first = opponent.inputs(())
    for more in (-1, 1):
        step = first | {Assignment("v", values_at(first)["t"] + more), Assignment("m", "on")}
        second = opponent.inputs((step,))
        assert (values_at(second)["t"] > 0, opponent.stuck((step,))) == (more < 0, False)
        assert opponent.stuck((step, second))
    assert opponent.stuck((first | {Assignment("m", "off")},))
    assert Opponent(as_problem(text), (1,), Budget()).inputs(()) is None
