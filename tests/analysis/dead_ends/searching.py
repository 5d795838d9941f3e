"""The search, run to its end, and random problems for it."""

from random import Random
from typing import NamedTuple

from ltlf_ls.analysis.dead_ends import facts
from ltlf_ls.analysis.dead_ends.search import dead_ends, realizability
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.logic.formula import Op, make, subformulas
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.syntax.document import parse
from tests import oracle
from tests.engine.running import run
from tests.strategies import random_formula


class Answer(NamedTuple):
    dead_ends: list
    """Those that no later one replaced."""
    searched: facts.Searched
    unrealizable: list
    realizable: bool | None
    never_stuck: facts.NeverStuck | None
    open: list

    @property
    def reasons(self):
        return {found.members: found.reason for found in self.unrealizable}


def as_problem(problem):
    if not isinstance(problem, str):
        return problem
    document = parse(problem)
    assert document.valid, document.notices
    return problem_of(document)


def gathered(stream):
    stream = list(stream)

    def of(kind):
        return [fact for fact in stream if isinstance(fact, kind)]

    found = of(facts.DeadEnd)
    assert len(of(facts.Realizable | facts.NeverStuck)) < 2
    return Answer(
        [a for a in found if not any(set(b.members) < set(a.members) for b in found)],
        [facts.Searched(0), *of(facts.Searched)][-1],
        of(facts.Unrealizable),
        next((fact.holds for fact in of(facts.Realizable)), None),
        next(iter(of(facts.NeverStuck)), None),
        of(facts.Open),
    )


def answer(problem, limit=None, **options):
    return gathered(realizability(as_problem(problem), limit, Budget(), **options))


def search(problem, limit=None, horizon=None):
    """The dead ends, and the last word on how far that is all."""
    return gathered(dead_ends(as_problem(problem), limit, Budget(), horizon))[:2]


def steps_of(found):
    return {dead_end.members: dead_end.steps for dead_end in found}


def suits_the_reference(formulas):
    nodes = subformulas(map(desugar, formulas))
    temporal = [node.op for node in nodes if node.op in oracle.FUTURE | oracle.PAST]
    small = len(temporal) < 10 and sum(op in oracle.PAST for op in temporal) < 3
    return small and run(Problem(formulas)).repair.removed == ()


def random_problems(count, seed):
    """Consistent ones over the inputs a and b. Many have two groups, and many an assumption."""
    rng = Random(seed)

    def rule(names, triggers):
        trigger = random_formula(rng, rng.choice([0, 0, 1]), triggers, past=True)
        response = random_formula(rng, rng.randrange(3), names, rng.random() < 0.2, sugar=True)
        return make(Op.ALWAYS, make(Op.IMPLIES, trigger, response))

    while count:
        outputs = rng.choice([["x"], ["x", "y"], ["x", "xy"], ["xa", "yb", "x"]])
        conjuncts = [
            rule(names, "aabb" + names[0])
            if rng.random() < 0.8
            else random_formula(rng, 3, names + "a", past=True)
            for names in rng.choices(outputs, k=rng.randint(2, 4))
        ]
        fixed = [
            rule(rng.choice(["a", "ab", "b", "ax"]), rng.choice(["ab", "x", "xya"]))
            for _ in range(rng.randrange(3))
        ]
        if suits_the_reference(formulas := (*fixed, *conjuncts)):
            count -= 1
            yield Problem(formulas, frozenset(range(len(fixed))), inputs=frozenset("ab"))
