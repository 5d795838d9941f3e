"""Where a run breaks a rule: the step after which it has failed, and the step that began it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable

from ltlf_ls.logic.formula import FALSE, LAST, Formula, Op, atom
from ltlf_ls.logic.step_sets import StepSets
from ltlf_ls.logic.sugar import unfold
from ltlf_ls.runs.judgement import Row, Violation
from ltlf_ls.runs.residuals import has_residual, residual
from ltlf_ls.runs.rules import Rule
from ltlf_ls.runs.truths import Facts

_WHOLE_STRETCH = 7
"""The steps between the trigger and the failure are all shown if they are no more than this."""

Refuter = Callable[[Formula], bool]
"""Whether a formula is proved to have no trace."""


class Prefixes:
    """Of one run, as far as one rule is concerned. The rule is no `Op.CONDITIONED`."""

    def __init__(self, facts: Facts, rule: Rule, run: int, refutes: Refuter | None) -> None:
        self._facts = facts
        self._rule = rule
        self._run = run
        self._refutes = refutes
        self._steps = facts.extent(run)

    def violation(self) -> Violation:
        """For a run that violates the rule."""
        facts, formula, length = self._facts, self._rule.formula, len(self._steps)
        since, part = _blame(facts.part(formula, self._steps, ongoing=False), formula)
        seen = first_true(self._shows_failure, since, length)
        step = first_true(self.has_failed, seen, seen)
        if step < seen:
            return located(facts, self._rule, self._run, step, step, None)
        if step < length:
            since, part = _blame(self._up_to(step), formula)
        return located(facts, self._rule, self._run, step if step < length else None, since, part)

    def has_failed(self, step: int) -> bool:
        """Whether no run that begins with the steps up to this one meets the rule."""
        formula, prefix = self._rule.formula, self._up_to(step)
        if not prefix.unsure(formula) & prefix.first or not self._refutes:
            return bool(prefix.fails(formula) & prefix.first)
        if self._up_to(step, ongoing=False).where(formula) & prefix.first:
            return False
        rest = residual(formula, prefix) if has_residual(formula) else None
        return rest is not None and self._refutes(rest)

    def _shows_failure(self, step: int) -> bool:
        prefix = self._up_to(step)
        return bool(prefix.fails(self._rule.formula) & prefix.first)

    def _up_to(self, step: int, ongoing: bool = True) -> StepSets:
        return self._facts.part(self._rule.formula, self._steps[: step + 1], ongoing)


def first_true(test: Callable[[int], bool], guess: int, stop: int) -> int:
    """The first number below `stop` from which on `test` is true, or else `stop`.

    Each test costs as much as the run is long, so the search starts at the `guess`.
    """
    if guess and test(guess - 1):
        return bisect_left(range(guess - 1), True, key=test)
    low, high = guess, guess
    while high < stop and not test(high):
        low, high = high + 1, min(2 * high - guess + 1, stop)
    return bisect_left(range(stop), True, low, high, key=test)


def located(
    facts: Facts, rule: Rule, run: int, step: int | None, since: int, part: Formula | None
) -> Violation:
    steps = facts.extent(run)
    end = len(steps) - 1 if step is None else step
    shown = {since - 1, since, since + 1, end - 2, end - 1, end, end + 1}
    if facts.batch.kind == "log" and not since:  # Where an activity first happens may matter.
        part_of_run = facts.steps.every >> steps.start
        firsts = [facts.steps.where(it) & part_of_run for it in _atoms_of(facts, rule)[:2]]
        shown.update([facts.length - steps.start - it.bit_length() for it in firsts if it])
    if end - since <= _WHOLE_STRETCH:
        shown.update(range(since, end))
    rows = _rows(facts, rule, steps, sorted(at for at in shown if 0 <= at < len(steps)))
    return Violation(facts.batch.names[run], len(steps), step, since, part, list(rows))


def _blame(sets: StepSets, formula: Formula) -> tuple[int, Formula]:
    """Goes down through `&` and `G`, to the part that fails first."""
    found = []
    places = {(formula, 0): None}
    pending = list(places)
    for node, step in pending:
        from_here = (1 << sets.length - step) - 1
        if node.op is Op.TEMPLATE:
            inner = [(unfold(node), step)]
        elif node.op is Op.AND:
            inner = [
                (arg, step) for arg in node.args if sets.fails(arg) & from_here > from_here >> 1
            ]
        elif not node.bounds and (
            node.op is Op.ALWAYS or (node.op is Op.RELEASE and node.args[0] in (LAST, FALSE))
        ):
            body = node.args[-1]
            inner = [(body, sets.length - (sets.fails(body) & from_here).bit_length())]
        else:
            found.append((step, node))
            continue
        pending += [place for place in inner if place not in places]
        places.update(dict.fromkeys(inner))
    return min(found, key=lambda place: place[0])


def _atoms_of(facts: Facts, rule: Rule) -> list[Formula]:
    return [atom(name) for name in rule.names if facts.columns[name].domain is None]


def _rows(facts: Facts, rule: Rule, steps: range, wanted: list[int]) -> Iterable[Row]:
    block, atoms = None, _atoms_of(facts, rule)
    for step in wanted:
        if block is None or steps[step] >= block.start + len(block.lines):
            block = next(iter(facts.batch.blocks(steps[step])))
        at = steps[step] - block.start
        cells = {name: block.columns[name][at] for name in rule.names if name in block.columns}
        event = (block.activities[at], block.times[at]) if block.activities else ()
        bit = facts.length - 1 - steps[step]
        true = [it.name for it in atoms if facts.steps.where(it) >> bit & 1]
        free = [it.name for it in atoms if facts.steps.unsure(it) >> bit & 1]
        yield Row(step, block.lines[at], cells, true, free, *event)
