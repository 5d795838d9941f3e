"""Declare models with conditions: typing in one, and checking one. Warm, in processor time.

Run it alone with `python -m benchmarks.declare`.
"""

from collections.abc import Iterator
from itertools import accumulate
from random import Random
from statistics import median
from time import process_time

from benchmarks.tables import table
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Finished, Options
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import Span

_LINES = 1_000
_RULES = [
    "Response[{a}, {b}] |A.amount > {n} and A.desk is north |T.by is clerk{k} |",
    "Precedence[{a}, {b}] |A.by is not boss |same desk |",
    "Response[{a}, {b}] |A.amount > {n} |T.amount >= A.amount |1,48,h",
    "Not Chain Response[{a}, {b}] | |T.desk in (north, south) |0,10,m",
]
# Where a digit is typed. The last two change the formula of most constraints.
_PLACES = {
    "a threshold": "A.amount > 1",
    "an `activity` line": "activity step1",
    "a value of an attribute with no domain": "clerk1",
    "a domain line": "desk: north, south, east",
}


def model(constraints: int) -> str:
    """A process of steps in a row, which must start, with a condition on every constraint."""
    steps = [f"step{number}" for number in range(constraints // 20 + 2)]
    lines = [f"activity {step}\nbind {step}: amount, desk, by" for step in steps]
    lines += ["amount: float between 0 and 90000", "desk: north, south, east"]
    lines.append("Init[step0] |A.amount > 5000 |")
    for n in range(constraints):
        at = n // 20
        lines.append(_RULES[n % 4].format(a=steps[at], b=steps[at + 1], n=100 + n, k=n % 3))
    return "\n".join(lines)


def mined(activities: int, constraints: int) -> str:
    """What a miner might say of one random case, with windows close to the times that it saw."""
    random = Random(activities)
    times = accumulate(random.randint(1, 600) for _ in range(activities))
    case = [(f"step{number}", time, random.choice("xyz")) for number, time in enumerate(times)]
    lines = [f"Existence[{name}] | |" for name, _, _ in case]
    for _ in range(constraints - activities):
        (a, start, one), (b, end, other) = sorted(random.sample(case, 2), key=lambda it: it[1])
        template = random.choice(["Response", "Precedence", "Responded Existence"])
        relation = random.choice(["", "same by" if one == other else "different by"])
        window = f"{max(end - start - 30, 0)},{end - start + 30},m"
        lines.append(f"{template}[{a}, {b}] | |{relation} |{window}")
    return "\n".join(lines)


def keystroke(place: str) -> float:
    document = parse(model(_LINES), "decl")
    at, seconds = document.text.index(place) + len(place), []
    for digit in "123456789":
        start = process_time()
        document = document.edit(Span(at, at), digit)
        assert document.valid
        seconds.append(process_time() - start)
    return median(seconds)


def check(text: str) -> tuple[float, str]:
    problem = problem_of(parse(text, "decl"))
    start = process_time()
    *_, finished = Engine().check(problem, Options(), Budget(120))
    assert isinstance(finished, Finished)
    return process_time() - start, finished.verdict


def rows() -> Iterator[tuple[str, str]]:
    for name, place in _PLACES.items():
        yield f"Keystroke in {name}, {_LINES:,} constraints", f"{1000 * keystroke(place):.0f} ms"
    check(mined(2, 4))  # Loads the solvers.
    for activities, constraints in ((8, 20), (15, 100), (30, 300)):
        seconds, verdict = check(mined(activities, constraints))
        name = f"Check of {constraints} constraints on {activities} activities, most with a window"
        yield name, f"{seconds:.2f} s, {verdict}"


if __name__ == "__main__":
    print(table(["Declare with conditions", "Time"], rows()))
