"""Findings from the real engine, in this process."""

from math import inf

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Options
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.plan import Wishes
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.writing.printer import show
from ltlf_ls.worker.wire import Ended
from tests.strategies import random_formula


def checked(text, max_cores=None, lints=(), language="ltlf"):
    """With every question of the plan."""
    wishes = Wishes(Options(max_cores), frozenset(lints))
    return finish(Findings(parse(text, language)).started(wishes))


def finish(findings):
    while findings.current:
        findings = findings.told([*facts_of(findings.job(inf)), Ended("done")])
    return findings


def facts_of(job):
    return list(job.run(Engine(), Budget(60))) if job else []


def worked_out(topic, explain=True):
    for fact in facts_of(topic.job(inf, explain)):
        topic.add(fact)
    return topic


def told(document, *facts):
    """After a search for conflicts that sent these."""
    ending = [] if facts and isinstance(facts[-1], Ended) else [Ended("done")]
    return Findings(document).started(Wishes()).told([*facts, *ending])


def random_text(rng, size, fixed=0):
    """Over two atoms, so that conflicts are many and overlap."""
    formulas = [show(random_formula(rng, rng.randrange(3), "ab")) for _ in range(size)]
    return "".join(f"{'@fixed ' * (n < fixed)}C{n}: {text}\n" for n, text in enumerate(formulas))
