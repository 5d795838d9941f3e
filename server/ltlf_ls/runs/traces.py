"""Between runs and the engine's traces: reading a run as a trace, and writing one as a table."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from io import StringIO
from itertools import pairwise

from ltlf_ls.logic.events import GAP, is_open, is_unnamed
from ltlf_ls.logic.formula import Domain
from ltlf_ls.logic.terms import default_value
from ltlf_ls.logic.trace import Assignment, Step, Trace, Value, values_at
from ltlf_ls.runs.model import Batch, Remarks, Settings
from ltlf_ls.runs.readers.files import read_runs
from ltlf_ls.runs.rules import Rules
from ltlf_ls.runs.truths import cells_of, columns_of
from ltlf_ls.runs.values import YES, Column, Datum, Gap
from ltlf_ls.syntax.writing.printer import show_number

Known = dict[str, bool | Value]
"""What a run says about one step. A name whose cell is open or missing is not here."""
Domains = Mapping[str, Domain | None]


def read_traces(
    path: str, rules: Rules, settings: Settings | None = None
) -> list[tuple[str | None, Trace]]:
    """Each run with its name. A missing value gets a default. Raises `BadRunError`."""
    chosen = settings or Settings()

    def consume(batches: Iterable[Batch], remarks: Remarks) -> list[tuple[str | None, Trace]]:
        return [
            (name, tuple([as_step(step, rules.domains) for step in steps]))
            for batch in batches
            for name, steps in known_steps(batch, rules, chosen, remarks)
        ]

    return read_runs(path, rules, chosen, consume)


def write_table(trace: Trace, domains: Domains) -> str:
    """As CSV that reads back as the same trace, with a column for each of `domains`."""
    text = StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(domains)
    for step in trace:
        values = values_at(step)
        writer.writerow(
            _cell(values.get(name, default_value(domain))) if domain else int(name in step)
            for name, domain in domains.items()
        )
    return text.getvalue()


def _cell(value: Value) -> str:
    return value if isinstance(value, str) else show_number(value)


def as_step(known: Known, domains: Domains) -> Step:
    values = {name: default_value(domain) for name, domain in domains.items() if domain} | known
    atoms = [name for name in values if values[name] is True]
    others = [Assignment(name, it) for name, it in values.items() if not isinstance(it, bool)]
    return frozenset([*atoms, *others])


def known_steps(
    batch: Batch, rules: Rules, settings: Settings, remarks: Remarks
) -> Iterator[tuple[str | None, list[Known]]]:
    """For each run of the batch."""
    columns, unnamed = columns_of(batch, rules, settings, remarks), _Unnamed()
    steps: list[Known] = []
    for block in batch.blocks(0):
        new: list[Known] = [{} for _ in block.lines]
        for name, column in columns.items():
            for step, datum in zip(
                new, column.read(cells_of(block, name), block).each, strict=True
            ):
                if not isinstance(datum, Gap):
                    step[name] = _value(datum, column, rules.domains[name], unnamed)
        for step, activity in zip(new, block.activities, strict=False):
            step.update({activity: True} if rules.domains.get(activity, True) is None else {})
        for step, (before, now) in zip(new[1:], pairwise(block.instants), strict=False):
            if before is not None and now is not None and GAP.name in columns:
                step[GAP.name] = Fraction(max(now - before, 0), 10**6)
        steps += new
    ends: Sequence[int] = [*batch.starts[1:], len(steps)]
    for run, start, end in zip(batch.names, batch.starts, ends, strict=True):
        yield run, steps[start:end]


class _Unnamed(dict[Datum, int]):
    """Numbers the values that no Declare condition names."""

    def __missing__(self, datum: Datum) -> int:
        return self.setdefault(datum, len(self))


def _value(datum: Datum, column: Column, domain: Domain | None, unnamed: _Unnamed) -> bool | Value:
    assert not isinstance(datum, Gap)
    if domain is None:
        return datum == YES
    if datum in column.members:
        return column.members[datum]
    if is_open(domain):
        spare = list(filter(is_unnamed, domain.values))
        return spare[unnamed[datum] % len(spare)]
    return str(datum) if isinstance(datum, str) or domain.kind == "set" else Fraction(datum)
