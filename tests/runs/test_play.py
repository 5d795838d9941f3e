"""Each claim about a played run is asked again, of the rules as written and the whole run."""

from fractions import Fraction
from itertools import count
from math import inf
from random import Random

import pytest

from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.engine.solver import Solver
from ltlf_ls.features.play.run import playable
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import TRUE, Op, atom, make
from ltlf_ls.logic.terms import number, symbol, variable
from ltlf_ls.runs.play.answers import Answers
from ltlf_ls.runs.play.facts import SHOWN_STEPS, Mark, Reason
from ltlf_ls.runs.play.job import PlayJob
from ltlf_ls.runs.traces import as_step
from ltlf_ls.syntax.document import parse
from tests import oracle
from tests.strategies import random_formula


def play(text, *steps, engine=None, seconds=600, language="ltlf", **more):
    document = parse(text, language)
    assert document.valid
    job = PlayJob(problem_of(document), playable(document).domains, steps, seconds, **more)
    [played] = job.run(engine or Engine(), Budget())
    return played


class Judge:
    def __init__(self, problem, domains, possible):
        self.problem, self.domains, self._possible = problem, domains, possible
        self.inputs = problem.inputs or frozenset()
        self.all = range(len(problem.conjuncts))

    def pin(self, name, value):
        if isinstance(value, bool):
            return atom(name) if value else make(Op.NOT, atom(name))
        constant = symbol(value) if isinstance(value, str) else number(value)
        return make(Op.EQUAL, variable(name, self.domains[name]), constant)

    def possible(self, members, steps, claim=TRUE):
        rest = claim
        for values in reversed(steps):
            now = make(Op.AND, TRUE, rest, *[self.pin(*entry) for entry in values.items()])
            rest = make(Op.NEXT, now)
        return self._possible([*[self.problem.conjuncts[member] for member in members], now])

    def part(self, steps, at, choices=()):
        return [*steps[:at], {n: v for n, v in steps[at].items() if n in {*self.inputs, *choices}}]

    def reason(self, reason, steps, at, claim=TRUE):
        rules, choices, minimal = reason
        assert minimal
        assert not self.possible(rules, self.part(steps, at, choices), claim)
        for rule in rules:
            assert self.possible({*rules} - {rule}, self.part(steps, at, choices), claim)
        for name in choices:
            assert self.possible(rules, self.part(steps, at, {*choices} - {name}), claim)

    def mark(self, name, mark, steps, at, chosen):
        pin = self.pin(name, steps[at][name])
        if mark.state in ("refused", "forced"):
            assert {*mark.reason.choices} <= {*chosen} - {name}
            claim = make(Op.NOT, pin) if mark.state == "forced" else pin
            self.reason(mark.reason, steps, at, claim)
            return
        if mark.state == "unjudged":
            assert not self.possible(self.all, steps[: at + 1])
            return
        assert mark.state == "free"
        start = self.part(steps, at, chosen[: chosen.index(name)] if name in chosen else chosen)
        assert self.possible(self.all, start, pin)
        assert self.possible(self.all, start, make(Op.NOT, pin))
        if (domain := self.domains[name]) and domain.kind == "set":
            allowed = [
                v for v in domain.values if self.possible(self.all, start, self.pin(name, v))
            ]
            assert list(mark.options) == allowed
        for limit, reason in mark.limits:
            self.reason(reason, steps, at, make(Op.NOT, limit))

    def failure(self, failure, steps):
        at = failure.step
        assert not at or self.possible(self.all, steps[:at])
        assert self.possible(self.all, self.part(steps, at)) == (failure.kind == "choice")
        assert self.possible(self.all, [{}]) == (failure.kind != "conflict")
        self.reason(failure.reason, [{}] if failure.kind == "conflict" else steps, at)
        if failure.kind in ("stuck", "assumption"):
            assumed = self.possible(self.problem.fixed, self.part(steps, at))
            assert assumed == (failure.kind == "stuck")
        if failure.kind == "assumption":
            assert self.problem.fixed.issuperset(failure.reason.rules)
        for member in failure.broken:
            assert not self.possible([member], steps[: at + 1])
        inputs = [self.part(steps, step)[-1] for step in range(at + 1)]
        if failure.avoidable == "never":
            assert not self.possible(self.all, inputs)
        elif (early := failure.avoidable) is not None:
            assert self.possible(self.all, steps[:early] + inputs[early:])
            assert not self.possible(self.all, steps[: early + 1] + inputs[early + 1 :])
        else:
            assert failure.kind != "stuck" or self.problem.fixed

    def check(self, given, engine):
        [played] = PlayJob(self.problem, self.domains, given, 600).run(engine, Budget())
        steps = played.steps
        assert not played.gave_up
        assert all(own.items() <= values.items() for own, values in zip(given, steps, strict=True))
        assert len(played.marks) == played.judged
        for at, marks in enumerate(played.marks):
            assert marks.keys() == self.domains.keys() - self.inputs
            chosen = [
                name for name in marks if name in given[at] and marks[name].state != "refused"
            ]
            for name, mark in marks.items():
                self.mark(name, mark, steps, at, chosen)
        if played.failure:
            assert not played.viable
            self.failure(played.failure, steps)
            assert given[played.failure.step].keys() >= {*played.failure.reason.choices}
        else:
            assert played.viable
            assert self.possible(self.all, steps)
            trace = tuple(as_step(dict(values), self.domains) for values in steps)
            rules = enumerate(self.problem.conjuncts)
            assert played.unmet == tuple(at for at, rule in rules if not satisfies(trace, [rule]))
        return played


def random_value(random, domain):
    if domain is None:
        return random.random() < 0.5
    return random.choice(domain.values) if domain.kind == "set" else Fraction(random.randrange(4))


def wander(random, judge, length):
    """One engine serves all the steps, so that what it remembers is tested too."""
    given, engine, eager = [], Engine(), random.choice([0, 0.3, 0.3, 1])
    for _ in range(length):
        names = [
            n for n in judge.domains if random.random() < (0.8 if n in judge.inputs else eager)
        ]
        given.append({name: random_value(random, judge.domains[name]) for name in names})
        if (
            PlayJob(judge.problem, judge.domains, given, 600)
            .run(engine, Budget())
            .send(None)
            .failure
        ):
            break
    played = judge.check(given, engine)
    [again] = PlayJob(judge.problem, judge.domains, given, 600).run(Engine(), Budget())
    assert again.steps == played.steps


def by_solver(exclusive=False):
    solver = Solver(exclusive)
    return lambda formulas: not isinstance(solver.solve(formulas, Budget()), Unsatisfiable)


def boolean_play(seed, by_oracle):
    random = Random(seed)
    exclusive = seed % 5 == 0
    rules = []
    for _ in range(random.randint(2, 3)):
        cause, effect = (random_formula(random, n, "abc", True, not by_oracle) for n in (0, 2))
        rules.append(
            make(Op.ALWAYS, make(Op.IMPLIES, cause, effect)) if random.random() < 0.7 else effect
        )
    fixed = frozenset([0] if seed % 3 == 0 else [])
    problem = Problem(tuple(rules), fixed, exclusive, None if exclusive else frozenset("a"))
    possible = (lambda it: oracle.satisfiable(it, exclusive)) if by_oracle else by_solver(exclusive)
    wander(random, Judge(problem, dict.fromkeys("abc"), possible), 2 if by_oracle else 5)


@pytest.mark.parametrize("seed", range(12))
def test_boolean_rules_against_the_oracle(seed):
    boolean_play(seed, by_oracle=True)


@pytest.mark.parametrize("seed", range(40))
def test_boolean_rules(seed):
    boolean_play(seed, by_oracle=False)


DECLARATIONS = (
    "@input go\n@input level: 0..3\n@output m: {low, mid, top}\n@output n: 0..3\n@output on\n"
)
TYPED = [
    "G(go -> WX m != low)",
    "G(m = top -> n >= 2 & on)",
    "G(level > 1 -> F[0..2] m = top)",
    "G(n <= prev(n, 0) + 1)",
    "G(on -> n >= prev(level, 1))",
    "G(go -> n != level)",
    "G(m = mid -> O[1..2] go)",
    "G(m != prev(m, low) -> !on | go)",
    "G(on -> WX n > level)",
    "G(go -> n = (if on then 1 else level))",
    "G(n >= prev(prev(n, 0), 0))",
    "G(n > (if Y go then 1 else -1))",
    "G(on -> n > prev(if go then 1 else 0, 0))",
    "@fixed G(on -> WX !go)",
    "F(m = mid & n = 1)",
]


def typed_play(seed):
    random = Random(seed)
    document = parse(DECLARATIONS + "\n".join(random.sample(TYPED, 4)))
    assert document.valid
    wander(random, Judge(problem_of(document), playable(document).domains, by_solver()), 4)


@pytest.mark.parametrize("seed", range(12))
def test_sets_and_numbers(seed):
    typed_play(seed)


@pytest.mark.thorough
@pytest.mark.parametrize("seed", range(100, 250))
def test_many_more(seed):
    boolean_play(seed, by_oracle=False)
    typed_play(seed)


def test_an_output_keeps_its_value_until_something_asks_for_another():
    played = play("@input a\n@output b, c\nG(a -> b)", {"a": False}, {"a": True}, {"a": False})
    assert [(step["b"], step["c"]) for step in played.steps] == [(0, 0), (1, 0), (1, 0)]


def test_a_promise_is_kept_as_soon_as_that_counts():
    played = play("@input a\n@output b\nG(a -> F[2..4] b)", {"a": True}, {"a": False}, {}, {})
    assert [step["b"] for step in played.steps] == [False, False, True, True]


def test_the_first_inputs_set_off_no_alarm_and_later_ones_keep_to_the_assumptions():
    text = """@input ok, job; @input volts: real; @output alarm, busy
        G(G[0..3] !ok -> alarm); G(volts < 2.5 -> alarm)
        G(job -> busy); @fixed G(busy -> WX !job)"""
    first, _, third = play(text, {}, {"job": True}, {}).steps
    assert (first["ok"], first["volts"], first["job"], third["job"]) == (True, 2.5, False, False)


def test_inputs_that_other_outputs_could_have_ruled_out_are_not_called_a_dead_end():
    text = (
        "@input job; @output busy, x\n@fixed G(busy -> WX !job)\nG(job -> x)\nG(job & Y true -> !x)"
    )
    failure = play(text, {"job": False}, {"job": True}).failure
    assert (failure.kind, failure.avoidable) == ("stuck", None)


def test_a_long_recorded_run_is_shown_where_it_fails():
    steps = [{"a": at == 410, "b": False} for at in range(600)]
    played = play("@input a; @output b\nG(a -> F[0..2] b)", *steps)
    assert played.failure == (412, "choice", Reason((0,), ("b",)), (0,), None)
    assert played.first < 412 < played.first + SHOWN_STEPS
    assert played.marks[412 - played.first]["b"].state == "refused"
    earlier = play("@input a; @output b\nG(a -> F[0..2] b)", *steps, first=0)
    assert earlier.marks == [{"b": Mark("free")}] * SHOWN_STEPS


def test_with_no_time_nothing_is_claimed_and_more_time_settles_it():
    engine, text = Engine(), "@input a; @output b\nG(a -> b)"
    for step in ({"a": True}, {"a": True, "b": False}):
        played = play(text, step, engine=engine, seconds=1e-9)
        assert (played.viable, played.failure, played.gave_up) == (False, None, {"timeout"})
        assert played.steps == [step]
        assert all(marks == {"b": Mark("undecided")} for marks in played.marks)
    assert play(text, {"a": True}, engine=engine).marks == [{"b": Mark("forced", Reason((0,)))}]


def test_a_question_that_is_given_up_leaves_every_claim_true(monkeypatch):
    document = parse("""@input go; @output m: {low, mid, top}; @output on, lamp
        G(go -> m != low & lamp); G(m = top -> on); G(on <-> WX !go)""")
    judge = Judge(problem_of(document), playable(document).domains, by_solver())
    job = PlayJob(judge.problem, judge.domains, [{"go": True, "on": True}, {"go": True}], 600)
    solve, calls = Answers.solve, []

    def flaky(self, *arguments):
        calls.append(1)
        if len(calls) == hard:
            return self.give_up(Interrupted("arithmetic"))
        return solve(self, *arguments)

    monkeypatch.setattr(Answers, "solve", flaky)
    for hard in count(1):
        calls.clear()
        [played] = job.run(Engine(), Budget())
        assert bool(played.gave_up) == (len(calls) >= hard)
        for name, mark in played.marks[0].items() if played.marks else ():
            unlisted = (name, mark.state, mark.options) == ("m", "free", ())
            if mark.state == "forced" and not (mark.reason and mark.reason.minimal):
                assert name == "lamp"
            elif mark.state != "undecided" and not unlisted:
                judge.mark(name, mark, played.steps, 0, [] if name == "on" else ["on"])
        assert not played.viable
        if failure := played.failure:
            assert not judge.possible(failure.reason.rules, played.steps)
            assert failure.avoidable != "never"
        if not played.gave_up:
            break
    assert (failure.kind, failure.avoidable) == ("stuck", 0)


def test_a_set_that_could_not_be_shrunk_is_not_called_minimal():
    answers, a, b = Answers(Solver(False), dict.fromkeys("ab")), atom("a"), atom("b")
    question = [a, b], [make(Op.NOT, a)], frozenset([a, b])
    answers.begin(Budget(0), 1000)
    assert answers.needed(*question) == ([a, b], False)
    answers.begin(Budget(), inf)
    assert answers.needed(*question) == ([a], True)


def test_a_trace_that_was_found_with_inputs_held_still_is_no_proof_for_other_inputs():
    text = "@input x: real; @input y: real; @output b\nG(x - y > 1 -> b); G(x - y > 2 -> !b)"
    steps = [{"x": Fraction(x), "y": Fraction(0)} for x in (0, 5)]
    assert play(text, *steps).failure.avoidable == "never"


def test_a_choice_that_fails_only_later_has_broken_nothing_yet():
    failure = play("@input a; @output b, c\nG(b -> F c); G(b -> G !c)", {"b": True}).failure
    assert (failure.kind, failure.reason.rules, failure.broken) == ("choice", (0, 1), ())


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("G(n = prev(prev(level, 0), 0))", [0, 0, 1, 2]),
        ("G(n = (if Y Y level = 1 then 3 else 0))", [0, 0, 3, 0]),
        ("n = 0 & G(WX(n = prev(level, 0)))", [0, 1, 2, 3]),
    ],
)
def test_what_earlier_steps_held_is_remembered(rule, expected):
    document = parse(DECLARATIONS + rule)
    judge = Judge(problem_of(document), playable(document).domains, by_solver())
    played = judge.check([{"level": Fraction(level)} for level in (1, 2, 3, 3)], Engine())
    assert [step["n"] for step in played.steps] == expected


def test_this_steps_inputs_count_where_the_next_step_looks_back():
    text = DECLARATIONS + "G(on -> X prev(level, 0) = 3)"
    marks = play(text, {"level": Fraction(1)}, {"level": Fraction(3)}).marks
    assert [step["on"].state for step in marks] == ["forced", "free"]


def test_nothing_is_remembered_of_another_text():
    engine = Engine()
    for rule, value in [("b", True), ("!b", False)]:
        assert play(f"@input a; @output b\nG {rule}", {}, engine=engine).steps[0]["b"] is value
    for values in ("{x, y}", "{z, y}"):
        [marks] = play(f"@input a; @output b: {values}\nG(a | b = b)", {}, engine=engine).marks
        assert marks["b"].options == (values[1], "y")
