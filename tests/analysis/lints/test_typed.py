"""The lints where a trace of the abstraction need not have real values."""

from collections import Counter
from random import Random

import pytest

from ltlf_ls.analysis.facts import Linted
from ltlf_ls.analysis.jobs import LintJob
from ltlf_ls.analysis.lints import tuning
from ltlf_ls.analysis.lints.facts import Lint
from ltlf_ls.analysis.triggers import triggers
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.plan import SOLVER_LINTS as KINDS
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import Op, atom, make
from ltlf_ls.syntax.document import parse
from tests import declare_oracle
from tests.analysis.asking import facts_of
from tests.analysis.lints.test_claims import assert_minimal, goal_of, lints, possible
from tests.engine.theory import small_domains


def linted(problem):
    """Nothing, if it is inconsistent."""
    witness = Engine().solver(problem.exclusive).solve(problem.conjuncts, Budget())
    if isinstance(witness, Unsatisfiable):
        return []
    return facts_of(LintJob(problem, witness, frozenset(KINDS), 60))


def test_a_threshold_of_one_variable_beside_a_comparison_of_two():
    found = lints(problem_of(parse("G(x < y -> q)\nG(x > 3 -> !q)")))
    assert [(one.kind, one.cause) for one in found] == [("clashing-triggers", (0, 1))]


@pytest.mark.parametrize("kind", ["thresholds", "sets", "numbers", "nonlinear", "counters"])
def test_random_rules_against_the_oracle(kind, monkeypatch):
    rng, seen, comparison = Random(0), Counter(), getattr(small_domains, kind)

    def rule():
        response = rng.choice([atom("a"), make(Op.NOT, atom("a")), comparison(rng)])
        response = rng.choice([response, response, make(Op.WEAK_NEXT, response)])
        return make(Op.ALWAYS, make(Op.IMPLIES, comparison(rng), response))

    for number in range(8):
        # With 0, every question goes to the complete solver.
        monkeypatch.setattr(tuning, "FIRST_FAILURES", number % 2 * 2)
        problem, everyone = Problem((rule(), rule(), rule())), {0, 1, 2}
        if not (facts := linted(problem)):
            continue
        *found, end = facts
        assert isinstance(end, Linted)
        for one in found:
            assert_minimal(problem, one)
        gone = {one.subject for one in found if one.kind in ("trivial", "redundant")}
        idle = {one.subject.member for one in found if one.kind == "vacuous"}
        for member in everyone - gone - idle:
            assert possible(problem, everyone - gone - {member}, goal_of(problem, member))
            for trigger in triggers(problem.conjuncts[member]):
                assert possible(problem, everyone, trigger.goal)
        seen.update([one.kind for one in found])
    assert len(seen) >= 2


def test_what_is_said_of_an_unknown_function_holds_for_a_known_one():
    rng, seen = Random(0), 0

    def hidden(node):
        args = list(map(hidden, node.args))
        return make(Op.FUNCTION, *args, name="f") if node.op is Op.ABS else node.with_args(args)

    tests = ["abs(x) > 1", "abs(y) <= 0", "abs(x) < y", "x < y", "x > 0", "x = y", "a", "!a"]
    for _ in range(12):
        rules = ["G({} -> {})".format(*rng.sample(tests, 2)) for _ in range(3)]
        known = problem_of(parse("\n".join(["@var x: -1..2", "@var y: 0..1", *rules])))
        try:
            facts = linted(Problem(tuple(map(hidden, known.conjuncts))))
        except Interrupted:  # Even the verdict depends on the function.
            continue
        for one in facts:
            if isinstance(one, Lint) and one.kind in ("trivial", "redundant"):
                assert not possible(known, one.cause, goal_of(known, one.subject))
                seen += 1
    assert seen


def test_a_counter_that_is_stopped_never_sets_off_a_rule():
    rules = ["n = 0", "G(n <= prev(n, 0) + 1)", "!F[6..6] true", "G(n > 5 -> a)", "G(n > 4 -> b)"]
    [found] = lints(problem_of(parse("\n".join(rules))), {"vacuous"})
    assert found.subject.member == 3
    assert found.cause == (0, 1, 2)


def test_no_short_trace_refutes_a_lint_of_a_declare_model_with_conditions():
    rng, seen = Random(0), 0
    for _ in range(10):
        model = parse(declare_oracle.random_model(rng, 3)[0], "decl")
        problem = problem_of(model)
        samples = [declare_oracle.random_events(rng) for _ in range(30)]
        traces = [declare_oracle.as_trace(events, model.variables) for events in samples]
        for one in linted(problem):
            if isinstance(one, Lint):
                refuted = [one.goal, *[problem.conjuncts[member] for member in one.cause]]
                assert not any(satisfies(trace, refuted) for trace in traces if trace)
                seen += 1
    assert seen
