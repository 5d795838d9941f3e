"""Every kind of claim about a consistent problem, checked against the solver-free oracle."""

from collections import Counter
from math import inf

from ltlf_ls.analysis.facts import DeadActivity, Lint, Linted
from ltlf_ls.analysis.jobs import ExampleJob
from ltlf_ls.analysis.triggers import eventually, triggers
from ltlf_ls.logic.formula import Op, atom, make
from tests import oracle
from tests.analysis.asking import facts_of, lint, problems


def possible(problem, members, *goals):
    formulas = [problem.conjuncts[member] for member in members]
    return oracle.satisfiable([*formulas, *goals], problem.exclusive)


def test_each_lint_has_a_minimal_cause():
    seen = Counter()
    for problem, _ in problems(150, True):
        *facts, end = lint(problem)
        assert isinstance(end, Linted)
        for fact in facts:
            if isinstance(fact, DeadActivity):
                goal = eventually(atom(fact.name))
            elif fact.kind == "vacuous":
                rule = triggers(problem.conjuncts[fact.member])
                [goal] = [trigger.goal for trigger in rule if trigger.paths == fact.triggers]
            else:
                goal = make(Op.NOT, problem.conjuncts[fact.member])
                assert fact.member not in fact.cause
                assert (fact.kind == "trivial") == (not fact.cause)
            assert getattr(fact, "member", None) not in problem.fixed
            assert not possible(problem, fact.cause, goal)
            assert all(possible(problem, set(fact.cause) - {one}, goal) for one in fact.cause)
            seen[getattr(fact, "kind", "dead")] += 1
    assert len(seen) == 4 and min(seen.values()) >= 3


def test_needless_conjuncts_can_all_go_and_then_no_other_can():
    for problem, _ in problems(60, True, seed=1):
        gone = {f.member for f in lint(problem, {"redundant", "trivial"}) if isinstance(f, Lint)}
        rest = set(range(len(problem.conjuncts))) - gone
        for member in (gone | rest) - problem.fixed:
            broken = make(Op.NOT, problem.conjuncts[member])
            assert possible(problem, rest - {member}, broken) == (member in rest)


def test_no_vacuous_rule_is_missed():
    for problem, _ in problems(80, True, seed=2):
        everyone = range(len(problem.conjuncts))
        facts = lint(problem, {"vacuous", "trivial"})
        reported = {fact.member for fact in facts if isinstance(fact, Lint)}
        for member in set(everyone) - reported - problem.fixed:
            for _, goal in triggers(problem.conjuncts[member]):
                dead = any(isinstance(fact, DeadActivity) for fact in facts)
                assert possible(problem, everyone, goal) or dead


def test_an_example_satisfies_all_and_no_further_trigger_would_fit():
    for problem, _ in problems(80, True, seed=3):
        trace, exercised, idle = facts_of(ExampleJob(problem, None, inf))[-1]
        everyone = range(len(problem.conjuncts))
        assert all(oracle.holds(formula, trace) for formula in problem.conjuncts)
        assert not problem.exclusive or max(map(len, trace)) <= 1
        rules = [[goal for _, goal in triggers(formula)] for formula in problem.conjuncts]
        met = [goal for rule in rules for goal in rule if oracle.holds(goal, trace)]
        assert list(exercised) == [member for member in everyone if set(rules[member]) & set(met)]
        for member in idle:
            assert not any(possible(problem, everyone, *met, goal) for goal in rules[member])
