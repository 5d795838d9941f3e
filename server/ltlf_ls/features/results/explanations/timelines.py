"""A trace with only the rows that a finding is about, and the inputs apart from the outputs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.features.prose.conjunct_names import counted
from ltlf_ls.features.results.explanations.report import Timeline, timeline
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.trace import Trace, atoms_at, values_at
from ltlf_ls.syntax.document import Document

_FEWEST_LEFT_OUT = 12


def timeline_of(
    document: Document,
    trace: Trace,
    about: Sequence[Formula],
    caption: str,
    also: Iterable[str] = (),
) -> Timeline:
    """Its rows are the names and the definitions in those formulas, and `also` some more names."""
    whole = timeline(trace, names := list(dict.fromkeys([*names_in(about), *also])), None, "")
    variables = [name for name in names if name in whole.variables]
    atoms = [name for name in names if name not in variables and not _is_typed(document, name)]
    if hidden := len({*whole.atoms, *whole.variables}.difference(names)):
        caption += f" {counted(hidden, 'other row')} {'are' if hidden > 1 else 'is'} left out."
    evaluator, valued = Evaluator(trace), {*atoms, *variables}
    defined = {n: f for n, f in document.shorthands(about).items() if valued >= set(names_in([f]))}
    steps = [
        [*true, *[name for name in defined if evaluator.surely_holds(defined[name], step)]]
        for step, true in enumerate(whole.steps)
    ]
    rows = [name for name in names if name in valued]
    return whole._replace(
        atoms=[*atoms, *defined],
        variables=variables,
        steps=steps,
        caption=caption,
        groups=_groups(document, rows, list(defined)),
    )


def abridged(shown: Timeline) -> Timeline:
    """Of a long run of equal steps, as a timer needs, only the first and the last are kept."""
    columns = list(
        zip(shown.steps, shown.values, shown.free or [()] * len(shown.steps), strict=True)
    )
    kept = [
        step
        for step, column in enumerate(columns)
        if step in (0, shown.mark, len(columns) - 1)
        or not columns[step - 1] == column == columns[step + 1]
    ]
    if len(columns) - len(kept) < _FEWEST_LEFT_OUT:
        return shown
    return shown._replace(
        steps=[shown.steps[step] for step in kept],
        values=[shown.values[step] for step in kept],
        free=[columns[step][2] for step in kept],
        numbers=[step + 1 for step in kept],
        mark=None if shown.mark is None else kept.index(shown.mark),
        caption=f"{shown.caption} The steps that are not shown are like those beside them.",
    )


def changing(trace: Trace) -> list[str]:
    """The atoms that are ever true and the variables that change: what happens in the trace."""
    first = values_at(trace[0])
    atoms = [name for step in trace for name in atoms_at(step)]
    return atoms + [
        n for step in trace for n, value in values_at(step).items() if value != first[n]
    ]


def repeating(run: Trace, loop: int) -> str:
    """Gives "steps 2 to 4 repeating for ever"."""
    steps = f"step {len(run)}" if loop + 1 == len(run) else f"steps {loop + 1} to {len(run)}"
    return f"{steps} repeating for ever"


def _is_typed(document: Document, name: str) -> bool:
    return name in document.variables and document.variables[name].domain is not None


def _groups(document: Document, rows: list[str], defined: list[str]) -> dict[str, list[str]]:
    inputs = document.inputs
    if inputs is None:
        return {"variables": rows, "definitions": defined} if defined else {}
    groups = {
        "inputs": [name for name in rows if name in inputs],
        "definitions": defined,
        "outputs": [name for name in rows if name not in inputs],
    }
    return {heading: names for heading, names in groups.items() if names}
