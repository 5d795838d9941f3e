"""How soon a file that is past a limit is refused, and in how much memory."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.process import run
from benchmarks.tools import LTLF

_MILLION = 1_000_000

_FILES: dict[str, Callable[[], str]] = {
    "five million `!`": lambda: "!" * 5 * _MILLION + "a",
    "five million `(`": lambda: "(" * 5 * _MILLION + "a",
    "five million statements": lambda: "a\n" * 5 * _MILLION,
    "five million operands of one disjunction": lambda: "a|" * 5 * _MILLION + "a",
    "20 million characters": lambda: "# comment\n" * 2 * _MILLION,
    "a number of five million digits": lambda: "x > " + "9" * 5 * _MILLION,
    "bounds of five million steps in all": lambda: "F[0..5000] a\n" * 1000,
    "a quantifier with a billion cases": lambda: (
        "@const Ns = 1..1000\nforall i, j, k in Ns: F(a[i] & b[j] & c[k])"
    ),
}


def rows(scratch: Path, quick: bool) -> Iterator[tuple[str, str]]:
    path = scratch / "huge.ltlf"
    for title, text in list(_FILES.items())[: 1 if quick else None]:
        path.write_text(text())
        ending = run([*LTLF, str(path), "--format", "json"], 60, poll=0.01)
        if json.loads(ending.lines[0][1])["verdict"] != "invalid":
            raise SystemExit(f"A file with {title} was not refused")
        yield f"Refusing {title}", f"{ending.seconds:.2f} s, {ending.megabytes:.0f} MB"
