"""Results as Markdown tables."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.corpus import Case
from benchmarks.tools import Result


class Row(NamedTuple):
    case: Case
    ours: Result
    peer: Result | None
    probe: Result | None = None
    """Ours with `--engine probe`."""


def rate(result: Result) -> float:
    return len(result.cores) / result.seconds


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def by_family(rows: Sequence[Row]) -> str:
    """A line for each tool on each family. Means are geometric."""
    header = [
        "Family",
        "Tool",
        "Files",
        "Finished",
        "Seconds",
        "First core",
        "Cores a second",
        "Peak MB",
    ]
    lines = []
    for family, group in groupby(rows, key=lambda row: row.case.family):
        members = list(group)
        columns = zip(*[(row.ours, row.probe, row.peer) for row in members], strict=True)
        sides = [[result for result in column if result] for column in columns]
        for tool, side in zip(("ltlf", "`--engine probe`", "peer"), sides, strict=True):
            lines += [[family, tool, str(len(members)), *_cells(side)]] if side else []
    return table(header, lines)


def _cells(results: Sequence[Result]) -> list[str]:
    return [
        str(sum(result.complete for result in results)),
        _mean([result.seconds for result in results], ".2f"),
        _mean([result.first for result in results if result.first], ".2f"),
        _mean([rate(result) for result in results if result.cores], ",.0f"),
        f"{max(result.megabytes for result in results):.0f}",
    ]


def _mean(values: Sequence[float], style: str) -> str:
    return format(geometric_mean(values), style) if values else "–"


def against_probe(rows: Sequence[Row]) -> list[tuple[str, str]]:
    pairs = {row.case.name: (row.ours, row.probe) for row in rows if row.probe}
    finished = [sum(pair[side].complete for pair in pairs.values()) for side in (0, 1)]
    rates = {name: rate(a) / rate(b) for name, (a, b) in pairs.items() if b.cores}
    return [
        ("Files fully enumerated, against `--engine probe`", "{} against {}".format(*finished)),
        ("Cores a second, against `--engine probe`", _summary(rates)),
    ]


def against_peer(rows: Sequence[Row]) -> list[tuple[str, str]]:
    pairs = {row.case.name: (row.ours, row.peer) for row in rows if row.peer}

    def ratios(ratio: Callable[[Result, Result], float | None]) -> dict[str, float]:
        found = {name: ratio(ours, peer) for name, (ours, peer) in pairs.items()}
        return {name: value for name, value in found.items() if value is not None}

    rates = ratios(lambda a, b: rate(a) / rate(b) if b.cores and not b.complete else None)
    families: dict[str, list[float]] = {}
    for row in rows:
        if row.case.name in rates:
            families.setdefault(row.case.family, []).append(rates[row.case.name])
    times = ratios(lambda a, b: b.seconds / a.seconds if b.complete else None)
    firsts = ratios(lambda a, b: b.first / (a.first or a.seconds) if b.first else None)
    finished = [sum(pair[side].complete for pair in pairs.values()) for side in (0, 1)]
    missed = sum(peer.complete and not ours.complete for ours, peer in pairs.values())
    each = ", ".join(f"{name} {_geometric(values):,.1f}×" for name, values in families.items())
    return [
        (f"Files fully enumerated, of {len(pairs)}", "{} against {}".format(*finished)),
        ("Files that only the peer finishes", str(missed)),
        ("Cores a second where the peer does not finish", _summary(rates)),
        ("The same by family", each),
        ("Speed on the files that the peer finishes", _summary(times)),
        ("Speed to the first core", _summary(firsts)),
    ]


def _summary(ratios: dict[str, float]) -> str:
    if not ratios:
        return "no such file"
    least = min(ratios, key=ratios.__getitem__)
    mean = _geometric(list(ratios.values()))
    return f"{mean:.1f}× on {len(ratios)} files; least {ratios[least]:.1f}× ({least})"


def _geometric(values: Sequence[float]) -> float:
    return geometric_mean(values) if all(values) else 0
