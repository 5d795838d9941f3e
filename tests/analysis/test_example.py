"""Example traces, checked against the solver-free oracle."""

from math import inf

from ltlf_ls.analysis.jobs import ExampleJob
from ltlf_ls.analysis.triggers import triggers
from tests import oracle
from tests.analysis.asking import facts_of, problems


def test_an_example_satisfies_all_and_no_further_trigger_would_fit():
    for problem, _ in problems(80, True, seed=3):
        trace, exercised, idle = facts_of(ExampleJob(problem, None, inf))[-1]
        everyone = range(len(problem.conjuncts))
        assert all(oracle.holds(formula, trace) for formula in problem.conjuncts)
        assert not problem.exclusive or max(map(len, trace)) <= 1
        rules = [[trigger.goal for trigger in triggers(formula)] for formula in problem.conjuncts]
        met = [goal for rule in rules for goal in rule if oracle.holds(goal, trace)]
        assert list(exercised) == [member for member in everyone if set(rules[member]) & set(met)]
        for member in idle:
            for goal in rules[member]:
                assert not oracle.satisfiable([*problem.conjuncts, *met, goal], problem.exclusive)
