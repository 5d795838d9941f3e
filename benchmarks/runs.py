"""`ltlf replay` on long logs and tables, as a whole process."""

import gzip
import json
import re
import sys
from collections.abc import Iterator, Sequence
from math import sin
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.process import Ending, run

_REPLAY = [sys.executable, "-m", "ltlf_ls", "replay", "--format", "json"]
_LIMIT = 600
_AS_BPI_2012 = 3
"""So many copies of the cases of BPI 2020 stand in for that log of 74 MB, which is not at hand."""
_DECLARE4PY = """
import re, sys
from Declare4Py.D4PyEventLog import D4PyEventLog
from Declare4Py.ProcessMiningTasks.ConformanceChecking.MPDeclareAnalyzer import MPDeclareAnalyzer
from Declare4Py.ProcessModels.DeclareModel import DeclareModel
log = D4PyEventLog(case_name="case:concept:name")
log.parse_xes_log(sys.argv[2])
# It refuses a template of two activities unless all three slots are written.
text = re.sub(r"(?m)(,.*[]] *[|] *[|]) *$", lambda it: it[1] + " |", open(sys.argv[1]).read())
model = DeclareModel().parse_from_string(text)
MPDeclareAnalyzer(log=log, declare_model=model, consider_vacuity=True).run()
"""


def rows(
    scratch: Path, quick: bool, public: Path | None, peer: Sequence[str] | None
) -> Iterator[tuple[str, str]]:
    """`peer` is a Python that has Declare4Py."""
    count = 10_000 if quick else 1_000_000
    specification, table = scratch / "plant.ltlf", scratch / "plant.csv"
    specification.write_text(plant())
    for title, places in (("to 2 decimals", 2), ("that never repeat", 9)):
        write_plant_run(table, count, places)
        work = f"A table of {count:,} rows, 40 rules, 12 Booleans, a mode and 4 reals {title}"
        yield work, _figure(_replay(specification, table))
    if public is None:
        return
    for expected in json.loads((public / "expected.json").read_text()):
        model, log = public / expected["model"], public / expected["log"]
        yield _log_row(model, log, expected, 1, peer)
        if quick:
            return
    for copies, other in ((_AS_BPI_2012, peer), (10, None)):
        _repeat(log, scratch / log.stem, copies)
        yield _log_row(model, scratch / log.stem, expected, copies, other)


def _log_row(
    model: Path, log: Path, expected: dict[str, Any], copies: int, peer: Sequence[str] | None
) -> tuple[str, str]:
    ending = _replay(model, log)
    found = json.loads(ending.lines[0][1])
    violated = [conjunct["violated"] for conjunct in found["conjuncts"]]
    if violated != [copies * count for count in expected["violated"]]:
        raise SystemExit(f"Wrong answer on {log.name}")
    figure = _figure(ending)
    if peer:
        theirs = run([*peer, "-c", _DECLARE4PY, str(model), str(log)], _LIMIT)
        ratio = f"{theirs.seconds / ending.seconds:.0f}× as long"
        figure += f". Declare4Py: {'failed' if theirs.status else f'{_figure(theirs)}, {ratio}'}"
    title = f"`{log.name}`" + f", {copies} times over ({log.stat().st_size // 10**6} MB)" * (
        copies > 1
    )
    return f"{title}: {found['runs']:,} cases, {len(violated)} constraints", figure


def _replay(specification: Path, path: Path) -> Ending:
    ending = run([*_REPLAY, str(specification), str(path)], _LIMIT)
    if ending.status not in (0, 1):
        raise SystemExit(f"{path.name} was not judged")
    return ending


def _figure(ending: Ending) -> str:
    return f"{ending.seconds:.2f} s, {ending.megabytes:.0f} MB"


def _repeat(log: Path, copy: Path, copies: int) -> None:
    """Writes the log's cases that many times, unpacked."""
    text = gzip.decompress(log.read_bytes())
    first = re.search(rb"<trace\b", text)
    assert first
    start, end = first.start(), text.rindex(b"</log>")
    with copy.open("wb") as file:
        file.writelines([text[:start], *[text[start:end]] * copies, text[end:]])


def plant() -> str:
    """Ten rules for each of four tanks."""
    lines = ["@var mode: {idle, filling, draining}"]
    for n in range(4):
        level, ask, pump, alarm = (f"{name}{n}" for name in ("level", "ask", "pump", "alarm"))
        lines += [
            f"@var {level}: real",
            f"G({level} > 90 -> F[0..5] {alarm})",
            f"G({level} < 10 -> X !{alarm})",
            f"G({level} >= 0 & {level} <= 100)",
            f"G({ask} -> F[0..100] {pump})",
            f"G({pump} -> O[0..1000] {ask})",
            f"G(rose({alarm}) -> G[0..3] {alarm})",
            f"G({alarm} -> ({alarm} U {level} < 95))",
            f"G(mode = idle & {level} > 50 -> WX mode != draining)",
            f"G({ask} -> F {pump})",
            "G(level0 - level1 < 150)" if n == 0 else f"G({pump} -> Y({pump} S {ask}))",
        ]
    return "\n".join(lines) + "\n"


def write_plant_run(path: Path, count: int, places: int) -> None:
    random, names = Random(0), ("level", "ask", "pump", "alarm")
    with path.open("w") as file:
        print(
            "time", "mode", *[f"{name}{n}" for n in range(4) for name in names], sep=",", file=file
        )
        for row in range(count):
            cells = [str(row), ("idle", "filling", "draining")[row // 500 % 3]]
            for n in range(4):
                level = 50 + 45 * sin(row / (300 + n)) + random.random()
                flags = row % 97 == n, row % 97 == n + 3, level > 85
                cells += [f"{level:.{places}f}", *["01"[flag] for flag in flags]]
            file.write(",".join(cells) + "\n")
