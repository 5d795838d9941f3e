"""Each guard on "no trace", "minimal" and "complete". These are quick, for mutation testing."""

from functools import cache
from itertools import cycle
from random import Random
from unittest.mock import Mock

import pytest

from ltlf_ls.engine import check, tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.cores import enumeration
from ltlf_ls.engine.cores.found import Cores, Shrinker
from ltlf_ls.engine.cores.repair import find_repair
from ltlf_ls.engine.encoding.bits import members_of
from ltlf_ls.engine.encoding.sat import Sat
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.oracle import Oracle
from ltlf_ls.engine.paper import DeepeningOracle
from ltlf_ls.engine.probe.asp import Probe
from ltlf_ls.engine.protocol import Finished, Problem
from ltlf_ls.engine.solver import Solver
from ltlf_ls.engine.theory.theory import Confirmed
from ltlf_ls.engine.work import TICKS_A_SECOND, WORK
from ltlf_ls.syntax.document import parse
from tests import oracle
from tests.engine import running
from tests.strategies import random_formula

COMPLETE = Finished("inconsistent", "complete")
TWO_WAYS = "F a; G(a -> F b); G(a -> X b); G(b -> F c); G(b -> X c); G !c"
WAYS = [[0, 1, 3, 5], [0, 1, 4, 5], [0, 2, 3, 5], [0, 2, 4, 5]]


@pytest.fixture(autouse=True)
def quick_and_repeatable(monkeypatch):
    monkeypatch.setattr(enumeration, "perf_counter", lambda: WORK.ticks / TICKS_A_SECOND)
    monkeypatch.setattr(enumeration, "_has_second_core", lambda: False)
    monkeypatch.setattr(tuning, "PROBE_CREDIT", 0)


def run(*arguments, ticks=200_000, **options):
    """A search that has lost its way soon ends."""
    return running.run(*arguments, budget=Budget(ticks=ticks), **options)


def problem(text, *fixed):
    return Problem(tuple(c.formula for c in parse(text).enabled), frozenset(fixed))


@cache
def random_problem(seed):
    """With its cores."""
    rng = Random(seed)
    formulas = [random_formula(rng, rng.randint(1, 3), "ab") for _ in range(6)]
    asked = Problem(tuple(formulas), frozenset(range(seed % 3 // 2)), seed % 5 == 0)
    return asked, oracle.cores(*asked[:3])


def assert_true(asked, expected, result):
    """Whatever it claims."""
    assert len({tuple(core) for core in result.cores}) == len(result.cores)
    assert all(core in expected for core in result.cores)
    assert result.finished.verdict in ("unknown", "inconsistent" if expected else "consistent")
    assert not result.cores or result.finished.verdict == "inconsistent"
    if result.finished.reason == "complete":
        assert sorted(result.cores) == expected
        assert result.finished.verdict != "unknown"
        assert bool(result.repair) != any(map(asked.fixed.issuperset, expected))
    if result.repair:
        removed = set(result.repair.removed)
        assert all(removed.intersection(core) for core in expected)
        assert all(any(removed.intersection(c) == {one} for c in expected) for one in removed)


@pytest.mark.parametrize("hasty", [False, True])
def test_a_solver_call_that_gives_up_proves_nothing(monkeypatch, hasty):
    solve, turns = Sat.solve, cycle([True] * 4 + [False])
    monkeypatch.setattr(Sat, "solve", lambda *call: solve(*call) if next(turns) else None)
    if hasty:
        for name in ("GATHER_TICKS", "ROTATE_FROM", "WHOLE_SET_HEAD_START"):
            monkeypatch.setattr(tuning, name, 0)
        monkeypatch.setattr(tuning, "GATHER_TURN", 1)
        monkeypatch.setattr(tuning, "FIRST_EFFORT", 1)
    engine = Engine()
    for seed in range(20):
        asked, expected = random_problem(seed)
        result = run(asked, engine, max_cores=50 if seed % 2 else None)
        assert result.finished.reason == "complete"
        assert_true(asked, expected, result)


@pytest.mark.parametrize("max_cores", [None, 4])
def test_a_check_that_is_cut_short_at_any_point_claims_only_what_is_true(max_cores):
    asked, counts = problem(TWO_WAYS), set()
    for ticks in range(0, 50_000, 500):
        result = run(asked, max_cores=max_cores, ticks=ticks)
        assert_true(asked, WAYS, result)
        if result.finished.reason == "complete":
            break
        assert result.finished.reason == "timeout"
        counts.add(len(result.cores))
    assert counts > {0, 1}


@pytest.mark.parametrize("gathering", [0, 10**6])
def test_a_limit_is_complete_only_if_it_leaves_no_core_out(monkeypatch, gathering):
    monkeypatch.setattr(tuning, "GATHER_TICKS", gathering)
    monkeypatch.setattr(tuning, "GATHER_TURN", 1)
    for text, cores in ((TWO_WAYS, 4), ("a; a; !a", 2), ("a; !a; b; !b", 2)):
        for limit in (1, cores - 1, cores):
            result = run(problem(text), max_cores=limit)
            assert len({tuple(core) for core in result.cores}) == len(result.cores) == limit
            assert result.finished.reason == ("complete" if limit == cores else "limit")


def test_a_full_list_is_not_complete_until_that_is_proved(monkeypatch):
    def never_done(cores, flood):
        yield from enumeration.find_all(cores, flood)
        yield from iter(cores.oracle.budget.check, True)

    monkeypatch.setattr(check, "gather", lambda *_: False)
    monkeypatch.setattr(check, "find_all", never_done)
    monkeypatch.setattr(tuning, "TICKS_TO_PROVE_COMPLETE", 10_000)
    assert run(problem(TWO_WAYS), max_cores=4).finished == Finished("inconsistent", "limit")


def test_a_core_is_not_inherited_by_other_members_or_another_background():
    engine = Engine()
    for text, fixed, cores in [
        ("G(a -> b); a; !b; b | !a", [0], [[1, 2]]),
        ("G(c -> b); a; !b; b | !a", [0], [[1, 2, 3]]),
        ("G(c -> b); !b; b | !a; a", [0], [[1, 2, 3]]),
        ("G(c -> b); !b; b | !a; a | b", [0], [[1, 2, 3]]),
        ("G(c -> b); !b; b | !a; a | c", [0], [[1, 2, 3]]),
        ("G(c -> b); !b; b | !a; c", [0], [[1, 3]]),
        ("G(c -> b); !b; b | !a; c", [], [[0, 1, 3]]),
        ("G(c -> b); !b; b | !a; c", [0, 1, 3], [[0, 1, 3]]),
    ]:
        asked = problem(text, *fixed)
        result = run(asked, engine)
        assert result.finished == COMPLETE
        assert_true(asked, cores, result)


def test_lemmas_about_exclusive_atoms_are_not_kept_for_free_ones():
    engine, both = Engine(), problem("F(a & b); G(!a | c)")
    assert run(both._replace(exclusive=True), engine).cores == [[0]]
    assert run(both, engine).finished == Finished("consistent", "complete")


def test_no_short_trace_is_not_no_trace():
    result = run(problem("X X a; G(a -> b); !a"), depth=2)
    assert result == ([], None, Finished("unknown", "depth"))
    result = run(problem("X X a; G(a -> b); b; !b"), depth=2)
    assert result == ([[2, 3]], None, Finished("inconsistent", "depth"))
    assert run(problem("X X a; !a"), depth=3).finished == Finished("consistent", "complete")


def test_the_papers_algorithm_deepens_until_it_has_every_core():
    result = run(problem(TWO_WAYS), engine_name="probe")
    assert (sorted(result.cores), result.finished) == (WAYS, COMPLETE)


def test_a_check_that_runs_out_of_memory_says_so(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(Sat, "solve", exhausted)
    assert run(problem(TWO_WAYS)).finished == Finished("unknown", "memory")


@pytest.mark.parametrize(("text", "exclusive"), [("a & !b", False), ("a & b", True)])
def test_a_wrong_trace_never_leaves_the_engine(text, exclusive):
    solver, formulas = Solver(exclusive), problem(text).conjuncts
    solver.literals(formulas, Budget())
    everything = Confirmed(Witness(1, dict.fromkeys(solver.graph.names, 1)), None)
    with pytest.raises(AssertionError, match="the engine found a trace"):
        solver.trace(everything, formulas, Budget())


def test_only_a_limit_ends_the_search_early(monkeypatch):
    monkeypatch.setattr(tuning, "TICKS_TO_PROVE_COMPLETE", 0)
    assert run(problem(TWO_WAYS)).finished == COMPLETE


def test_cores_that_share_no_conjunct_come_first():
    cores = run(problem("a; !a; F b; G(b -> F c); G !c; a & !b"), max_cores=2).cores
    assert [2, 3, 4] in cores


def test_a_set_with_only_long_traces_does_not_hide_the_cores_after_it():
    result = run(problem("X X d; a; a -> b; a -> b & c; !b"), depth=2, max_cores=9)
    assert sorted(result.cores) == [[1, 2, 4], [1, 3, 4]]


def test_the_copies_of_a_core_are_listed_only_until_the_budget_ends():
    result = run(problem("a; !a; " * 40), ticks=10_000)
    assert 0 < len(result.cores) < 40 * 40
    assert result.finished.reason == "timeout"


@pytest.mark.parametrize(
    ("text", "reason", "finished"),
    [
        (TWO_WAYS, "arithmetic", COMPLETE),
        (TWO_WAYS, "cancelled", Finished("inconsistent", "cancelled")),
        ("F a; G(a -> X !a)", "arithmetic", Finished("unknown", "arithmetic")),
    ],
)
def test_only_known_cores_outlast_a_repair_that_arithmetic_defeats(
    monkeypatch, text, reason, finished
):
    monkeypatch.setattr(Solver, "trace", Mock(side_effect=Interrupted(reason)))
    assert run(problem(text)).finished == finished


def test_a_refuted_set_that_cannot_be_shrunk_is_inconsistent_but_no_core(monkeypatch):
    monkeypatch.setattr(Shrinker, "shrink", Mock(side_effect=Interrupted("arithmetic")))
    assert run(problem(TWO_WAYS)) == ([], None, Finished("inconsistent", "arithmetic"))
    assert run(problem("X X a; !a"), depth=2).finished == Finished("unknown", "arithmetic")


def test_comparisons_that_arithmetic_ties_together_are_not_satisfied_for_free():
    engine = Engine()
    for text, cores in [("x + y > 3; x < 1", []), ("x + y > 3; x < 1; y < 1", [[0, 1, 2]])]:
        result = run(problem(f"@var x, y: real\n{text}"), engine)
        assert (result.cores, result.finished.reason) == (cores, "complete")


@pytest.mark.parametrize("reason", ["arithmetic", "timeout", "cancelled"])
def test_the_term_that_stopped_a_search_is_named_unless_the_user_stopped_it(monkeypatch, reason):
    [term] = (asked := problem("a")).conjuncts
    monkeypatch.setattr(Solver, "trace", Mock(side_effect=Interrupted(reason, term)))
    assert run(asked).finished == ("unknown", reason, None if reason == "cancelled" else term)


def test_a_guess_becomes_a_core_only_once_it_is_refuted_and_minimal():
    solver = Solver(exclusive=False)
    roots = solver.literals(problem(TWO_WAYS).conjuncts, Budget())
    cores = Cores(Oracle(solver.certifier, roots, [], Budget(ticks=200_000)))
    cores.attempt([0, 1, 2, 3, 4])
    assert cores.found == []
    cores.attempt([0, 1, 2, 3, 5])
    [core] = cores.found
    assert list(core) in WAYS
    cores.add(core[::-1])
    assert cores.found == [core]


def test_an_old_trace_is_no_witness_once_arithmetic_ties_its_comparisons():
    engine, start = Engine(), "@var x, y: real\nx > 2; y > 2; x <= 2 | y <= 2 | a; "
    for rule, cores in [("a", []), ("x + y < 3", [[0, 1, 3]]), ("x + y < 3 | a", [])] * 2:
        asked = problem(start + rule)
        result = run(asked, engine)
        assert (result.cores, result.finished.reason) == (cores, "complete")


@pytest.mark.parametrize("kind", [Oracle, DeepeningOracle])
def test_a_known_trace_that_is_given_again_satisfies_the_set(kind):
    solver, formulas = Solver(exclusive=False), problem("a; !a").conjuncts
    asked = kind(solver.certifier, solver.literals(formulas, Budget()), [], Budget())
    for member in (0, 1, 0, 1):
        trace = asked.trace(asked.decide([member])).witness.trace(solver.graph)
        assert oracle.holds(formulas[member], trace)
    assert len(asked.evidence.witnesses) == 2


def test_a_repair_is_minimal_however_poor_the_known_traces_and_cores_are(monkeypatch):
    def record(asked, members, witness, violated=None):
        return asked.evidence.add(witness, [m for m in range(6) if m not in members])

    monkeypatch.setattr(Oracle, "_record", record)
    rng, conjuncts = Random(0), problem("a; !a; F b; G(b -> X c); G(c -> X b); !(a | d)").conjuncts
    for _ in range(12):
        formulas, solver = rng.sample(conjuncts, 6), Solver(exclusive=False)
        cores = [
            [formulas.index(conjuncts[m]) for m in core] for core in ([0, 1], [0, 5], [2, 3, 4])
        ]
        asked = Oracle(solver.certifier, solver.literals(formulas, Budget()), [], Budget())
        number = find_repair(asked, rng.sample(cores, rng.randrange(4)))
        removed = set(members_of(asked.evidence.corrections[number]))
        assert all(removed.intersection(core) for core in cores)
        assert all(any(removed.intersection(c) == {one} for c in cores) for one in removed)


def test_a_removed_conjunct_is_needed_only_if_it_alone_breaks_a_core():
    solver, formulas = Solver(exclusive=False), problem("a; b; !a | !b; c; !c").conjuncts
    asked = Oracle(solver.certifier, solver.literals(formulas, Budget()), [], Budget())
    asked.evidence.add(Witness(1, {}), [0, 1, 3])
    assert asked.evidence.corrections[find_repair(asked, [[0, 1, 2], [3, 4]])].bit_count() == 2


@pytest.mark.parametrize("options", [{"engine_name": "probe"}, {"depth": 3}])
def test_a_probe_that_gives_up_is_asked_again(monkeypatch, options):
    solve, turns = Probe.solve, cycle([False, True])
    monkeypatch.setattr(Probe, "solve", lambda *call: solve(*call) if next(turns) else None)
    assert run(problem("F a; G(a -> X b); G !b"), **options).finished == COMPLETE


def test_a_constant_trace_has_one_activity_at_a_step():
    result = run(problem("X[20] a; X[20] b")._replace(exclusive=True))
    assert (result.cores, result.finished) == ([[0, 1]], COMPLETE)
