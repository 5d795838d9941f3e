"""Example runs, checked against the solver-free oracle."""

from math import inf

from ltlf_ls.analysis import example
from ltlf_ls.analysis.jobs import ExampleJob
from ltlf_ls.analysis.triggers import triggers
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.example import example_report
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.syntax.document import parse
from tests import oracle
from tests.analysis.asking import facts_of, problems
from tests.material import material


def best(problem):
    return facts_of(ExampleJob(problem, None, inf))[-1]


def test_each_run_satisfies_all_and_is_named_for_what_it_is_first_to_set_off(monkeypatch):
    monkeypatch.setattr(example, "_FEWEST_GOALS", 1)
    several = 0
    for problem, _ in problems(80, True, seed=3):
        runs, idle = best(problem)
        rules = [{trigger.goal for trigger in triggers(formula)} for formula in problem.conjuncts]
        unmet = set().union(*rules)
        assert runs
        for trace, members in runs:
            assert all(oracle.holds(formula, trace) for formula in problem.conjuncts)
            assert not problem.exclusive or max(map(len, trace)) <= 1
            met = {goal for goal in unmet if oracle.holds(goal, trace)}
            assert list(members) == [member for member, goals in enumerate(rules) if goals & met]
            unmet -= met
        assert list(idle) == [m for m, goals in enumerate(rules) if goals and goals <= unmet]
        for goal in unmet:
            assert not oracle.satisfiable([*problem.conjuncts, goal], problem.exclusive)
        several += len(runs) > 1
    assert several >= 3


def test_triggers_that_exclude_each_other_get_a_run_each():
    document = parse(
        "A: G(a -> G x)\nB: G(b -> G !x) & G(d -> G(x & !a) & H(x & !a))\nC: G(c -> x & !x)\n"
    )
    report = example_report(document, best(problem_of(document)))
    assert [(section.heading, section.paragraphs) for section in report.sections] == [
        ("Sets off A", []),
        ("Sets off B", []),
        ("Sets off more of B", []),
        ("", ["Nothing here sets off C."]),
    ]


def test_a_run_is_long_only_if_its_first_trigger_needs_it():
    runs, _ = best(problem_of(parse("G(a -> X b)\nG(c -> X[20] d)")))
    assert [(len(trace), members) for trace, members in runs] == [(2, (0,)), (21, (1,))]


def test_a_controller_gets_a_few_short_runs():
    problem = problem_of(parse((material("specs") / "battery.ltlf").read_text()))
    runs, idle = best(problem)
    assert len(runs) == 5 and len(idle) <= 4
    assert all(len(trace) <= 8 and satisfies(trace, problem.conjuncts) for trace, _ in runs)
