"""Declare constraints that relate two events or their times, judged activation by activation."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import accumulate, compress
from typing import Any, NamedTuple

from ltlf_ls.engine.budget import Budget
from ltlf_ls.logic import events
from ltlf_ls.logic.events import GAP, RELATIONS, Constraint, Relation, Side
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.terms import ARITHMETIC, COMPARISONS
from ltlf_ls.runs.terms import calculate, compare, constant
from ltlf_ls.runs.truths import Facts, cells_of
from ltlf_ls.runs.values import Datum, Gap

_MICROSECONDS = 10**6


class Failure(NamedTuple):
    """Steps count from the start of the batch."""

    step: int | None
    """The first after which the run has failed. `None` if it only ends with this unmet."""
    activation: int | None = None


def formulas_of(constraint: Constraint) -> list[Formula]:
    """What `Events` asks of single steps."""
    return [each for side in constraint.sides for each in (side.activation, _candidates(side))]


def _candidates(side: Side) -> Formula:
    """As much of the target as can be tested without knowing the activation."""
    return side.target.args[0] if events.related(side.target) else side.target


class Events:
    """The events of one batch."""

    def __init__(self, facts: Facts, budget: Budget) -> None:
        self._facts = facts
        self._budget = budget
        # Not caches of methods, whose cycles would keep each batch until the collector comes.
        self._values = cache(partial(_values_of, facts))
        self._steps = cache(partial(_steps_of, facts))

    def failures(self, constraint: Constraint) -> dict[int, Failure]:
        """The earliest in each run that violates it if it has ended, by the run's index."""
        names = events.directions(constraint.template)
        found: dict[int, Failure] = {}
        for name, side in zip(names, constraint.sides, strict=False):
            for run, failure in self._unanswered(RELATIONS[name], side, constraint):
                if run not in found or _lateness(failure) < _lateness(found[run]):
                    found[run] = failure
        for run in () if names else range(len(self._facts.batch.starts)):
            if miscount := self._miscount(constraint, self._facts.extent(run)):
                found[run] = miscount
        return dict(sorted(found.items()))

    def _unanswered(
        self, relation: Relation, side: Side, constraint: Constraint
    ) -> Iterator[tuple[int, Failure]]:
        activations, candidates = self._steps(side.activation), self._steps(_candidates(side))
        test = list(subformulas(side.target.args[1:])) if events.related(side.target) else []
        for index, at in enumerate(activations):
            self._budget.check()
            run = bisect_right(self._facts.batch.starts, at) - 1
            steps = self._facts.extent(run)
            previous = max(activations[index - 1] if index else -1, steps.start - 1)
            following = min([*activations[index + 1 : index + 2], steps.stop])
            own = [step - steps.start for step in (previous, at, following, steps.stop)]
            places = events.target_places(relation, *own)
            start, stop = steps.start + places.start, steps.start + places.stop
            nearby = range(bisect_left(candidates, start), bisect_left(candidates, stop))
            backwards = relation.looks == "before"  # The nearest is the likeliest.
            targets = (
                step
                for step in map(candidates.__getitem__, reversed(nearby) if backwards else nearby)
                if self._in_time(constraint, at, step) and self._meets(test, at, step)
            )
            target = next(targets, None)
            if not relation.wanted and target is not None:
                yield run, Failure(max(at, target), at)
            elif relation.wanted and target is None:
                late = self._too_late(constraint, at, steps)
                last = {"chain": at + 1, "alternate": following}.get(relation.reach, steps.stop)
                step = at if backwards else min(last, late)
                yield run, Failure(step if step < steps.stop else None, at)

    def _miscount(self, constraint: Constraint, steps: range) -> Failure | None:
        """For a template without a target. Only events in its window from the first one count."""
        counted = []
        for side in constraint.sides:
            found = self._steps(side.activation)
            inside = found[bisect_left(found, steps.start) : bisect_left(found, steps.stop)]
            counted.append([at for at in inside if self._in_time(constraint, steps.start, at)])
        own = [[at - steps.start for at in found] for found in counted]
        if events.occurs(constraint, own, len(steps)):
            return None
        first, name = counted[0], constraint.template
        most = {"Absence": constraint.times - 1, "Exactly": constraint.times}.get(name, len(first))
        if len(first) > most:
            return Failure(first[most], first[most]) if most >= 0 else Failure(steps.start)
        if name == "ExclusiveChoice" and first:
            second = max(first[0], counted[1][0])
            return Failure(second, second)
        late = steps.start if name == "Init" else self._too_late(constraint, steps.start, steps)
        return Failure(late if late < steps.stop else None)

    def _in_time(self, constraint: Constraint, one: int, other: int) -> bool:
        if not constraint.window:
            return True
        first, second = self._times[one], self._times[other]
        low, high = _in_microseconds(constraint.window)
        if first is None or second is None:
            return False
        return low <= max(first - second, second - first) <= high

    def _too_late(self, constraint: Constraint, at: int, steps: range) -> int:
        """The first step after the window that opens `at`, or else the end of the run."""
        if not constraint.window:
            return steps.stop
        times, (_, high) = self._times, _in_microseconds(constraint.window)
        if (opened := times[at]) is None:
            return at
        later = range(at, steps.stop)
        late = (
            step for step in later if (time := times[step]) is not None and time > opened + high
        )
        return next(late, steps.stop)

    def _meets(self, test: Sequence[Formula], activation: int, target: int) -> bool:
        """`test` has the parts of a condition on both events, the whole last."""
        found: dict[Formula, Any] = {}
        for node in test:
            args = [found[arg] for arg in node.args]
            if node.op is Op.VARIABLE:
                found[node] = self._values(node.name)[target]
            elif node.op is Op.FUNCTION:
                found[node] = self._values(node.args[0].name)[activation]
            elif node.op is Op.SYMBOL:
                found[node] = constant(node)
            elif node.op in COMPARISONS:
                found[node] = compare(node.op, args)
            elif node.op in ARITHMETIC:
                found[node] = calculate(node.op, args)
            else:
                found[node] = events.AT_ONE_EVENT[node.op](*args)
        return not test or bool(found[test[-1]])

    @cached_property
    def _times(self) -> Sequence[Fraction | int | None]:
        batch = self._facts.batch
        if batch.kind == "log":
            return [instant for block in batch.blocks(0) for instant in block.instants]
        gaps = [0 if isinstance(gap, Gap) else Fraction(gap) for gap in self._values(GAP.name)]
        return list(accumulate([gap * _MICROSECONDS for gap in gaps]))


def _steps_of(facts: Facts, formula: Formula) -> list[int]:
    return list(compress(range(facts.length), facts.listed(facts.steps.where(formula))))


def _values_of(facts: Facts, name: str) -> list[Datum]:
    column, blocks = facts.columns[name], facts.batch.blocks(0)
    return [datum for it in blocks for datum in column.read(cells_of(it, name), it).each]


@cache
def _in_microseconds(window: events.Window) -> list[Fraction | int]:
    ends = [end * _MICROSECONDS for end in window]
    return [end.numerator if end.denominator == 1 else end for end in ends]


def _lateness(failure: Failure) -> float:
    return float("inf") if failure.step is None else failure.step
