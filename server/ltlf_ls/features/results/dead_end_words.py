"""A dead end's inputs in words."""

from __future__ import annotations

from itertools import groupby

from ltlf_ls.analysis.dead_ends.facts import Inputs
from ltlf_ls.features.prose.conjunct_names import counted, joined
from ltlf_ls.logic.trace import Value
from ltlf_ls.syntax.writing.printer import show_number

_MOST_CLAUSES = 6


def situation(inputs: Inputs) -> str:
    """Gives "when a holds at step 1, and b does not at steps 2 to 4", or "in a run of 7 steps"."""
    clauses = []
    for values, run in groupby(range(len(inputs)), inputs.__getitem__):
        first, *more = [step + 1 for step in run]
        if values:
            link = "to" if len(more) > 1 else "and"
            steps = f"steps {first} {link} {more[-1]}" if more else f"step {first}"
            clauses.append(f"{_values(values)} at {steps}")
    if not clauses:
        return f"in a run that lasts {counted(len(inputs), 'step')}"
    if len(clauses) > _MOST_CLAUSES:
        clauses[_MOST_CLAUSES - 1 :] = [f"certain inputs follow up to step {len(inputs)}"]
    elif not inputs[-1]:
        clauses.append(f"the run lasts {len(inputs)} steps")
    return "when " + ", and ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))


def shown(value: bool | Value) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else show_number(value)


def _values(values: dict[str, bool | Value]) -> str:
    true = [name for name, value in values.items() if value is True]
    false = [name for name, value in values.items() if value is False]
    parts = []
    if true:
        parts.append(f"{joined(true)} {'hold' if len(true) > 1 else 'holds'}")
    if false:
        verb = "do not" if len(false) > 1 else "does not"
        parts.append(f"{joined(false)} {verb}{'' if true else ' hold'}")
    parts += [f"{name} is {shown(v)}" for name, v in values.items() if not isinstance(v, bool)]
    return joined(parts)
