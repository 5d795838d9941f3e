"""Sets, thresholds and arithmetic: against Boolean twins, at size, and as they grow.

Each file is parsed and checked in this process, by a new engine, once the solvers are loaded.
"""

from collections.abc import Callable, Iterator
from itertools import combinations, pairwise
from pathlib import Path
from random import Random
from statistics import median
from time import process_time
from typing import NamedTuple

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Core, Options
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.syntax.document import parse

_SEEDS = range(5)
_PLANTS = range(25)  # Their times vary threefold, with the traces that z3 happens to get.


def controller(seed: int, typed: bool, modes: int = 8, rules: int = 60) -> str:
    """Modes, three sensors with six thresholds each, and one conflict that needs both."""
    random, sensors, levels = Random(seed), ("heat", "flow", "load"), range(10, 70, 10)

    def mode(number: int) -> str:
        return f"mode = m{number}" if typed else f"m{number}"

    def above(sensor: str, level: int) -> str:
        return f"{sensor} > {level}" if typed else f"{sensor}_above_{level}"

    names = [f"m{number}" for number in range(modes)]
    lines = [f"@var mode: {{{', '.join(names)}}}"]
    if not typed:
        lines = [f"@fixed G({' | '.join(names)})"]
        lines += [f"@fixed G !({one} & {other})" for one, other in combinations(names, 2)]
        lines += [
            f"@fixed G({above(sensor, high)} -> {above(sensor, low)})"
            for sensor in sensors
            for low, high in pairwise(levels)
        ]
    lines += [mode(0), f"F({mode(modes - 1)} & {above('heat', 60)})"]
    lines += [f"G({mode(n)} -> WX({mode(n)} | {mode(n + 1)}))" for n in range(modes - 1)]
    for _ in range(rules):
        trigger = f"{mode(random.randrange(modes))} & {above(*_pick(random, sensors, levels))}"
        lines.append(f"G({trigger} -> F[0..{random.randint(1, 4)}] out{random.randrange(20)})")
    lines += [f"G({above('heat', 30)} -> vent)", f"G({mode(modes - 1)} -> !vent)"]
    return "\n".join(lines)


def plant(seed: int, variables: int = 50, rules: int = 200) -> str:
    """Linear rules about nearby variables that all hold at one point, and four that clash."""
    random = Random(seed)
    point = [random.randint(0, 100) for _ in range(variables)]

    def comparison() -> str:
        first = random.randrange(variables - 5)
        near = random.sample(range(first, first + 6), random.randint(2, 3))
        terms = [(random.randint(1, 3), v) for v in near]
        value = sum(factor * point[v] for factor, v in terms)
        text = " + ".join(f"{factor} * x{v}" for factor, v in terms)
        slack = random.randint(0, 40)
        return f"{text} <= {value + slack}" if slack % 2 else f"{text} >= {value - slack}"

    shapes = ["G({0})", "G(p{2} -> {0})", "G({0} -> F[0..3] {1})", "G(p{2} -> WX {0})", "F({0})"]
    lines = [
        random.choice(shapes).format(comparison(), comparison(), random.randrange(20))
        for _ in range(rules - 4)
    ]
    for line in (
        "G(go -> x0 + x1 <= x2)",
        "G(go -> WX x2 < x3)",
        "G(x3 <= x0 + x1)",
        "F(go & X go)",
    ):
        lines.insert(random.randrange(len(lines)), line)
    return "\n".join(lines)


def values(count: int) -> str:
    """A rule for each value of a set."""
    lines = [f"@var mode: {{{', '.join(f'm{n}' for n in range(count))}}}"]
    lines += [f"G(mode = m{n} -> F[0..2] out{n % 10})" for n in range(count)]
    return "\n".join([*lines, f"F mode = m{count // 3}", f"G !out{count // 3 % 10}"])


def thresholds(count: int) -> str:
    """A rule for each threshold of a number."""
    lines = [f"G(level > {n} -> F[0..2] out{n})" for n in range(count)]
    return "\n".join([*lines, f"F level > {count}", f"G !out{count // 3}"])


class Seconds(NamedTuple):
    parsing: float
    checking: float

    @property
    def both(self) -> float:
        return self.parsing + self.checking


def seconds(text: str, first: bool = False) -> Seconds:
    """The median of three runs, each until the check ends or until its `first` conflict."""
    runs = [_run(text, first) for _ in range(3)]
    return Seconds(*[median(column) for column in zip(*runs, strict=True)])


def _run(text: str, first: bool) -> Seconds:
    start, found = process_time(), False
    document = parse(text)
    parsed = process_time()
    for event in Engine().check(problem_of(document), Options(), Budget(60)):
        found |= isinstance(event, Core)
        if found and first:
            break
    if not found:
        raise SystemExit(f"No conflict was found in the file that starts with {text[:80]!r}")
    return Seconds(parsed - start, process_time() - parsed)


def _against_twin(seed: int) -> float:
    """The two take turns, since each needs so little time that the machine's pace matters."""
    typed, twin = controller(seed, True), controller(seed, False)
    return median(_run(typed, False).both / _run(twin, False).both for _ in range(9))


def rows(_: Path) -> Iterator[tuple[str, str]]:
    seconds(plant(0, rules=10))
    ratios = [_against_twin(seed) for seed in _SEEDS]
    yield (
        "Modes and thresholds against a written-out Boolean twin, 5 files",
        f"median {median(ratios):.2f}×, most {max(ratios):.2f}×",
    )
    firsts = [seconds(plant(seed), first=True) for seed in _PLANTS]
    for title, times in (
        (
            f"First conflict of 200 linear requirements over 50 variables, {len(_PLANTS)} files",
            [first.both for first in firsts],
        ),
        ("The same once parsed, as on saving", [first.checking for first in firsts]),
    ):
        yield title, f"median {median(times):.2f} s, slowest {max(times):.2f} s"
    growing: dict[str, Callable[[int], str]] = {"values": values, "thresholds": thresholds}
    for name, text in growing.items():
        small, large = (seconds(text(count)).both for count in (200, 2000))
        yield f"200 and 2,000 {name}, a rule for each", f"{small:.2f} s and {large:.2f} s"


def _pick(random: Random, sensors: tuple[str, ...], levels: range) -> tuple[str, int]:
    return random.choice(sensors), random.choice(levels)
