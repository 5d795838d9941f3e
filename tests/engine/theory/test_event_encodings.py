"""Each encoding of steps, with one trace forced on it, makes just the right formulas true."""

from fractions import Fraction
from random import Random

import pytest

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.theory.event_encodings import AnyOrder, InOrder, Unbounded
from ltlf_ls.engine.theory.events import refute
from ltlf_ls.engine.theory.smt import Z3
from ltlf_ls.logic.build import all_of, any_of, negated
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import LAST, Op, atom, make
from ltlf_ls.logic.terms import number, symbol, variable
from ltlf_ls.logic.trace import atoms_at, values_at
from ltlf_ls.syntax.document import parse
from tests import declare_oracle, oracle
from tests.strategies import BINARY, PAST_BINARY, PAST_UNARY, UNARY

A, B = atom("a"), atom("b")
ENCODINGS = {
    "in order": lambda listed, _: InOrder(listed, Budget()),
    "any order": lambda listed, _: AnyOrder([frozenset("b"), *listed, frozenset("a")], Budget()),
    "unbounded": lambda _, exclusive: Unbounded(exclusive, Budget(), by_value=True),
}
encodings = pytest.mark.parametrize("encoding", ENCODINGS.values(), ids=ENCODINGS)
SOLVER = Z3()


def exactly(trace, variables):
    """A formula that has this trace and no other."""
    later = LAST
    for step in reversed(trace):
        facts = [it if it.name in step else negated(it) for it in (A, B)]
        for name, value in sorted(values_at(step).items()):
            constant = symbol(value) if isinstance(value, str) else number(value)
            facts.append(make(Op.EQUAL, variable(name, variables[name][0]), constant))
        now = all_of([*facts, later])
        later = make(Op.NEXT, now)
    return now


def assert_truths(encoding, trace, truths, variables=None):
    listed = [frozenset(atoms_at(step)) for step in trace]
    right = [formula if true else negated(formula) for formula, true in truths]

    def solve(formulas, effort):
        formulas = [exactly(trace, variables), *formulas]
        query = encoding(listed, bool(variables)).query(formulas)
        return SOLVER.solve(query, Budget(), 10, len(formulas), effort=effort)

    assert isinstance(solve([any_of(map(negated, right))], 5_000_000), list)
    # With quantifiers z3 seldom finds the model, but it is quick to find a contradiction.
    assert not isinstance(solve(right, 30_000), list)


@pytest.fixture(autouse=True)
def formulas_of_any_size(monkeypatch):
    monkeypatch.setattr(tuning, "EVENT_PROOF_SIZE", 10**6)


@encodings
@pytest.mark.parametrize("steps", ["a", "a,b,a", ",ab,b", "b,a,a,"])
def test_every_operator_at_every_step(encoding, steps):
    trace = tuple(map(frozenset, steps.split(",")))
    formulas = [A, LAST, *[make(op, A) for op in UNARY + PAST_UNARY]]
    formulas += [make(op, A, B) for op in BINARY + PAST_BINARY]
    formulas += [make(Op.NEXT, it, bounds=(n, n)) for it in formulas for n in range(1, len(trace))]
    assert_truths(encoding, trace, [(it, oracle.holds(it, trace)) for it in formulas])


@encodings
@pytest.mark.parametrize("seed", range(4))
def test_declare_constraints(encoding, seed):
    random = Random(seed)
    text, rules = declare_oracle.random_model(random, 12)
    model = parse(f"{text}\nAbsence[c] |A.desk in (north, south)", "decl")
    events = declare_oracle.random_events(random)
    trace = declare_oracle.as_trace(events, model.variables)
    truths = [
        (it.formula, rule.holds(events)) for it, rule in zip(model.enabled, rules, strict=False)
    ]
    assert_truths(encoding, trace, truths, model.variables)


TEMPLATES = [
    *[f"{title}[a, b] | | |1,1,m" for title in declare_oracle.BINARY],
    *[f"{title}[a, b] | | |1,2,m" for title in declare_oracle.CHOICES],
    *[f"{title}[a, b] | |T.kg >= A.kg" for title in declare_oracle.BINARY],
    *[f"{title}[a, a] | |T.kg = A.kg" for title in declare_oracle.BINARY[:6]],
    *[f"{title}[a] | |0,2,m" for title in declare_oracle.COUNTED],
    "Exactly2[a] | |1,3,m",
]
EVERY_TEMPLATE = parse("\n".join([*TEMPLATES, "kg: float between 1 and 2"]), "decl")


@pytest.mark.parametrize("encoding", ["in order", "any order"])
@pytest.mark.parametrize("steps", ["ab", "bA", "aab", "abb", "baa", "a.B", "b.a", "abab"])
def test_every_template_with_a_window_or_a_relation(encoding, steps):
    """The events are a minute apart, and those in capitals are heavier."""
    events = [
        declare_oracle.Event(it.lower().strip(".") or None, Fraction(1 + it.isupper()), "", 60 * at)
        for at, it in enumerate(steps)
    ]
    variables = EVERY_TEMPLATE.variables
    trace = declare_oracle.as_trace(events, variables)
    truths = [(it.formula, satisfies(trace, [it.formula])) for it in EVERY_TEMPLATE.enabled]
    assert len(truths) == len(TEMPLATES)
    assert_truths(ENCODINGS[encoding], trace, truths, variables)


def test_events_in_any_order_need_not_come_as_listed():
    formulas = formulas_of("Init[b]; Response[b, a] | | |1,2,m")
    for listed, possible in (("ab", True), ("ba", True), ("bb", False)):
        query = AnyOrder(list(map(frozenset, listed)), Budget()).query(formulas)
        assert isinstance(SOLVER.solve(query, Budget(), 60, 2), dict) == possible


def formulas_of(lines):
    return [it.formula for it in parse(lines.replace("; ", "\n"), "decl").enabled]


def refuted(lines, exclusive=True):
    return refute(formulas_of(lines), exclusive, Budget()) is not None


def test_the_first_step_counts():
    assert not refuted("Init[a]; Absence2[a]; Existence[a] | |0,1,h")
    assert refuted("Init[a]; Absence2[a]; Existence[a] | |1,2,h")


def test_activities_share_a_step_unless_they_are_exclusive():
    assert not refuted("Init[a]; Init[b]", exclusive=False)
    assert refuted("Init[a]; Init[b]")


def test_only_a_declared_set_runs_out_of_values():
    lines = "Init[a]; Response[a, b] | |different by |0,1,h; Absence[b] |A.by is y"
    lines += "; Absence[a] |A.by is y"
    assert not refuted(lines)
    assert refuted(f"{lines}; by: x, y")
