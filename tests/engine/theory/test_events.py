"""Declare conditions, against a direct reading of each template on lists of events."""

from random import Random

import pytest

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Core, Options, Problem, Repair, Unsatisfiable
from ltlf_ls.engine.theory.events import realize, refute
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Op, make
from ltlf_ls.syntax.document import parse
from tests import declare_oracle as oracle

SHORT = list(oracle.short_event_lists())


def formulas_of(text):
    model = parse(text, "decl")
    assert model.valid, model.notices
    return [conjunct.formula for conjunct in model.enabled]


def check(text):
    problem = Problem(tuple(formulas_of(text)), exclusive=True)
    *events, finished = Engine().check(problem, Options(None), Budget(60))
    cores = sorted(event.members for event in events if isinstance(event, Core))
    return finished, cores, next((event for event in events if isinstance(event, Repair)), None)


def test_a_constraint_means_what_a_direct_reading_says():
    random, compared = Random(1), 0
    for _ in range(250):
        text, [rule] = oracle.random_model(random, 1)
        text += "\nAbsence[c] |A.desk in (north, south)"  # Gives an open set both names.
        formula, variables = formulas_of(text)[0], parse(text, "decl").variables
        for events in (oracle.random_events(random) for _ in range(12)):
            if trace := oracle.as_trace(events, variables):
                holds, expected = Evaluator(trace).holds, rule.holds(events)
                assert holds(formula) == expected, (text, events)
                if formula.op is Op.CONDITIONED:
                    assert holds(formula.args[1]) <= expected <= holds(formula.args[0]), text
                compared += 1
    assert compared > 2500


@pytest.mark.parametrize("seed", range(20))
def test_witnesses_hold_and_cores_have_no_short_trace(seed):
    random = Random(seed)
    text, rules = oracle.random_model(random, 4)
    finished, cores, repair = check(f"{text}\nExistence[a]")
    rules.append(oracle.Rule("", lambda events: any(event.activity == "a" for event in events)))
    assert finished.reason == "complete", text
    kept = [rule for index, rule in enumerate(rules) if index not in repair.removed]
    assert all(rule.holds(oracle.as_events(repair.witness)) for rule in kept), text
    samples = SHORT + [oracle.random_events(random) for _ in range(500)]
    for core in cores:
        assert not any(all(rules[i].holds(events) for i in core) for events in samples), text


def true_of_a_sample(seed):
    """Lints negate constraints, so those that the sample breaks are negated."""
    random = Random(seed)
    text, rules = oracle.random_model(random, 6)
    events = oracle.random_events(random)
    pairs = list(zip(formulas_of(text), rules, strict=True))
    formulas = [it if rule.holds(events) else make(Op.NOT, it) for it, rule in pairs]
    return text, rules, events, formulas


@pytest.mark.parametrize("seed", range(20))
def test_what_a_sample_satisfies_is_never_refuted(seed, monkeypatch):
    monkeypatch.setattr(tuning, "SMT_BRIEF_SECONDS", 0.05)
    text, _, _, formulas = true_of_a_sample(seed)
    assert refute(formulas, True, Budget(60), by_value=seed % 2) is None, text


@pytest.mark.parametrize("seed", range(20))
def test_the_search_finds_a_trace_where_a_sample_shows_one(seed):
    text, rules, events, formulas = true_of_a_sample(seed)
    trace = realize((frozenset(),), formulas, True, Budget(60))
    assert trace and not isinstance(trace, Unsatisfiable), text
    found = oracle.as_events(trace)
    assert [rule.holds(found) for rule in rules] == [rule.holds(events) for rule in rules], text


@pytest.mark.parametrize(
    ("lines", "cores"),
    [
        # One `b` cannot be in both windows, but two can.
        ("Init[a]; Response[a, b] | | |0,1,h; Response[a, b] | | |2,3,h", []),
        (
            "Init[a]; Response[a, b] | | |0,1,h; Response[a, b] | | |2,3,h; Absence2[b]",
            [(0, 1, 2, 3)],
        ),
        ("Init[a]; Response[a, b] | | |0,1,h; Not Response[a, b] | | |0,60,m", [(0, 1, 2)]),
        ("Init[a]; Response[a, b] | | |0,1,h; Not Response[a, b] | | |0,59,m", []),
        (
            "Init[a]; Chain Response[a, b] | | |0,1,h; Chain Precedence[a, b] | | |2,3,h",
            [(0, 1, 2)],
        ),
        ("End[b] | |0,1,h; Existence[a] | |2,3,h", [(0, 1)]),
        ("Existence[a] |A.x > 9; Response[a, b] | |T.x > A.x; Absence[b] |A.x > 5", [(0, 1, 2)]),
        ("Existence[a] |A.x > 9; Response[a, b] | |T.x > A.x; Absence[b] |A.x > 9.5", []),
        ("Init[a]; Response[a, b] | |same by; Not Response[a, b] | |same by", [(0, 1, 2)]),
        ("Init[a]; Response[a, a] | |T.x > A.x", [(0, 1)]),
        (
            "Init[a]; Response[a, b] | |T.x > A.x and T.x < A.x + 1; x: integer between 0 and 999",
            [(0, 1)],
        ),
        ("Init[a] |A.x = 3; Response[a, b] | |T.y = A.x / 2; x: integer between 0 and 999", []),
        # An attribute with no domain has values that nobody names.
        ("Init[a]; Absence[a] |A.by is x; Absence[a] |A.by is y", []),
        ("Init[a]; Absence[a] |A.by is x; Absence[a] |A.by is y; by: x, y", [(0, 1, 2)]),
        ("Existence3[a]; Not Chain Response[a, a] | |same by; Absence[a] |A.by is x", []),
        ("Existence[a] |A.x > 2.5; x: float between 0.5 and 2.5", [(0,)]),
        ("Existence[a] |A.x > 1 and A.x < 2; x: integer between 1 and 5", [(0,)]),
        ("Existence[a] |A.x is A.y; x: p, q; y: r, s", [(0,)]),
        ("Existence[a] |A.a > 1; Absence[a] |A.a > 2", []),
        ("Existence[a] |A.x > 1; bind b: x", [(0,)]),
    ],
)
def test_a_model_is_decided(lines, cores):
    finished, found, _ = check(lines.replace("; ", "\n"))
    assert (finished[:2], found) == (("inconsistent" if cores else "consistent", "complete"), cores)


@pytest.mark.parametrize(
    "circle",
    [
        "Precedence[b, a] | |T.x > A.x; Precedence[a, b] |A.x > 0",
        "Response[a, b] | |T.x > A.x; Response[b, a] |A.x > 0",
        "Chain Precedence[b, a] | |T.x > A.x; Alternate Precedence[a, b] |A.x > 0",
        "Response[a, b] | |T.x > A.x; Response[b, c] |A.x > 0 |T.x > A.x;"
        " Response[c, a] |A.x > 1 | |0,1,h",
        "Precedence[b, a] | |T.x > A.x; Precedence[a, b] |A.x > 9;"
        " Precedence[c, b] |A.x <= 9 |T.x > A.x; Precedence[b, c] |A.x > 1 |T.x > A.x",
        # These go round in time, but not in value.
        "Response[a, b] | |T.x > A.x; Precedence[a, b] | |T.x > A.x",
        "Responded Existence[a, b] | |T.x < A.x; Responded Existence[b, a] | |T.x <= A.x",
    ],
)
def test_events_that_require_each_other_in_a_circle_are_refuted(circle, monkeypatch):
    monkeypatch.setattr(tuning, "EVENT_ROUNDS", 2)
    lines = ["Existence[a]", *circle.split("; ")]
    finished, cores, _ = check("\n".join([*lines, "x: integer between 0 and 1000"]))
    assert (finished[:2], cores) == (("inconsistent", "complete"), [tuple(range(len(lines)))])


def test_a_trace_that_is_too_long_to_find_leaves_the_model_undecided(monkeypatch):
    monkeypatch.setattr(tuning, "EVENT_ROUNDS", 2)
    finished, cores, _ = check("Init[a] |A.x = 0\nResponse[a, a] |A.x < 500 |T.x = A.x + 1")
    assert (finished.verdict, cores, finished.term.op) == ("unknown", [], Op.CONDITIONED)
