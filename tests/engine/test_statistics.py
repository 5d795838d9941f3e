"""What `--stats` is told, and through it which techniques each engine uses."""

import gc
import weakref
from collections import defaultdict

import pytest

from benchmarks.generators import generate
from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.probe import asp
from ltlf_ls.engine.protocol import Core, Options, Statistics, Technique
from ltlf_ls.engine.stopwatch import measuring
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.syntax.document import parse
from tests.material import ROOT, material

CHAIN = generate()["chain-1"]


def check(text, engine, /, max_cores=None, **options):
    problem, asked = problem_of(parse(text)), Options(max_cores, stats=True, **options)
    *events, statistics, _ = engine.check(problem, asked, Budget())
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
    check(CHAIN, engine, max_cores=100)
    cores, techniques = check(CHAIN + "G(p0 -> F q)\nG(q -> F p6)\n", engine, max_cores=100)
    assert len(cores) == 65
    assert techniques["clingo probe"].answered
    assert len(controls) == 1


def asked(text, engine=None, max_cores=20):
    """The bounded questions that went to clingo and to MiniSat, and clingo's traces."""
    options = Options(max_cores, stats=True)
    *_, statistics, _ = (engine or Engine()).check(problem_of(parse(text)), options, Budget())
    none = Technique("", 0, 0, 0, 0)
    by_name = defaultdict(lambda: none, {t.name: t for t in statistics.techniques})
    probe = by_name["clingo probe"]
    return probe.calls, by_name["SAT unrolling"].calls, probe.answered


DOOR = (ROOT / "examples" / "door.ltlf").read_text()
OVEN = (
    ROOT / "examples" / "oven.ltlf"
).read_text() + "Drill: F(start & !door_open & temperature > 300)"


@pytest.mark.parametrize("text", [DOOR, OVEN], ids=["door", "oven"])
def test_the_first_conflict_is_shown_minimal_by_traces_of_the_probe(text):
    with measuring() as stopwatch:
        core = next(Engine().check(problem_of(parse(text)), Options(), Budget()))
    answered = {t.name: t.answered for t in stopwatch.statistics().techniques}
    assert answered["clingo probe"] >= len(core.members) - 1
    assert "SAT unrolling" not in answered


def test_a_save_of_wholly_new_text_goes_to_clingo():
    engine = Engine()
    asked("G p0\nF !p0\n", engine)
    clingo, minisat, _ = asked(CHAIN, engine)
    assert clingo > 8
    assert not minisat


def test_minisat_takes_over_where_clingo_has_been_too_slow(monkeypatch):
    monkeypatch.setattr(tuning, "PROBE_CREDIT", 5000)
    monkeypatch.setattr(tuning, "PROBE_CREDIT_A_QUESTION", 0)
    clingo, minisat, _ = asked(CHAIN)
    assert 0 < clingo < minisat
    assert asked(CHAIN)[:2] == (clingo, minisat)


def test_the_flood_of_all_cores_goes_to_minisat_once_clingo_has_found_the_first():
    clingo, minisat, _ = asked(CHAIN, max_cores=None)
    assert 0 < clingo < minisat


@pytest.mark.thorough
def test_clingo_answers_most_questions_on_four_of_five_files_of_the_corpus():
    files = sorted(material("corpus").glob("*.ltlf"))
    counts = [asked(path.read_text()) for path in files]
    assert sum(clingo > minisat for clingo, minisat, _ in counts) >= 0.8 * len(files) > 0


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
