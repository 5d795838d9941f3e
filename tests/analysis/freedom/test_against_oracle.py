"""Random small files, against answers that take no solver."""

from itertools import permutations, product
from random import Random

import pytest

from ltlf_ls.logic.build import any_of, replaced
from ltlf_ls.logic.evaluate import Evaluator, satisfies
from ltlf_ls.logic.formula import atom
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.writing.printer import show
from tests.analysis.freedom.asking import changes, free, freedom_of
from tests.oracle import outcomes, satisfiable
from tests.strategies import random_formula

ROUNDS = pytest.mark.parametrize("rounds", [20, pytest.param(200, marks=pytest.mark.thorough)])


def formula(text):
    return parse(f"Only: {text}").enabled[0].formula


def consistent_sets(seed, rounds, names, background=()):
    rng = Random(seed)
    while rounds:
        rules = [random_formula(rng, rng.randrange(1, 4), names, past=True) for _ in range(2)]
        rules[0] = formula(f"G({show(rules[0])})")
        if satisfiable([*rules, *background]):
            rounds -= 1
            yield rules


def written(rules, meanings=()):
    text = "".join(f"C{at}: {show(rule)}\n" for at, rule in enumerate(rules))
    return text.translate({ord(name): f"({meaning})" for name, meaning in dict(meanings).items()})


@ROUNDS
def test_a_boolean_is_free_exactly_if_no_other_values_break_a_rule(rounds):
    answers = set()
    for rules in consistent_sets(1, rounds, "pq"):
        freedom = freedom_of(f"@input p\n@output q\n{written(rules)}")
        copies = replaced(rules, {atom("q"): atom("r")})
        for leeway, order in zip(freedom.leeways, ("G(q -> r)", "G(r -> q)"), strict=True):
            met = [
                each for each in outcomes([*rules, formula(order), *copies]) if {0, 1, 2} <= each
            ]
            broken = [f"C{at}" for at in range(2) if any(3 + at not in each for each in met)]
            assert [rule.label for rule in leeway.obstacles] == broken, written(rules)
            assert leeway.free is (not broken)
            answers.add(leeway.free)
    assert answers == {True, False}


@ROUNDS
def test_a_number_is_unbounded_exactly_if_it_can_pass_the_last_threshold(rounds):
    apart, answers = formula("G !(q & k)"), set()
    for rules in consistent_sets(2, rounds, "pqk", [apart]):
        text = "@input p\n@output z: int\n" + written(rules, {"q": "z > 5", "k": "z <= 0"})
        goals = {"unbounded-above": formula("F q"), "unbounded-below": formula("F k")}
        expected = {("z", k) for k, goal in goals.items() if satisfiable([*rules, apart, goal])}
        freedom = freedom_of(text)
        assert (free(freedom), free(freedom, None)) == (expected, set()), text
        assert all(
            satisfies(each.trace, [rule.formula for rule in freedom.document.enabled])
            for each in freedom.leeways
            if each.free
        )
        answers.add(len(expected))
    assert answers >= {1, 2}


@ROUNDS
def test_the_changes_are_those_that_some_trace_has(rounds):
    apart, counts = formula("G !(q & k)"), set()
    values = {"x": "q", "y": "k", "z": "!q & !k"}
    for rules in consistent_sets(3, rounds, "pqk", [apart]):
        text = "@input p\n@output m: {x, y, z}\n" + written(rules, {"q": "m = x", "k": "m = y"})
        expected = {
            old + new
            for old, new in permutations(values, 2)
            if satisfiable([*rules, apart, formula(f"F({values[old]} & X({values[new]}))")])
        }
        assert changes(freedom_of(text)).keys() == expected, text
        counts.add(len(expected))
    assert len(counts) > 2


TRIGGERS = ["p", "!p", "x", "y & p", "!y", "Y x", "x & X y", "z & !p"]
RESPONSES = ["{}", "WX {}", "X {}", "F[0..1] {}", "F {}", "x W {}", "Y {}"]
TARGETS = ["y", "z", "!x", "(y | z)", "(y | p)"]


def asked_for(trigger, response, traces):
    """Straight from the definition: every trace, every change in it, and every stay after it."""
    named = {name for name in "xyz" if name in response.replace("!x", "")}
    past = response.startswith("Y")
    whole = formula(f"({trigger}) -> ({response})")
    # Capitals are the other values, which only the response sees.
    asking = replaced([formula(response)], {atom(n): atom(n.upper() * 2) for n in "xyz"})[0]
    alone = any_of([formula(f"!({trigger})"), asking])
    found = set()

    def breaks(trace, start, end, value):
        modes = [value if start <= at < end else step - {"p"} for at, step in enumerate(trace)]
        tried = tuple(step & {"p"} | mode for step, mode in zip(trace, modes, strict=True))
        both = tuple(s | {min(m).upper() * 2} for s, m in zip(trace, modes, strict=True))
        tried, both = Evaluator(tried), Evaluator(both)
        steps = range(start + (end == start + 1))
        return any(not tried.holds(whole, at) and not both.holds(alone, at) for at in steps)

    for trace in () if past else traces:
        modes = "".join(min(step - {"p"}) for step in trace)
        for start in range(1, len(trace)):
            old, new = modes[start - 1 : start + 1]
            others = old if new in named else set("xyz") - {new}
            for end in range(start + 1, len(trace) + 1):
                if old == new or modes[end - 1] != new or old + new in found:
                    break
                if all(breaks(trace, start, end, {other}) for other in others):
                    found.add(old + new)
    return found


@pytest.mark.parametrize("rounds", [8, pytest.param(60, marks=pytest.mark.thorough)])
def test_a_rule_asks_for_a_change_exactly_if_staying_would_break_it(rounds):
    rng, counts = Random(4), set()
    steps = [frozenset([mode, *more]) for mode in "xyz" for more in ("", "p")]
    every = [trace for length in range(1, 5) for trace in product(steps, repeat=length)]
    for _ in range(rounds):
        parts = [
            (rng.choice(TRIGGERS), rng.choice(RESPONSES).format(rng.choice(TARGETS)))
            for _ in range(2)
        ]
        rules = [formula(f"G(({trigger}) -> ({response}))") for trigger, response in parts]
        if traces := [trace for trace in every if satisfies(trace, rules)]:
            text = "@input p\n@output m: {x, y, z}\n"
            text += written(rules, {name: f"m = {name}" for name in "xyz"})
            found = changes(freedom_of(text))
            for at, part in enumerate(parts):
                expected = asked_for(*part, traces)
                claimed = {change for change, labels in found.items() if f"C{at}" in labels}
                if claimed != expected:  # A few take a longer trace, and those are many.
                    longer = [t for t in product(steps, repeat=5) if satisfies(t, rules)]
                    expected |= asked_for(*part, longer)
                assert claimed == expected, text
                counts.add(bool(expected))
    assert counts == {True, False}
