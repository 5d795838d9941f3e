"""The realizability check, warm and in processor time, beside a plain bounded query to z3.

Run it alone with `python -m benchmarks.dead_ends`. Public files are read from the folder
`LTLF_TEST_MATERIAL`, and their rows are left out without it.
"""

import os
from collections.abc import Iterator
from itertools import count
from math import inf
from pathlib import Path
from statistics import median
from time import process_time
from typing import NamedTuple

import z3

from benchmarks.tables import table
from ltlf_ls.analysis.dead_ends.certify import inputs_in
from ltlf_ls.analysis.dead_ends.effort import results
from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Open, Realizable, Unrealizable
from ltlf_ls.analysis.dead_ends.search import realizability
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import DEFAULT_MAX_CORES, Problem
from ltlf_ls.engine.theory.smt_text import Unknowns, all_of
from ltlf_ls.engine.theory.unrolling import Unrolling
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.syntax.components import read_components
from ltlf_ls.syntax.document import parse

_ROOT = Path(__file__).parent.parent
_MATERIAL = Path(os.environ.get("LTLF_TEST_MATERIAL", _ROOT.parent / "shared"))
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


_TIMERS = {
    "a condition held": "G(H[0..#] hot & Y[#] true -> pump)\nG(hot -> !pump)",
    "two windows": "G(H[0..#] hot & Y[#] true -> pump)\nG(hot -> G[0..#] !pump)",
    "FRET's `after`": "G(rose(hot) -> G[0..#] !pump & (F[0..+] pump | F[0..#] last))",
    "a timer that is met": "G(H[0..#] hot & !dry -> pump)\nG(dry -> !pump)\n"
    "G(fell(hot) -> F[0..#] !pump | F[0..#] hot)",
}
_LONGEST = 9990
"""A window may have 10,000 steps, less the operators around it."""


class Timing(NamedTuple):
    first: float
    total: float
    steps: list[int]
    answer: str


def tanks(number: int, linked: bool = False) -> str:
    """With `linked`, each tank's rules also speak of the next tank, so all are one group."""
    text = "".join(_TANK.replace("#", str(tank)) for tank in range(number))
    for tank in range(number - 1 if linked else 0):
        text = text.replace(f"-> siren{tank} &", f"-> siren{tank} & !valve{tank + 1} &")
    return text


def apart(steps: int) -> str:
    return f"@input arm, stop\nG(arm -> WX[{steps}] fire)\nG(stop -> !fire)\nG(fire -> lamp)\n"


def linked(rules: int) -> str:
    """A row of arbiters that may not grant side by side. Each can be starved."""
    clients = range((rules + 1) // 3)
    arbiter = "@input ask#, busy#\nG(ask# -> F grant#)\nG(busy# -> !grant#)\n"
    text = "".join(arbiter.replace("#", str(client)) for client in clients)
    return text + "".join(f"G !(grant{i - 1} & grant{i})\n" for i in clients[1:])


def ours(problem: Problem, limit: int | None = None, before: Problem | None = None) -> Timing:
    """Nothing is remembered, but for a check of the problem as it was `before` an edit."""
    runs = []
    for _ in range(_RUNS):
        results.cache_clear()
        if before:
            list(realizability(before, limit, Budget()))
        began, first, facts = process_time(), inf, []
        for fact in realizability(problem, limit, Budget()):
            first = min(first, process_time() - began) if isinstance(fact, DeadEnd) else first
            facts.append(fact)
        runs.append((first, process_time() - began))
    if left := [fact for fact in facts if isinstance(fact, Open)]:
        raise SystemExit(f"The search did not finish: {left}")
    found = [fact for fact in facts if isinstance(fact, DeadEnd)]
    counts = {
        "dead ends": len(found),
        "clashes": len({dead_end.clash for dead_end in found}),
        "unrealizable sets": sum(isinstance(fact, Unrealizable) for fact in facts),
    }
    answer = ", ".join(f"{name}: {count}" for name, count in counts.items() if count)
    first, total = map(median, zip(*runs, strict=True))
    steps = [dead_end.steps for dead_end in found]
    return Timing(first, total, steps, "realizable" if Realizable(True, True) in facts else answer)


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
    for title, text, slack in (
        ("First dead end of 50 requirements in 5 groups", tanks(5), _SLACK),
        ("The same in one group", tanks(5, linked=True), _SLACK),
        ("Dead end whose triggers are 20 steps apart", apart(20), 0),
    ):
        problem = problem_of(parse(text))
        timing, (seconds, steps) = ours(problem), baseline(problem, slack)
        if steps and steps > min(timing.steps):  # A larger set may be blocked sooner.
            raise SystemExit(f"{title}: {min(timing.steps)} steps, but z3 needs {steps}")
        peer = f"{seconds:.2f} s" if steps else f"none in {seconds:.0f} s"
        yield title, f"{timing.first:.3f} s; z3 {peer}, {seconds / timing.first:,.0f}× as long"
    for title, timing in whole_checks():
        yield title, f"{timing.total:.2f} s; {timing.answer}"


def whole_checks() -> Iterator[tuple[str, Timing]]:
    """Each to the end, with the proof that there is no more."""
    for title, text in (
        ("50 requirements in 5 groups", tanks(5)),
        ("500 requirements in 50 groups", tanks(50)),
        ("All minimal sets of 200 linked rules", linked(200)),
    ):
        yield title, ours(problem_of(parse(text)))
    for name in ("battery-draft", "battery-cold", "battery-sleep", "battery"):
        text = (_ROOT / f"tests/specs/{name}.ltlf").read_text()
        first, edited = (problem_of(parse(t)) for t in (text, text.replace("<= 30", "<= 25")))
        yield f"`{name}.ltlf`", ours(first, DEFAULT_MAX_CORES)
        yield "The same after an edit to one rule", ours(edited, DEFAULT_MAX_CORES, first)
    washer = problem_of(parse((_ROOT / "tests/specs/washer.ltlf").read_text()))
    yield "`washer.ltlf`, with five timers of up to 600 steps", ours(washer, DEFAULT_MAX_CORES)
    for path in [*sorted(_MATERIAL.glob("realizability/*")), *_MATERIAL.glob("fret/lpc-mini.json")]:
        if path.suffix in (".ltlf", ".json"):
            is_export = path.suffix == ".json"
            (component,) = read_components(path.read_text(), "fret" if is_export else "ltlf", None)
            yield f"`{path.name}`", ours(problem_of(component.document))
    for steps in (600, _LONGEST):
        for title, rules in _TIMERS.items():
            text = rules.replace("#", str(steps)).replace("+", str(steps + 1))
            yield f"{steps:,} steps: {title}", ours(problem_of(parse(f"@input hot, dry\n{text}")))


if __name__ == "__main__":
    print(table(["Measure", "Result"], rows()))
