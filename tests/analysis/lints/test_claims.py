"""Every kind of lint, checked against the solver-free oracle."""

from collections import Counter
from itertools import permutations
from random import Random

import pytest

from ltlf_ls.analysis.facts import Linted
from ltlf_ls.analysis.lints import tuning
from ltlf_ls.analysis.lints.facts import Activity, RulePair, SourceRule, Value
from ltlf_ls.analysis.lints.patcher import Patcher
from ltlf_ls.analysis.triggers import eventually, triggers
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.features.results.plan import SOLVER_LINTS as KINDS
from ltlf_ls.logic.formula import Op, atom, make
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.logic.terms import symbol
from tests import oracle
from tests.analysis.asking import lint, problems
from tests.engine.theory import small_domains
from tests.strategies import random_formula


@pytest.fixture(params=["as a small problem", "as a large one", "as one with long traces"])
def size(request, monkeypatch):
    if request.param == "as one with long traces":
        monkeypatch.setattr(tuning, "LONG_TRACE", 0)
        monkeypatch.setattr(tuning, "MANY_SUSPECTS", 0)
    if request.param != "as a small problem":
        for name in ("SMALL_PROBLEM", "SMALL_UNROLLING", "FEW_SUSPECTS", "SPARE_STEPS"):
            monkeypatch.setattr(tuning, name, 0)
        monkeypatch.setattr(tuning, "LONG_WAIT", 1)


def lints(problem, kinds=KINDS):
    *found, end = lint(problem, frozenset(kinds))
    assert isinstance(end, Linted)
    return found


def possible(problem, members, *goals):
    formulas = [*[problem.conjuncts[member] for member in members], *goals]
    return oracle.satisfiable(map(small_domains.boolean, formulas), problem.exclusive)


def goal_of(problem, subject):
    """From what the lint says, and not from its own goal."""
    match subject:
        case Activity(name):
            return eventually(atom(name))
        case Value("gear" | "lever" as name, value):
            variable = small_domains.GEAR if name == "gear" else small_domains.LEVER
            return eventually(make(Op.EQUAL, variable, symbol(value)))
        case SourceRule():
            return eventually(subject.condition) if subject.always else subject.condition
        case RulePair(first, second, delay):
            later = make(Op.NEXT, second.condition, bounds=(delay, delay))
            both = make(Op.AND, first.condition, later)
            return eventually(both) if first.always and second.always else both
    return make(Op.NOT, problem.conjuncts[subject])


def assert_minimal(problem, found):
    goal = goal_of(problem, found.subject)
    assert not possible(problem, found.cause, goal)
    assert all(possible(problem, set(found.cause) - {one}, goal) for one in found.cause)


def test_each_lint_has_a_minimal_cause(size):
    seen = Counter()
    for problem, _ in problems(60, True):
        for found in lints(problem):
            assert_minimal(problem, found)
            if isinstance(found.subject, int):
                assert found.subject not in {*found.cause, *problem.fixed}
                assert (found.kind == "trivial") == (not found.cause)
            assert getattr(found.subject, "member", None) not in problem.fixed
            seen[found.kind] += 1
    assert min(seen[kind] for kind in ("vacuous", "redundant", "trivial")) >= 3


def assert_needless_are_exactly_removable(problem):
    gone = {found.subject for found in lints(problem, {"redundant", "trivial"})}
    rest = set(range(len(problem.conjuncts))) - gone
    for member in (gone | rest) - problem.fixed:
        assert possible(problem, rest - {member}, goal_of(problem, member)) == (member in rest)


def test_needless_conjuncts_can_all_go_and_then_no_other_can():
    for problem, _ in problems(50, True, seed=1):
        assert_needless_are_exactly_removable(problem)


def test_causes_found_by_likeness_are_minimal_and_never_circular(size):
    """Such a rule follows from any path of others between its two names."""
    rng = Random(0)
    rules = [TEMPLATES["RespondedExistence"](*pair) for pair in permutations(map(atom, "abcd"), 2)]
    for _ in range(3):
        problem = Problem(tuple(rng.sample(rules, 9)))
        assert_needless_are_exactly_removable(problem)
        for found in lints(problem, {"redundant"}):
            assert_minimal(problem, found)


def test_parts_with_no_common_name_still_agree_on_the_length(monkeypatch):
    monkeypatch.setattr(tuning, "SMALL_PROBLEM", 0)
    rng = Random(0)
    for _ in range(60):
        conjuncts = [random_formula(rng, rng.randint(1, 2), name) for name in "aabb"]
        if oracle.satisfiable(conjuncts):
            assert_needless_are_exactly_removable(Problem(tuple(conjuncts)))


def test_a_patched_trace_never_hides_a_redundant_conjunct(monkeypatch):
    rng, patched, patch = Random(0), Counter(), Patcher.patch

    def counted(*arguments):
        length = patch(*arguments)
        patched[length is not None] += 1
        return length

    def rule(names):
        response = random_formula(rng, rng.randint(1, 2), names, past=rng.random() < 0.3)
        return make(Op.ALWAYS, make(Op.IMPLIES, atom(rng.choice(names)), response))

    monkeypatch.setattr(tuning, "SMALL_UNROLLING", 0)
    monkeypatch.setattr(Patcher, "patch", counted)
    for _ in range(30):
        links = [rng.choice(["ab", "bc", "cd", "de", "ef", "fg"]) for _ in range(8)]
        problem, found = Problem(tuple(map(rule, links))), []
        for patches in (0, 100):
            monkeypatch.setattr(tuning, "FIRST_PATCHES", patches)
            found.append({one.subject for one in lint(problem, {"redundant"})[:-1]})
        assert found[0] == found[1]
    assert min(patched[True], patched[False]) >= 20


def test_no_vacuous_rule_is_missed():
    for problem, _ in problems(60, True, seed=2):
        everyone, found = range(len(problem.conjuncts)), lints(problem, {"vacuous", "trivial"})
        dead = any(isinstance(one.subject, Activity) for one in found)
        reported = {getattr(one.subject, "member", one.subject) for one in found}
        for member in set(everyone) - reported - problem.fixed:
            for trigger in triggers(problem.conjuncts[member]):
                assert possible(problem, everyone, trigger.goal) or dead


def random_rules(rng):
    """Rules about one output, each with the steps for which its response is due."""

    def literal(names):
        chosen = atom(rng.choice(names))
        return chosen if rng.random() < 0.6 else make(Op.NOT, chosen)

    rules = {}
    for _ in range(3):
        op, bounds, due = rng.choice(
            [(None, None, 0), (Op.WEAK_NEXT, None, 1), (Op.ALWAYS, (0, 1), 1), (Op.ALWAYS, None, 0)]
        )
        response = make(op, literal("x"), bounds=bounds) if op else literal("x")
        rule = make(Op.IMPLIES, literal("ab"), response)
        rules[make(Op.ALWAYS, rule) if rng.random() < 0.85 else rule] = due
    return rules


def test_clashing_triggers_are_exactly_those_of_the_definition(size):
    rng, seen = Random(0), Counter()
    for _ in range(30):
        rules = random_rules(rng)
        problem, everyone = Problem(tuple(rules)), set(range(len(rules)))
        if not possible(problem, everyone):
            continue
        live = [(SourceRule.of(m, triggers(f)[0]), due) for m, (f, due) in enumerate(rules.items())]
        live = [rule for rule in live if possible(problem, everyone, goal_of(problem, rule[0]))]
        expected = {}
        for (first, due), (second, _) in permutations(live, 2):
            members = frozenset([first.member, second.member])
            for delay in range(1 + due * second.always):
                goal = goal_of(problem, RulePair(first, second, delay))
                needed = all(possible(problem, everyone - {one}, goal) for one in members)
                if needed and not possible(problem, everyone, goal):
                    expected[members] = min(delay, expected.get(members, delay))
        found = [one for one in lints(problem) if one.kind == "clashing-triggers"]
        pairs = [one.subject for one in found]
        assert {frozenset([a.member, b.member]): delay for a, b, delay in pairs} == expected
        assert len(pairs) == len(expected)
        for one in found:
            assert_minimal(problem, one)
        seen.update(expected.values())
    assert seen[0] >= 3 and seen[1] >= 3


@pytest.mark.parametrize("comparison", [small_domains.sets, small_domains.numbers])
def test_lints_of_typed_formulas(comparison):
    rng, seen = Random(0), Counter()
    for _ in range(25):
        rules = [make(Op.IMPLIES, comparison(rng), comparison(rng)), comparison(rng)]
        problem = Problem(tuple([make(Op.ALWAYS, rule) for rule in rules]))
        if not possible(problem, (0, 1)):
            continue
        found = lints(problem)
        for one in found:
            assert_minimal(problem, one)
        seen.update([one.kind for one in found])
        if "gear" in repr(problem):
            values = [Value("gear", name) for name in small_domains.GEAR.domain.values]
            never = [v for v in values if not possible(problem, (0, 1), goal_of(problem, v))]
            assert [one.subject for one in found if one.subject in values] == never
    assert seen["vacuous"] and (seen["unreachable-value"] or comparison is small_domains.numbers)
