"""Findings from the real engine, in this process."""

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Options
from ltlf_ls.features.results.check_log import CheckLog, problem_of
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.writing.printer import show
from ltlf_ls.worker.jobs import CheckJob
from tests.strategies import random_formula


def checked(text, max_cores=None):
    document, log = parse(text), CheckLog()
    log.add(CheckJob(problem_of(document), Options(max_cores)).run(Engine(), Budget(60)))
    return Findings(document).updated(log.cores, log.repair, log.finished)


def random_text(rng, size, fixed=0):
    """Over two atoms, so that conflicts are many and overlap."""
    formulas = [show(random_formula(rng, rng.randrange(3), "ab")) for _ in range(size)]
    return "".join(f"{'@fixed ' * (n < fixed)}C{n}: {text}\n" for n, text in enumerate(formulas))
