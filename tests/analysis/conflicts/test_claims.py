"""Every kind of claim about a conflict, checked against the solver-free oracle."""

from collections import Counter
from itertools import combinations, product
from math import inf

import pytest

from ltlf_ls.analysis.facts import Alternative, Breach, Narrowing, Trap, Weakenings
from ltlf_ls.analysis.jobs import MOST_REPAIRS, MendJob
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.logic.formula import FALSE, TRUE, Op, atom, atom_names, make, subformulas
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.logic.terms import number, value_of
from ltlf_ls.syntax.document import parse
from tests import oracle
from tests.analysis.asking import facts_of, mend, possible, problems, typed_problems
from tests.engine.running import run as check


@pytest.fixture(scope="module")
def cases():
    return [(problem, mend(problem, cores[:2])) for problem, cores in problems(60, False)]


@pytest.fixture(scope="module")
def typed_cases():
    return [(problem, mend(problem, cores[:1])) for problem, cores in typed_problems(12, seed=1)]


def claims(cases, kind):
    found = [(problem, f) for problem, facts in cases for f in facts if isinstance(f, kind)]
    assert len(found) >= 5
    return found


def relevant(problem, core):
    given = problem.fixed if problem.fixed.isdisjoint(core) else ()
    return {index: problem.conjuncts[index] for index in (*given, *core)}


def replaced(formula, path, new):
    if not path:
        return new
    args = list(formula.args)
    args[path[0]] = replaced(args[path[0]], path[1:], new)
    return formula.with_args(args)


def implies(premises, conclusion, exclusive):
    return not possible([*premises, make(Op.NOT, conclusion)], exclusive)


def signed_parts(formula, path=(), positive=True):
    """Outside templates, `<->` and `xor`."""
    if formula.op not in (Op.TEMPLATE, Op.IFF, Op.XOR):
        for index, arg in enumerate(formula.args):
            flips = formula.op is Op.NOT or (formula.op, index) == (Op.IMPLIES, 0)
            yield (*path, index), positive != flips
            yield from signed_parts(arg, (*path, index), positive != flips)


def test_innocent_parts_can_all_go_at_once_and_no_other_can(cases):
    acquitted = 0
    for problem, (core, innocent, complete) in claims(cases, Narrowing):
        formulas = relevant(problem, core)
        for (member, path), value in innocent.items():
            lenient = replaced(formulas[member], path, TRUE if value else FALSE)
            assert implies([formulas[member]], lenient, problem.exclusive)
            formulas[member] = lenient
            acquitted += 1
        assert complete
        assert not oracle.satisfiable(formulas.values(), problem.exclusive)
        for member in core:
            for path, positive in signed_parts(formulas[member]):
                more = replaced(formulas[member], path, TRUE if positive else FALSE)
                if more is not formulas[member]:
                    assert oracle.satisfiable((formulas | {member: more}).values())
    assert acquitted > 30


def test_weakenings_are_weaker_resolve_the_core_and_know_the_verdict(cases, typed_cases):
    verdicts, kinds = Counter(), Counter()
    for problem, (core, found, complete) in claims(cases + typed_cases, Weakenings):
        assert complete
        formulas, exclusive = relevant(problem, core), problem.exclusive
        background = [formula for index, formula in formulas.items() if index not in core]
        for (member, path), change, result, consistent, *_ in found:
            old = problem.conjuncts[member]
            assert member in core
            assert result is replaced(old, path, change.formula)
            assert implies([old], result, exclusive) and not implies([result], old, exclusive)
            assert not implies(background, result, exclusive)
            assert possible((formulas | {member: result}).values(), exclusive)
            everything = dict(enumerate(problem.conjuncts)) | {member: result}
            assert consistent == possible(everything.values(), exclusive)
            verdicts[consistent] += 1
            kinds.update(exceptions=bool(change.exception), moves=change.threshold is not None)
    assert min(verdicts[True], verdicts[False], kinds["exceptions"], kinds["moves"]) >= 5


def test_a_threshold_moves_by_the_least_that_helps(typed_cases):
    for problem, (core, found, _) in claims(typed_cases, Weakenings):
        for (member, path), change, _, consistent, *_ in found:
            if change.threshold is not None:
                old = Place(problem.conjuncts[member]).at(path).formula
                was, now = value_of(old.args[1]), value_of(change.formula.args[1])
                less = old.with_args([old.args[0], number(now + (1 if now < was else -1))])
                formulas = (
                    dict(enumerate(problem.conjuncts)) if consistent else relevant(problem, core)
                )
                formulas[member] = replaced(formulas[member], path, less)
                assert not possible(formulas.values())


def test_an_edit_that_exploits_an_end_goes_last_and_there_is_no_trap(cases):
    edges = Counter()
    problem = problem_of(parse("G(a -> X b & WX c)\nF a\nG !c"))
    for _, facts in [*cases, (problem, mend(problem, [(0, 1, 2)]))]:
        trapped = {fact.core for fact in facts if isinstance(fact, Trap)}
        for core, found, _ in (fact for fact in facts if isinstance(fact, Weakenings)):
            assert [bool(w.edge) for w in found] == sorted(bool(w.edge) for w in found)
            edges.update(weakening.edge for weakening in found)
            if any(weakening.edge == "last" for weakening in found):
                assert core not in trapped
    assert edges["last"] > 5


def test_under_a_goal_every_claim_assumes_it():
    checked = 0
    for problem, [core, *_] in problems(15, False, seed=3):
        if len(core) < 2 or not problem.fixed.isdisjoint(core):
            continue
        *members, last = core
        goal, conjuncts = problem.conjuncts[last], list(problem.conjuncts)
        conjuncts[last] = TRUE
        problem = problem._replace(conjuncts=tuple(conjuncts))
        for fact in mend(problem, [members], goal=goal):
            for member, result, consistent in [
                (w.part.member, w.result, w.consistent) for w in getattr(fact, "found", ())
            ]:
                assert possible(
                    [goal, *(relevant(problem, members) | {member: result}).values()],
                    problem.exclusive,
                )
                everything = dict(enumerate(conjuncts)) | {member: result}
                assert consistent == possible([goal, *everything.values()], problem.exclusive)
                checked += 1
            if isinstance(fact, Alternative):
                rest = [f for index, f in enumerate(conjuncts) if index not in fact.removed]
                assert possible([goal, *rest], problem.exclusive)
    assert checked > 5


def beginning(prefix, names):
    facts = [
        make(Op.NEXT, atom(name) if name in step else make(Op.NOT, atom(name)), bounds=(at, at))
        for at, step in enumerate(prefix)
        for name in names
    ]
    return make(Op.AND, *facts, make(Op.NEXT, TRUE, bounds=(len(prefix) - 1,) * 2))


def test_a_breach_satisfies_the_others_and_breaks_where_it_says(cases):
    for problem, (core, member, trace, step, _, by_fixed) in claims(cases, Breach):
        for index, formula in relevant(problem, core).items():
            assert oracle.holds(formula, trace) == (index != member)
        assert not problem.exclusive or max(map(len, trace)) <= 1
        kept = [f for index, f in relevant(problem, core).items() if index not in core]
        kept.append(problem.conjuncts[member])
        starts = [beginning(trace[: at + 1], atom_names(kept)) for at in range(len(trace))]
        hopeless = [not oracle.satisfiable([*kept, s], problem.exclusive) for s in starts]
        alone = step is not None and oracle.satisfiable([kept[-1], starts[step]], problem.exclusive)
        assert by_fixed == alone
        assert step == (hopeless.index(True) if any(hopeless) else None)


def holds_for_ever(formula, run, loop):
    """By fixed points on the run, unrolled until every past operator has settled."""
    nodes = list(subformulas([desugar(formula)]))
    period = len(run) - loop
    steps = [*run, *run[loop:] * sum(node.op in oracle.PAST for node in nodes)]
    following = [*range(1, len(steps)), len(steps) - period]
    values = {}
    for node in nodes:
        args = [[values[arg][at] for arg in node.args] for at in range(len(steps))]
        if node.op in oracle.BOOLEAN:
            values[node] = list(map(oracle.BOOLEAN[node.op], args))
        elif not node.args:
            values[node] = [node.op is Op.ATOM and node.name in step for step in steps]
        else:
            edge, rule = (oracle.FUTURE | oracle.PAST)[node.op]
            value = values[node] = [edge] * len(steps)
            source = values[node.args[0]] if node.op in oracle.SHIFTS else value
            for at in [*range(len(steps))] * len(steps):
                before = source[at - 1] if at else edge
                neighbour = source[following[at]] if node.op in oracle.FUTURE else before
                value[at] = rule(args[at][0], args[at][-1], neighbour)
    return values[nodes[-1]][0]


def test_a_trap_comes_with_an_endless_run_of_every_member(cases):
    for problem, (core, _, run, loop) in claims(cases, Trap):
        assert all(holds_for_ever(f, run, loop) for f in relevant(problem, core).values())
        assert not problem.exclusive or max(map(len, run)) <= 1


def test_no_short_endless_run_is_missed(cases):
    letters = [frozenset(), frozenset("a"), frozenset("b"), frozenset("ab")]
    runs = [
        (run, loop)
        for size in (1, 2)
        for run in product(letters, repeat=size)
        for loop in range(size)
    ]
    for problem, facts in cases[:60]:
        trapped = {fact.core for fact in facts if isinstance(fact, Trap)}
        for core in {fact.core for fact in facts if isinstance(fact, Narrowing)} - trapped:
            formulas = relevant(problem, core).values()
            for run, loop in runs:
                if not problem.exclusive or letters[-1] not in run:
                    assert not all(holds_for_ever(f, run, loop) for f in formulas)


@pytest.mark.parametrize("knows_a_repair", [False, True])
def test_repairs_are_minimal_and_come_smallest_first_from_one_known_core(knows_a_repair):
    for problem, cores in problems(20, False, seed=1 + knows_a_repair):
        free = sorted(set(range(len(problem.conjuncts))) - problem.fixed)
        minimal = []
        for removed in (c for size in range(len(free) + 1) for c in combinations(free, size)):
            hits_all = all(set(core) & set(removed) for core in cores)
            if hits_all and not any(set(smaller) < set(removed) for smaller in minimal):
                minimal.append(removed)
        known = check(problem).repair if knows_a_repair else None
        job = MendJob(problem, (tuple(cores[0]),), known and known.removed, (), inf)
        found = [fact.removed for fact in facts_of(job, Alternative)]
        assert len(set(found)) == len(found) and set(found) <= set(minimal)
        assert list(map(len, found)) == list(map(len, minimal))[:MOST_REPAIRS]


def test_a_known_repair_is_not_called_smallest_if_another_is_smaller():
    problem = problem_of(parse("G a\nF !a\nX !a"))
    job = MendJob(problem, ((0, 1), (0, 2)), (1, 2), (), inf)
    assert [fact.removed for fact in facts_of(job, Alternative)] == [(0,), (1, 2)]


def test_nothing_repairs_a_goal_that_cannot_hold():
    job = MendJob(problem_of(parse("G a\nG b")), ((0,),), None, (), inf, goal=FALSE)
    assert not facts_of(job, Alternative)
