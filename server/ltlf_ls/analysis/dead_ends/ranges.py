"""From a sample value, such as `t = -1`, to the range that it stands for, such as `t < 0`."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import starmap

from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.dead_ends.certify import at_step, inputs_in, pins_of
from ltlf_ls.analysis.dead_ends.facts import DeadEnd
from ltlf_ls.analysis.idioms import names_in, negation
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.traces import pinned
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.logic.build import all_of
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.terms import COMPARISONS, TERMS, number, value_of, variables_in
from ltlf_ls.logic.trace import Assignment

Observation = tuple[int, Formula]
"""A step, and what holds there."""


def observations(
    prover: Prover,
    problem: Problem,
    dead_end: DeadEnd,
    members: Iterable[int],
    assumed: Sequence[Formula] = (),
) -> list[Observation]:
    """Its inputs, with the members' own comparisons, such as `t > 30`, for values such as 31."""
    own = [problem.conjuncts[index] for index in sorted(problem.fixed.union(members))]
    given = [*own, *assumed, at_step(dead_end.steps - 1, TRUE)]
    leaves = {leaf.name: leaf for leaf in inputs_in(own, problem)}
    comparisons = list(filter(_is_plain_comparison, subformulas(own)))
    facts: list[Observation] = []
    samples: list[Observation] = []
    for step, values in enumerate(dead_end.inputs):
        numbers = {name: v for name, v in values.items() if not isinstance(v, bool)}
        holds = Evaluator((frozenset(map(Assignment._make, numbers.items())),)).holds
        known = [node for node in comparisons if numbers.keys() >= set(names_in([node]))]
        facts += [(step, node if holds(node) else negation(node)) for node in known]
        unsaid = values.keys() - names_in(known)
        for name, value in values.items():
            if name in unsaid and isinstance(value, bool | str):
                facts.append((step, pinned(leaves[name], value)))
            elif not isinstance(value, bool):
                samples.append((step, pinned(leaves[name], value)))

    def blocks(facts: list[Observation]) -> bool:
        return not prover.possible([*given, *starmap(at_step, facts)])

    if samples and not blocks(facts):  # An input is compared with an output, or is in a sum.
        facts = _widened(facts, samples, own, blocks)
    suspects = {index: at_step(*fact) for index, fact in enumerate(facts)}
    answer = prover.solve([*given, *suspects.values()])
    if isinstance(answer, Unsatisfiable):
        facts = [facts[index] for index in prover.minimal(suspects, given, answer)]
    return facts


def in_own_words(prover: Prover, problem: Problem, dead_end: DeadEnd) -> Formula:
    """A goal that the members forbid as they do the dead end's, with comparisons for numbers."""
    if any(isinstance(value, Fraction) for step in dead_end.inputs for value in step.values()):
        with prover.portion(0.2):
            facts = [*observations(prover, problem, dead_end, dead_end.members)]
            if all(step < dead_end.steps - 1 for step, _ in facts):
                facts.append((dead_end.steps - 1, TRUE))
            goal = all_of(starmap(at_step, facts))
            if not prover.possible(Conflict(problem, dead_end.members, goal).formulas()):
                return goal
    return dead_end.goal


def with_ranges(prover: Prover, problem: Problem, dead_end: DeadEnd) -> tuple[Observation, ...]:
    """Its situation. An input that meets an output has no comparison there, but may get a range."""
    own = [problem.conjuncts[index] for index in sorted(problem.fixed.union(dead_end.clash))]
    pins = {pin for step in pins_of(problem, dead_end.inputs) for pin in step}
    values = {pin for pin in pins.difference(subformulas(own)) if pin.op is Op.EQUAL}
    situation = list(dead_end.situation)
    samples = [it for it in situation if it[1] in values and it[1].args[1].op is Op.NUMBER]

    def blocks(facts: list[Observation]) -> bool:
        ending = at_step(dead_end.steps - 1, TRUE)
        return not prover.possible([*own, ending, *starmap(at_step, facts)])

    if samples and blocks(situation):
        situation = _widened([it for it in situation if it not in samples], samples, own, blocks)
    return tuple(sorted(situation, key=lambda fact: fact[0]))


def _widened(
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


def _is_plain_comparison(node: Formula) -> bool:
    """It speaks of some variables at one step, and of nothing else."""
    if node.op not in COMPARISONS:
        return False
    ops = {part.op for part in subformulas(node.args)}
    return Op.VARIABLE in ops and ops <= TERMS - {Op.PREV, Op.FUNCTION}
