"""What `--stats` is told, and through it which techniques each engine uses."""

import gc
import weakref

from benchmarks.generators import generate
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.probe import asp
from ltlf_ls.engine.protocol import Core, Options, Statistics
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.syntax.document import parse

CHAIN = generate()["chain-1"]


def check(text, engine, /, **options):
    problem = problem_of(parse(text))
    *events, statistics, _ = engine.check(problem, Options(None, stats=True, **options), Budget())
    cores = {event.members for event in events if isinstance(event, Core)}
    return cores, {technique.name: technique for technique in statistics.techniques}


def test_every_core_is_put_down_to_one_technique():
    cores, techniques = check(CHAIN, Engine())
    assert sum(technique.cores for technique in techniques.values()) == len(cores) == 64
    assert all(technique.answered <= technique.calls for technique in techniques.values())


def test_nothing_is_sent_unless_it_is_asked_for():
    events = Engine().check(problem_of(parse("a")), Options(), Budget())
    assert not any(isinstance(event, Statistics) for event in events)


def test_the_probe_engine_puts_every_bounded_question_to_clingo():
    cores, techniques = check(CHAIN, Engine(), engine="probe")
    assert cores == check(CHAIN, Engine())[0]
    assert techniques["clingo probe"].calls > 8
    assert "SAT unrolling" not in techniques


def test_one_probe_serves_the_checks_after_an_edit(monkeypatch):
    controls = []
    real = asp.Control
    monkeypatch.setattr(asp, "Control", lambda flags: controls.append(flags) or real(flags))
    engine = Engine()
    check(CHAIN, engine)
    cores, techniques = check(CHAIN + "G(p0 -> F q)\nG(q -> F p6)\n", engine)
    assert len(cores) == 65
    assert techniques["clingo probe"].answered
    assert len(controls) == 1


def test_a_text_that_is_mostly_new_is_not_grounded_until_it_settles():
    engine = Engine()
    check("G p0\nF !p0\n", engine)
    assert "clingo probe" not in check(CHAIN, engine)[1]
    assert check(CHAIN + "G(p0 -> F q)\nG(q -> F p6)\n", engine)[1]["clingo probe"].answered


def test_the_solvers_of_a_check_are_freed_without_the_collector():
    engine = Engine()
    gc.disable()
    try:
        list(engine.check(problem_of(parse(CHAIN)), Options(), Budget()))
        bounded = weakref.ref(engine._previous.oracle.bounded)
        list(engine.check(problem_of(parse(CHAIN + "F q\n")), Options(), Budget()))
        assert bounded() is None
    finally:
        gc.enable()
