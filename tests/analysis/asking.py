"""Running the jobs in this process, and random problems to run them on."""

from math import inf
from random import Random

from ltlf_ls.analysis.jobs import LintJob, MendJob
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Analyses
from ltlf_ls.logic.formula import Op, atom, make
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.logic.terms import number, symbol
from tests import oracle
from tests.engine.running import run
from tests.engine.theory.small_domains import GEAR, ORDERS, X, boolean
from tests.strategies import random_formula

ALL_KINDS = frozenset(["vacuous", "redundant", "trivial"])


def facts_of(job, kind=object):
    return [fact for fact in job.run(Engine(), Budget()) if isinstance(fact, kind)]


def mend(problem, cores, kind=object, goal=None):
    cores = tuple(map(tuple, cores))
    return facts_of(MendJob(problem, cores, None, cores, inf, True, True, goal), kind)


def lint(problem, kinds=ALL_KINDS):
    return facts_of(LintJob(problem, run(problem).repair.witness, kinds, inf))


def analyses_of(document, explain=True, goal=None, cores=None):
    cores = cores or sorted(map(tuple, run(problem_of(document)).cores))
    analyses = Analyses(document, cores, goal)
    for fact in facts_of(analyses.job(inf, explain, traces=explain)):
        analyses.add(fact)
    return analyses


def possible(formulas, exclusive=False):
    """By the oracle, also for the formulas of `typed_problems`."""
    return oracle.satisfiable([boolean(f) if f.typed else f for f in formulas], exclusive)


def random_problem(rng):
    """Formulas with every operator, rules, or a Declare model; some with a background."""
    style = rng.choice(["any", "past", "rules", "declare"])

    def part(size):
        return random_formula(rng, size, "ab", past=style == "past", sugar=style == "any")

    def conjunct():
        if style == "declare":
            template = rng.choice([*TEMPLATES.values(), *[TEMPLATES["Existence"]] * 8])
            return template(*map(atom, rng.sample("abc", template.arity)), count=rng.randint(1, 2))
        if style == "rules" and rng.random() < 0.6:
            return make(Op.ALWAYS, make(Op.IMPLIES, part(rng.randrange(2)), part(rng.randrange(3))))
        return part(rng.randint(1, 3))

    conjuncts = [conjunct() for _ in range(rng.randint(2, 4))]
    if rng.random() < 0.15:
        conjuncts.append(rng.choice(conjuncts))
    fixed = frozenset(index for index in range(len(conjuncts)) if rng.random() < 0.15)
    return Problem(tuple(conjuncts), fixed, style == "declare")


def problems(count, consistent, seed=0):
    """Each with its cores, by the oracle."""
    rng = Random(seed)
    while count:
        problem = random_problem(rng)
        cores = oracle.cores(*problem[:3])
        if consistent != bool(cores):
            count -= 1
            yield problem, cores


def typed_problems(count, seed=0):
    """Inconsistent ones over a small range or a set. The engine finds their cores, for speed."""
    rng = Random(seed)

    def literal():
        if rng.random() < 0.2:
            return atom("a")
        if count % 3:
            return make(rng.choice(ORDERS), X, number(rng.randint(0, 1)))
        return make(rng.choice(ORDERS[:2]), GEAR, symbol(rng.choice(GEAR.domain.values)))

    def later():
        low, op = rng.randrange(2), rng.choice([Op.ALWAYS, Op.EVENTUALLY])
        return make(op, literal(), bounds=(low, rng.choice([low, 1, None])))

    def rule():
        return make(Op.ALWAYS, make(Op.IMPLIES, literal(), rng.choice([literal, later])()))

    while count:
        problem = Problem((make(Op.EVENTUALLY, literal()), rule(), rng.choice([rule, later])()))
        if cores := sorted(list(core) for core in run(problem).cores if len(core) > 1):
            count -= 1
            yield problem, cores
