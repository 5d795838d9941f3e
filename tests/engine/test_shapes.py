"""Specifications too large for the oracle, whose answers follow from how they are built."""

from itertools import combinations

from benchmarks.endless import ENDLESS
from benchmarks.generators import declare_model, generate
from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Finished, Options, Problem
from ltlf_ls.syntax.document import parse
from tests.engine.running import run

COMPLETE = Finished("inconsistent", "complete")


def problem(text, language="ltlf"):
    document = parse(text, language)
    return Problem(tuple(c.formula for c in document.enabled), exclusive=document.exclusive)


def test_independent_conflicts_are_listed_without_visiting_every_repair():
    clients = "".join(f"G F r{n}\nG(r{n} -> X g{n})\nG(g{n} -> !r{n})\n" for n in range(40))
    result = run(problem(clients))
    assert sorted(result.cores) == [[3 * n, 3 * n + 1] for n in range(40)]
    assert result.finished == COMPLETE


def test_conjuncts_with_no_common_atom_clash_through_the_length():
    pairs = "".join(f"F a{n}\nG !a{n}\n" for n in range(12))
    result = run(problem(f"{pairs}X X b\nG(c -> WX false)\nc"))
    assert sorted(result.cores) == [*[[2 * n, 2 * n + 1] for n in range(12)], [24, 25, 26]]
    assert result.finished == COMPLETE


def test_every_way_along_a_chain_is_a_core():
    result = run(problem(generate()["chain-1"]))
    assert len({tuple(core) for core in result.cores}) == len(result.cores) == 2**6
    assert result.finished == COMPLETE


def test_a_core_of_many_members():
    links = "".join(f"G(p{n} -> F p{n + 1})\n" for n in range(300))
    assert run(problem(f"F p0\n{links}G !p300")).cores == [list(range(302))]


def test_under_a_limit_disjoint_cores_come_first_and_then_the_smallest():
    shortcuts = "".join(f"G(p0 -> F p{n})\n" for n in (12, 11, 10))
    text = generate()["chain-2"] + shortcuts + "F q\nG !q\nr\n!r\n"
    cores = run(problem(text), max_cores=10).cores
    assert all(set(one).isdisjoint(other) for one, other in combinations(cores[:3], 2))
    sizes = [len(core) for core in cores[3:]]
    assert sizes == sorted(sizes)
    assert {3, 4, 5} <= {len(core) for core in cores}
    assert max(sizes) <= 6


def test_saving_again_shows_the_same_cores():
    engine, checked = Engine(), problem(generate()["random-2"])
    first = run(checked, engine, max_cores=20)
    assert run(checked, engine, max_cores=20).cores == first.cores


def test_a_file_with_a_few_cores_too_many_always_shows_the_same(monkeypatch):
    monkeypatch.setattr(tuning, "GATHER_TICKS", 0)
    engine, checked = Engine(), problem(generate()["chain-1"])
    first, again, fresh = (run(checked, one, max_cores=40).cores for one in (engine, engine, None))
    assert sorted(first) == sorted(again) == sorted(fresh)


def test_a_small_core_is_found_beside_a_part_that_never_ends():
    events = Engine().check(problem(f"{ENDLESS}a\nG(a -> X !a & X X a)"), Options(), Budget())
    assert next(events).members == (1, 2)


def test_a_trace_thousands_of_steps_long():
    result = run(problem("X " * 5000 + "p\nG !p"))
    assert (result.cores, result.finished) == ([[0, 1]], COMPLETE)


def test_a_mined_model_is_consistent():
    result = run(problem(declare_model(0, 60, 300), "decl"))
    assert result.finished == Finished("consistent", "complete")


def test_a_cancelled_check_is_undecided():
    budget = Budget()
    budget.cancel()
    assert run(problem(ENDLESS), budget=budget).finished == Finished("unknown", "cancelled")


def test_a_large_fixed_depth_is_not_grounded_where_a_proof_will_do():
    rally = problem("F ping\nG(ping -> X pong)\nG(pong -> X ping)")
    assert run(rally, depth=10**9).cores == [[0, 1, 2]]


def test_repeated_past_operators_cost_nothing():
    result = run(problem("F(" + "H " * 5000 + "a)\nF(" + "O " * 5000 + "b)\n!a\nG !b"))
    assert (sorted(result.cores), result.finished) == ([[0, 2], [1, 3]], COMPLETE)
