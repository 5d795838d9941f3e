"""Each line of an argument, and what it is said to rely on, against the solver-free oracle."""

from collections import Counter, defaultdict
from math import inf
from random import Random

import pytest

from ltlf_ls.analysis.conflicts.argument.reason import _is_proved, find_reason
from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.facts import GOAL, Argument, Claim, Line, Steps
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.logic.formula import FALSE, TRUE, Op, make
from ltlf_ls.logic.terms import variables_in
from ltlf_ls.syntax.document import parse
from tests import oracle
from tests.analysis.asking import possible, problems, typed_problems
from tests.engine.theory.small_domains import SPEED, X


def meaning(claim):
    """Step by step, so that it shares nothing with the product's bounded operators."""
    state, (first, last, every) = claim
    ahead, behind = (Op.WEAK_NEXT, Op.WEAK_YESTERDAY) if every else (Op.NEXT, Op.YESTERDAY)

    def at(offset, formula):
        for _ in range(abs(offset)):
            formula = make(ahead if offset > 0 else behind, formula)
        return formula

    low = int(first) if first > -inf else min(last, 0)
    high = int(last) if last < inf else max(first, 0)
    parts = [at(offset, state) for offset in range(int(low), int(high) + 1)]
    if first == -inf:
        parts.append(at(int(low), make(Op.HISTORICALLY if every else Op.ONCE, state)))
    if last == inf:
        parts.append(at(int(high), make(Op.ALWAYS if every else Op.EVENTUALLY, state)))
    return make(Op.AND if every else Op.OR, *parts)


def all_of(claims):
    return make(Op.AND, TRUE, *map(meaning, claims))


def failures(formulas, argument):
    """For each line, its sources and what it would take for the line to be false."""
    anchor, lines, _ = argument
    for number, (sources, premises, claims, *_) in enumerate(lines):
        failure = make(Op.AND, all_of(premises), make(Op.NOT, all_of(claims) if claims else FALSE))
        if anchor != "first" and not number:
            failure = make(Op.NOT, make(Op.EVENTUALLY, all_of(claims)))
        elif anchor != "first":
            failure = make(Op.EVENTUALLY, failure)
        yield [*[formulas[source] for source in sources], failure]


def reasons(cases):
    """A third of them with a member turned into the goal."""
    rng = Random(0)
    for problem, [core, *_] in cases:
        goal = None
        if len(core) > 1 and problem.fixed.isdisjoint(core) and rng.random() < 0.3:
            goal = problem.conjuncts[core.pop(rng.randrange(len(core)))]
        prover = Prover(Engine(), problem.exclusive, Budget(), inf)
        reason = find_reason(prover, Conflict(problem, tuple(core), goal))
        yield problem, dict(enumerate(problem.conjuncts)) | {GOAL: goal or TRUE}, reason


@pytest.fixture(scope="module")
def found():
    triangle = problem_of(parse("G(a <-> !b)\nG(b <-> !c)\nG(c <-> !a)"))
    cases = [*problems(80, False, seed=5), (triangle, [[0, 1, 2]])]
    return [*reasons(cases), *reasons(typed_problems(15))]


def test_every_line_follows_and_the_last_is_a_contradiction(found):
    anchors = Counter()
    for problem, formulas, (core, grounds, argument) in found:
        if argument is None:
            continue
        anchor, lines, _ = argument
        anchors[anchor] += 1
        said = defaultdict(set)
        closed = set()
        for sources, premises, claims, case, _ in lines[:-1]:
            assert set(sources) <= {*core, *grounds.fixed, GOAL}
            assert said[None] | said[case] | {case} >= set(premises)
            assert case not in closed and (claims or case)
            said[case].update(claims)
            closed.update([] if claims else [case])
        assert not lines[-1].claims and set(lines[-1].sources) <= {*core, *grounds.fixed, GOAL}
        for premise in set(lines[-1].premises) - said[None]:
            denials = [make(Op.IFF, meaning(premise), meaning(case)) for case in closed]
            assert not all(possible([make(Op.EVENTUALLY, denial)]) for denial in denials)
        anchors["cases"] += bool(closed)
        for number, refuted in enumerate(failures(formulas, argument)):
            assert not possible(refuted, grounds.exclusive), (problem, number)
    assert anchors.total() - anchors["cases"] > 0.7 * len(found)
    assert min(anchors["first"], anchors["some"], anchors["last"], anchors["cases"]) > 0


def test_no_line_but_the_last_rests_on_premises_that_contradict_its_sources(found):
    tried = 0
    for problem, formulas, (_, grounds, argument) in found:
        for sources, premises, claims, *_ in argument.lines if argument else ():
            rules = [formulas[source] for source in sources]
            if claims and premises and possible(rules, grounds.exclusive):
                tried += 1
                given = all_of(premises)
                given = given if argument.anchor == "first" else make(Op.EVENTUALLY, given)
                assert possible([*rules, given], grounds.exclusive), problem
    assert tried >= 10


def test_only_fixed_conjuncts_that_are_needed_are_named(found):
    named = 0
    for problem, formulas, (core, grounds, _) in found:
        members = [formulas[index] for index in (*core, GOAL)]
        fixed = {index: formulas[index] for index in grounds.fixed}
        assert not possible([*members, *fixed.values()], problem.exclusive)
        for index in fixed:
            named += 1
            rest = [formula for other, formula in fixed.items() if other != index]
            assert possible([*members, *rest], problem.exclusive)
    assert named >= 5


def test_one_activity_a_step_is_named_if_the_conflict_needs_it(found):
    needing = [
        grounds.exclusive
        for problem, formulas, (core, grounds, _) in found
        if problem.exclusive
        and oracle.satisfiable(formulas[i] for i in (*core, *grounds.fixed, GOAL))
    ]
    assert needing and all(needing)


def test_a_type_is_named_exactly_if_the_argument_needs_it(found):
    def as_real(node):
        return SPEED if node is X else node.with_args(map(as_real, node.args))

    named = Counter()
    for _, formulas, (core, grounds, argument) in found:
        members = [formulas[index] for index in (*core, *grounds.fixed, GOAL)]
        if "x" in variables_in(members):
            # Compared with 0 and 1 only, the oracle's real stands for any.
            steps = failures(formulas, argument) if argument else [members]
            needed = any(possible(list(map(as_real, refuted))) for refuted in steps)
            assert ("x" in grounds.types) == needed
            named[needed] += 1
    assert named[True] and named[False]


@pytest.mark.parametrize(
    ("lines", "proved"),
    [
        ([(0, "", "a"), (1, "a", "b"), (2, "b", "")], True),
        ([(0, "", "b"), (2, "b", "")], False),  # The first line does not follow.
        ([(0, "", "a"), (2, "a", "")], False),  # Nor does the last.
        # The third has a premise that its source contradicts, so anything would follow.
        ([(0, "", "a"), (1, "a", "b"), (2, "b", "!a"), (0, "!a", "")], False),
    ],
)
def test_an_argument_is_checked_as_it_is_shown(lines, proved):
    def claims(text):
        return tuple(Claim(c.formula, Steps(0, 0, True)) for c in parse(text).enabled)

    sources = dict(enumerate(problem_of(parse("a\nG(a -> b)\nG !b")).conjuncts))
    told = tuple(Line((source,), claims(given), claims(new)) for source, given, new in lines)
    prover = Prover(Engine(), False, Budget(), inf)
    assert _is_proved(prover, Argument("first", told), sources) == proved
