"""Effort is shared out as counted work, which a slow machine does not change."""

from itertools import count

import pytest

from benchmarks.endless import ENDLESS
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine import budget
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.stopwatch import measuring
from ltlf_ls.engine.work import TICKS_A_SECOND, WORK
from ltlf_ls.syntax.document import parse
from tests.syntax.texts import read


def work_of_a_portion(share, seconds=1000, **limits):
    prover, before = Prover(Engine(), False, Budget(), seconds), WORK.ticks
    with prover.portion(share, **limits):
        prover.solve([conjunct.formula for conjunct in parse(ENDLESS).enabled])
        raise AssertionError("it cannot be decided")
    return WORK.ticks - before


def test_a_portion_does_the_same_work_however_slow_the_machine_is(monkeypatch):
    quick = work_of_a_portion(1e-4)
    monkeypatch.setattr(budget, "monotonic", count(step=0.01).__next__)
    assert work_of_a_portion(1e-4) == quick == work_of_a_portion(1, most=0.1)
    assert quick == pytest.approx(TICKS_A_SECOND / 10, rel=0.5)


def test_a_portion_is_a_share_of_what_is_left_of_the_one_around_it():
    prover = Prover(Engine(), False, Budget(), 100)
    with prover.portion(0.5):
        WORK.ticks += 10 * TICKS_A_SECOND
        with prover.portion(0.25):
            assert prover.budget.ticks_left == 10 * TICKS_A_SECOND


def test_the_clock_still_ends_the_job(monkeypatch):
    monkeypatch.setattr(budget, "monotonic", count(step=100).__next__)
    with pytest.raises(Interrupted):
        work_of_a_portion(0.5)


def test_single_questions_are_measured_on_every_engine_of_a_job():
    with measuring() as stopwatch:
        prover = Prover(Engine(), False, Budget(), 100)
        prover.possible([read("F a")])
        with prover.portion(1, apart=True):
            prover.possible([read("F b")])
    prover.possible([read("F c")])
    assert {t.name: t.answered for t in stopwatch.statistics().techniques}["certifier"] == 2
