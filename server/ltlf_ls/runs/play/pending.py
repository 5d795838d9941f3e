"""The demands that a run has set off and not yet met. No solver is needed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.triggers import Rule, rules_in
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.operators import looks_ahead
from ltlf_ls.logic.step_sets import StepSets
from ltlf_ls.logic.sugar import unfold
from ltlf_ls.runs.play.facts import Pending

_MOST_OF_ONE_KIND = 3


def rules_of(conjuncts: Sequence[Formula]) -> list[tuple[int, Rule]]:
    """Those that can wait for something, each with its conjunct."""
    return [
        (member, rule)
        for member, conjunct in enumerate(conjuncts)
        for rule in rules_in(Place(conjunct), _opened)
        if looks_ahead(rule.response.formula)
    ]


def pending(
    rules: Sequence[tuple[int, Rule]], ongoing: StepSets, ended: StepSets
) -> Iterator[Pending]:
    """`ongoing` and `ended` are one run, as it may go on and as it would be if it stopped."""
    first = 1 << ongoing.length - 1
    for member, rule in rules:
        asked = ongoing.every if rule.always else first
        if rule.trigger and not (asked := asked & ongoing.where(rule.trigger.formula)):
            continue
        response = rule.response.formula
        for demand in response.args if response.op is Op.AND else [response]:
            steps = asked & ongoing.unsure(response) & ongoing.unsure(demand)
            if not rule.trigger:  # What stands all the time is a deadline only if it is owed.
                steps &= ended.fails(demand)
            for step in _telling(demand, steps, ongoing.length):
                yield Pending(member, demand, step)


def _opened(node: Formula) -> Formula:
    return unfold(node) if node.op is Op.TEMPLATE else node


def _telling(demand: Formula, steps: int, length: int) -> list[int]:
    """Of the steps that made a demand, those that the others add nothing to, or else the first."""
    found: list[int] = []
    if steps and demand.op is Op.ALWAYS and demand.bounds and demand.bounds[0] <= 1:
        return [length - (steps & -steps).bit_length()]
    most = _MOST_OF_ONE_KIND if demand.bounds and demand.bounds[0] > 1 else 1
    while steps and len(found) < most:
        found.append(length - steps.bit_length())
        steps ^= 1 << steps.bit_length() - 1
    return found
