"""The second process that joins a long enumeration."""

import os
import subprocess
import sys
from unittest.mock import patch

import psutil
import pytest

from benchmarks.generators import generate
from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.cores import enumeration
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Core, Options
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.syntax.document import parse
from tests.engine.running import run
from tests.processes import assert_gone

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it is made by fork")

MANY = generate()["chain-2"]


@pytest.fixture(autouse=True)
def at_once(monkeypatch):
    monkeypatch.setattr(tuning, "PARTNER_AFTER_SECONDS", 0)
    monkeypatch.setattr(tuning, "PARTNER_NICENESS", 0)
    monkeypatch.setattr(enumeration, "_has_second_core", lambda: True)


def until_it_joins(events):
    """Its process id."""
    forks, fork = [], os.fork
    with patch("os.fork", lambda: forks.append(fork()) or forks[0]):
        while not forks:
            next(events)
    return forks[0]


def test_it_finds_true_cores_and_goes_with_the_check():
    budget, problem = Budget(), problem_of(parse(MANY))
    events = Engine().check(problem, Options(None, stats=True), budget)
    partner = until_it_joins(events)
    cores = [next(events).members for _ in range(600)]
    budget.cancel()
    *_, statistics, _ = events
    assert len(set(cores)) == len(cores)
    # One of the two rules of each link, between the two ends.
    assert all(
        core[:2] == (0, 1) and [m // 2 for m in core[2:]] == [*range(1, 13)] for core in cores
    )
    assert next(t for t in statistics.techniques if t.name == "second process").cores
    assert not psutil.pid_exists(partner)


def test_together_they_list_every_core_once():
    result = run(problem_of(parse(generate()["chain-2"].partition("c17 ")[0] + "G !p7")))
    assert len({tuple(core) for core in result.cores}) == len(result.cores) == 2**7
    assert result.finished.reason == "complete"


def test_the_check_goes_on_if_it_dies_or_cannot_start(monkeypatch):
    def refuse():
        raise OSError("no more processes")

    events = Engine().check(problem_of(parse(MANY)), Options(None), Budget())
    psutil.Process(until_it_joins(events)).kill()
    assert all(isinstance(next(events), Core) for _ in range(100))
    events.close()
    monkeypatch.setattr(os, "fork", refuse)
    assert len(run(problem_of(parse(generate()["chain-1"]))).cores) == 2**6


def test_it_does_not_outlive_a_worker_that_is_killed():
    script = (
        "import os; from tests.engine.test_partner import *;"
        "enumeration._has_second_core = lambda: True;"
        "events = Engine().check(problem_of(parse(MANY)), Options(None), Budget());"
        "print(until_it_joins(events), flush=True); os.kill(os.getpid(), 9)"
    )
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert_gone(int(ended.stdout))
