"""Each call into python-sat's private module. Only a version that passes may be allowed."""

import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pysolvers
import pytest

from ltlf_ls.engine.encoding import sat
from ltlf_ls.engine.encoding.sat import Sat


@pytest.fixture(params=["64-bit long", "32-bit long"])
def solver(request, monkeypatch):
    if request.param == "32-bit long":
        monkeypatch.setattr(sat, "BUDGET_IS_READ_WHOLE", False)
    return Sat()


def add_pigeons(solver, holes):
    """Variable 1 asks for more pigeons than holes, which takes very many conflicts to refute."""
    places = [range(2 + pigeon * holes, 2 + (pigeon + 1) * holes) for pigeon in range(holes + 1)]
    for choices in places:
        solver.add([-1, *choices])
    for hole in zip(*places, strict=True):
        for one, other in combinations(hole, 2):
            solver.add([-one, -other])


def test_a_model_lists_every_variable_in_order(solver):
    solver.add([1])
    solver.add((-1, -2))
    solver.add([2, 3])
    assert solver.solve([-4], 100) is True
    assert solver.model() == [1, -2, 3, -4]


def test_a_core_has_only_the_assumptions_needed_as_they_were_given(solver):
    solver.add([-1, 3])
    assert solver.solve([1, 2, -3], 100) is False
    assert sorted(solver.core()) == [-3, 1]
    assert solver.solve([1, 2], 100) is True


def test_clauses_that_clash_alone_have_an_empty_core(solver):
    solver.add([1])
    solver.add([-1])
    assert solver.solve([2], 100) is False
    assert solver.core() == []


def test_preferences_hold_in_every_later_call(solver):
    solver.add([1, 2, 3])
    solver.prefer([1, -2, 3])
    assert solver.solve([-1, 2, -3], 100)
    assert solver.solve([], 100)
    assert solver.model() == [1, -2, 3]


@pytest.mark.parametrize("first", [1, 2, 3])
def test_the_most_active_variable_is_decided_first(solver, first):
    for one, other in combinations([1, 2, 3], 2):
        solver.add([-one, -other])
    solver.prefer([1, 2, 3])
    solver.prioritise({first: 1e20})
    assert solver.solve([], 100)
    assert [literal for literal in solver.model() if literal > 0] == [first]


def test_each_call_has_a_budget_of_its_own(solver):
    add_pigeons(solver, 14)
    assert solver.solve([1], 50) is None
    assert solver.solve([1], 50) is None
    assert solver.solve([-1], 50) is True


def test_a_budget_that_is_enough_is_not_cut_short(solver):
    add_pigeons(solver, 7)
    assert solver.solve([1], 10**7) is False


def test_a_solver_is_freed(monkeypatch):
    freed, free = [], pysolvers.minisatgh_del
    monkeypatch.setattr(pysolvers, "minisatgh_del", lambda solver: freed.append(free(solver)))
    Sat()
    assert len(freed) == 1


WINDOWS = """
import struct, pysolvers
size, budget = struct.calcsize, pysolvers.minisatgh_cbudget
struct.calcsize = lambda kind: 4 if kind == "l" else size(kind)
pysolvers.minisatgh_cbudget = lambda solver, n: budget(solver, ({upper} << 32) + n)
from tests.engine.encoding.test_sat import Sat, add_pigeons
solver = Sat()
add_pigeons(solver, 14)
print(solver.solve([1], 50), solver.solve([-1], 50))
"""


@pytest.mark.parametrize("upper", [0x7FF6, -2])
def test_a_solve_is_bounded_whatever_windows_leaves_in_the_budgets_upper_half(upper):
    """In a process of its own, since an unbounded solve holds the GIL and cannot be stopped."""
    command = [sys.executable, "-c", WINDOWS.format(upper=upper)]
    root = Path(__file__).parents[3]
    done = subprocess.run(command, cwd=root, capture_output=True, text=True, timeout=60)
    assert done.stdout.split() == ["None", "True"], done.stderr
