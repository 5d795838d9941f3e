"""The small edits that may weaken a Declare constraint with a time window or a relation."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from math import ceil

from ltlf_ls.analysis.conflicts.ladder import Ladder, only
from ltlf_ls.analysis.facts import Change
from ltlf_ls.logic import events
from ltlf_ls.logic.event_formulas import formula_of
from ltlf_ls.logic.events import UNITS, Constraint, Window
from ltlf_ls.logic.formula import Formula, Op, atom, atom_names


def windows_of(formulas: Iterable[Formula]) -> tuple[Window, ...]:
    constraints = [events.constraint_of(node) for node in formulas if node.op is Op.CONDITIONED]
    return tuple([constraint.window for constraint in constraints if constraint.window])


def condition_ladders(
    node: Formula, templates: Iterable[str], windows: Iterable[Window]
) -> Iterator[Ladder]:
    """`templates` are weaker than the node's, and `windows` are those in the conflict."""
    constraint = events.constraint_of(node)
    sides = dict(zip(events.activating(constraint.template), constraint.sides, strict=True))
    has_target = bool(events.directions(constraint.template))
    for name in templates:
        # The conditions stay as they are written, so they must still be asked of the same events.
        places = events.activating(name)
        if set(places) <= sides.keys() and bool(events.directions(name)) == has_target:
            kept = tuple([sides[place] for place in places])
            yield only(2, _change(constraint._replace(template=name, sides=kept)))
    if constraint.template in ("Exactly", "ExclusiveChoice"):  # These both ask and forbid.
        return
    forbids = constraint.template.startswith(("Not", "Absence"))
    if constraint.window:
        yield from _moves(constraint, constraint.window, [constraint.window, *windows], forbids)
    if constraint.window and not forbids:
        yield only(3, _change(constraint._replace(window=None)))
    if not forbids and any(side.target.op is Op.AND for side in constraint.sides):
        plain = [
            side._replace(target=atom(atom_names([side.target])[0])) for side in sides.values()
        ]
        yield only(4, _change(constraint._replace(sides=tuple(plain))))


def _change(constraint: Constraint) -> Change:
    return Change(formula_of(constraint))


def _moves(
    constraint: Constraint, window: Window, windows: list[Window], forbids: bool
) -> Iterator[Ladder]:
    """One end of the window moves, in the finest unit that any of `windows` is written in."""
    low, high = window
    unit = min(UNITS[other.unit] for other in windows)

    def ladder(rungs: int, moved: Callable[[int], Window]) -> Iterator[Ladder]:
        if rungs:
            yield Ladder(
                1, rungs, lambda n: _change(constraint._replace(window=moved(n * unit + unit)))
            )

    if forbids:
        yield from ladder((high - low) // unit, lambda by: Window(low, high - by))
        yield from ladder((high - low) // unit, lambda by: Window(low + by, high))
    else:
        reach = ceil(sum(other.high for other in windows) / unit) + 1
        yield from ladder(reach, lambda by: Window(low, high + by))
        yield from ladder(low // unit, lambda by: Window(low - by, high))
