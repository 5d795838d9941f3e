"""From a sample value, such as `t = -1`, to the range that it stands for, such as `t < 0`."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction

from ltlf_ls.logic.formula import TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.terms import number, value_of, variables_in

Observation = tuple[int, Formula]
"""A step, and what holds there."""


def widened(
    facts: list[Observation],
    samples: list[Observation],
    formulas: Sequence[Formula],
    blocks: Callable[[list[Observation]], bool],
) -> list[Observation]:
    """`facts`, and for each of the `samples` the widest range with which they still block.

    A range ends at the sample itself, or at a number of the `formulas` or of their types.
    """
    ends = {value_of(node) for node in subformulas(formulas) if node.op is Op.NUMBER}
    for domain in variables_in(formulas).values():
        ends |= {Fraction(end) for end in (domain.low, domain.high) if end is not None}
    facts = facts + [sample for sample in samples if sample[1].args[1].op is not Op.NUMBER]
    numeric = [sample for sample in samples if sample not in facts]
    ladders = [
        [(step, bound) for bound in _bounds(equation, ends, above)]
        for step, equation in numeric
        for above in (False, True)
    ]
    bounds = [ladder[-1] for ladder in ladders]
    for at, ladder in enumerate(ladders):
        rest = [*facts, *bounds[:at], *bounds[at + 1 :]]
        bounds[at] = ladder[_widest(ladder, rest, blocks)]
    for at, sample in enumerate(numeric):
        pair = bounds[2 * at : 2 * at + 2]
        single = pair == [ladder[-1] for ladder in ladders[2 * at : 2 * at + 2]]
        facts += [sample] if single else [bound for bound in pair if bound[1] is not TRUE]
    return facts


def _widest(
    ladder: list[Observation], rest: list[Observation], blocks: Callable[[list[Observation]], bool]
) -> int:
    return bisect_left(ladder[:-1], True, key=lambda bound: blocks([*rest, bound]))


def _bounds(equation: Formula, ends: set[Fraction], above: bool) -> list[Formula]:
    """On one side of the value, from no bound at all to the value itself."""
    variable, sample = equation.args
    value = value_of(sample)
    loose, strict = (Op.AT_MOST, Op.LESS) if above else (Op.AT_LEAST, Op.GREATER)
    beyond = sorted([end for end in ends if end != value and (end > value) == above], reverse=above)
    bounds = [make(op, variable, number(end)) for end in beyond for op in (loose, strict)]
    return [TRUE, *bounds, make(loose, variable, sample)]
