"""Measure speed and memory, and check the answers. Each part prints its Markdown tables."""

import shlex
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable
from fnmatch import fnmatch
from itertools import islice
from pathlib import Path
from shutil import which
from tempfile import TemporaryDirectory

from benchmarks import (
    dead_ends,
    deadlines,
    declare,
    editor,
    explain,
    fret,
    limits,
    lints,
    play,
    runs,
    saves,
    scale,
    tools,
    typed,
)
from benchmarks.answers import faults
from benchmarks.corpus import cases
from benchmarks.tables import Row, against_peer, against_probe, by_family, table
from ltlf_ls.worker.child import collect_rarely

Figures = Iterable[tuple[str, str]]


class _Run:
    scratch: Path
    """An empty folder for the part that is running."""

    def __init__(self, arguments: Namespace) -> None:
        self.arguments = arguments
        self.quick: bool = arguments.quick
        self.rows: list[Row] = []
        self.wrong: list[str] = []

    def first_if_quick(self, figures: Figures) -> Figures:
        return islice(figures, 1 if self.quick else None)


def _files(run: _Run) -> Figures:
    arguments = run.arguments
    seconds = arguments.seconds or (2 if run.quick else 10)
    for case in cases(arguments.corpus, run.scratch):
        if fnmatch(case.name, arguments.match or ("*-1" if run.quick else "*")):
            ours = tools.ours(case.path, seconds, "--all")
            probe = tools.ours(case.path, seconds, "--all", "--engine", "probe")
            peer = arguments.peer and tools.peer(arguments.peer, case.labelled, seconds)
            run.wrong += [f"{case.name}: {fault}" for fault in faults(ours, case.expected, peer)]
            run.wrong += [f"{case.name}, probe: {f}" for f in faults(probe, case.expected, ours)]
            run.rows.append(Row(case, ours, peer, probe))
            sides = [
                f"{len(r.cores):,} cores in {r.seconds:.2f} s" for r in (ours, probe, peer) if r
            ]
            print(f"{case.name}: {' / '.join(sides)}", file=sys.stderr)
    print(by_family(run.rows))
    if arguments.plot and run.rows:
        from benchmarks.plot import plot

        plot(run.rows, arguments.plot)
    return [*(against_peer(run.rows) if arguments.peer else []), *against_probe(run.rows)]


def _saves(run: _Run) -> Figures:
    pattern = run.arguments.match or ("*-1" if run.quick else "*")
    chosen = [c for c in cases(run.arguments.corpus, run.scratch) if fnmatch(c.name, pattern)]
    return saves.rows(chosen)


_PARTS: dict[str, Callable[[_Run], Figures]] = {
    "saves": _saves,
    "files": _files,
    "deadlines": lambda run: deadlines.rows(run.scratch, run.quick),
    "typed": lambda run: run.first_if_quick(typed.rows(run.scratch)),
    "dead-ends": lambda run: run.first_if_quick(dead_ends.rows()),
    "fret": lambda run: fret.rows(run.arguments.fret) if run.arguments.fret else [],
    "declare": lambda run: run.first_if_quick(declare.rows()),
    "explain": lambda run: explain.rows(),
    "lints": lambda run: lints.rows(run.scratch, run.quick, run.arguments.corpus),
    "runs": lambda run: runs.rows(
        run.scratch, run.quick, run.arguments.runs, run.arguments.declare4py
    ),
    "scale": lambda run: run.first_if_quick(scale.rows(run.scratch)),
    "limits": lambda run: limits.rows(run.scratch, run.quick),
    "editor": lambda run: editor.rows(),
    "play": lambda run: play.rows(),
}
_SLOW = ("explain", "editor", "play")
"""They have no small sample, so `--quick` leaves them out unless they are named."""


def _arguments() -> Namespace:
    parser = ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("corpus", nargs="?", type=Path, help="a folder of .ltlf files (default: generated ones)")
    add("--peer", type=shlex.split, metavar="COMMAND", help="mus2muc's, without the file")
    add("--fret", type=Path, metavar="FOLDER", help="a folder of FRET exports")
    add("--runs", type=Path, metavar="FOLDER", help="public event logs, with an expected.json")
    add("--declare4py", type=shlex.split, metavar="PYTHON", help="one that has that peer")
    add("--seconds", type=float, help="the limit for a file of the corpus (default: 10)")
    add("--match", metavar="PATTERN", help="only the files of the corpus with such a name")
    add("--quick", action="store_true", help="a small sample of each part, to see that it runs")
    add("--part", choices=_PARTS, action="append", help="only this part; may be repeated")
    add("--plot", type=Path, metavar="PNG", help="draw the comparison with the peer")
    arguments = parser.parse_args()
    if arguments.corpus and not any(arguments.corpus.glob("*.ltlf")):
        parser.error(f"{arguments.corpus} has no .ltlf file")
    if arguments.peer and not which(arguments.peer[0]):
        parser.error(f"{arguments.peer[0]} is not a program")
    if arguments.plot and not arguments.peer:
        parser.error("--plot needs --peer")
    return arguments


def main() -> None:
    arguments = _arguments()
    parts = arguments.part or [name for name in _PARTS if not (arguments.quick and name in _SLOW)]
    run = _Run(arguments)
    collect_rarely()  # The warm parts stand in for a worker.
    for name in parts:
        with TemporaryDirectory() as scratch:
            run.scratch = Path(scratch)
            print(f"## {name}\n", flush=True)
            print(table(["Measure", "Result"], _PARTS[name](run)), flush=True)
    if run.wrong:
        raise SystemExit("Wrong answers:\n" + "\n".join(run.wrong))


if __name__ == "__main__":
    main()
