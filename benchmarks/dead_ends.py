"""The search for dead ends, warm and in processor time, beside a plain bounded query to z3.

Run it alone with `python -m benchmarks.dead_ends`.
"""

from collections.abc import Iterator
from itertools import count
from math import inf
from statistics import median
from time import process_time
from typing import NamedTuple

import z3

from benchmarks.tables import table
from ltlf_ls.analysis.dead_ends.certify import inputs_in
from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Searched
from ltlf_ls.analysis.dead_ends.search import dead_ends
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.engine.theory.smt_text import Unknowns, all_of
from ltlf_ls.engine.theory.unrolling import Unrolling
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.syntax.document import parse

_RUNS = 3
_BASELINE_SECONDS = 20
_SLACK = 3
"""The steps that a tank needs to finish what it owes. The baseline is told this."""

# Ten requirements. After a leak, starts in a row leave no step for the fault.
_TANK = """
@input start#, leak#, ack#
@input level#: real
@output mode#: {idle, filling, draining, fault}
mode# = idle
G(mode# = idle & start# & !leak# -> WX(mode# = filling | mode# = fault))
G(mode# = draining -> WX(mode# != filling))
G(mode# = filling -> valve#)
G(level# > 90 -> F[0..3] !valve#)
G(mode# = fault & !ack# -> WX(mode# = fault))
G(mode# = fault -> siren# & !valve#)
G(leak# -> F[1..3] mode# = fault)
G(start# -> WX[2] pump#)
G(pump# -> mode# != fault)
"""


class Timing(NamedTuple):
    first: float
    total: float
    steps: list[int]
    complete: bool


def tanks(number: int, linked: bool = False) -> str:
    """With `linked`, each tank's rules also speak of the next tank, so all are one group."""
    text = "".join(_TANK.replace("#", str(tank)) for tank in range(number))
    for tank in range(number - 1 if linked else 0):
        text = text.replace(f"-> siren{tank} &", f"-> siren{tank} & !valve{tank + 1} &")
    return text


def apart(steps: int) -> str:
    return f"@input arm, stop\nG(arm -> WX[{steps}] fire)\nG(stop -> !fire)\nG(fire -> lamp)\n"


def ours(problem: Problem) -> Timing:
    runs = []
    for _ in range(1 + _RUNS):
        began, first, steps, complete = process_time(), inf, [], False
        for fact in dead_ends(problem, None, Budget()):
            if isinstance(fact, DeadEnd):
                first = min(first, process_time() - began)
                steps.append(fact.steps)
            complete = isinstance(fact, Searched) and fact.complete
        runs.append((first, process_time() - began))
    first, total = map(median, zip(*runs[1:], strict=True))
    return Timing(first, total, steps, complete)


def baseline(problem: Problem, slack: int) -> tuple[float, int | None]:
    """Are there inputs for 1, 2, 3... steps that no outputs answer? It names no conjuncts."""
    began, formulas = process_time(), list(map(desugar, problem.conjuncts))
    inputs = inputs_in(formulas, problem)
    for steps in count(1):
        chosen = Unknowns()
        answers = Unknowns(chosen)
        given = {(leaf, step): chosen.of(leaf) for step in range(steps) for leaf in inputs}
        trace = Unrolling(answers, given, steps, steps + slack)
        met = trace.bound(all_of([trace.holds(formula, Budget()) for formula in formulas]))
        solver = z3.Solver()
        solver.from_string(f"{chosen.declarations()}(assert (not {answers.there_are(met)}))")
        solver.set(timeout=max(int(1000 * (_BASELINE_SECONDS - process_time() + began)), 1))
        if (answer := solver.check()) != z3.unsat:
            break
    return process_time() - began, steps if answer == z3.sat else None


def rows() -> Iterator[tuple[str, str]]:
    def measured(text: str) -> tuple[Problem, Timing]:
        problem = problem_of(parse(text))
        timing = ours(problem)
        if not timing.steps or not timing.complete:
            raise SystemExit(f"The search for dead ends did not finish: {timing}")
        return problem, timing

    totals = []
    for title, text, slack in (
        ("First dead end of 50 requirements in 5 groups", tanks(5), _SLACK),
        ("The same in one group", tanks(5, linked=True), _SLACK),
        ("Dead end whose triggers are 20 steps apart", apart(20), 0),
    ):
        problem, timing = measured(text)
        seconds, steps = baseline(problem, slack)
        if steps and steps > min(timing.steps):  # A larger set may be blocked sooner.
            raise SystemExit(f"{title}: {min(timing.steps)} steps, but z3 needs {steps}")
        peer = f"{seconds:.2f} s" if steps else f"none in {seconds:.0f} s"
        yield title, f"{timing.first:.3f} s; z3 {peer}, {seconds / timing.first:,.0f}× as long"
        totals.append(timing.total)
    totals[1:] = [measured(tanks(50))[1].total]
    figures = f"{totals[0]:.2f} s and {totals[1]:.2f} s"
    yield "All dead ends of 50 and 500 requirements, and the proof of no more", figures


if __name__ == "__main__":
    print(table(["Measure", "Result"], rows()))
