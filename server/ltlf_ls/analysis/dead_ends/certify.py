"""From a candidate to a dead end, by the engine that certifies every core."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from math import inf

from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Inputs
from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.traces import pinned
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.formula import TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.sets import minimal, minimal_core
from ltlf_ls.logic.terms import default_value
from ltlf_ls.logic.trace import Step, Trace, Value, values_at

_LONG_STRETCH = 8
"""From this many steps with the same inputs, a goal states them as one window."""


def new_prover(budget: Budget) -> Prover:
    """A solver that holds a large problem is slow on small ones."""
    return Prover(Engine(), False, budget, inf)


def certified(
    problem: Problem,
    members: Members,
    word: Trace,
    allowed: Callable[[Members, Trace], bool],
    budget: Budget,
) -> DeadEnd | Trace | None:
    """Some of the members, and those inputs of `word` that matter. All are in the clash.

    A trace shows that the members can answer the word after all. None: the assumptions rule the
    word out, or may. If they speak of outputs, only `allowed` can tell.
    """
    prover, conjuncts = new_prover(budget), problem.conjuncts
    given = [conjuncts[index] for index in sorted(problem.fixed)]
    reacts = len(inputs_in(given, problem)) < len(leaves_in(given))
    leaves = inputs_in([*[conjuncts[member] for member in members], *given], problem)
    inputs = tuple({leaf.name: value_at(leaf, step) for leaf in leaves} for step in word)

    def solve(members: Iterable[int], inputs: Inputs) -> Trace | Unsatisfiable:
        own = [conjuncts[member] for member in members]
        return prover.solve([*given, *own, chained(pins_of(problem, inputs))])

    def core_of(members: list[int]) -> list[int] | None:
        if not isinstance(answer := solve(members, inputs), Unsatisfiable):
            return None
        if reacts:
            return members if allowed(tuple(members), word) else None
        return [member for member in members if conjuncts[member] in answer.core]

    if not isinstance(answer := solve(members, inputs), Unsatisfiable):
        return answer
    if not (core := core_of(list(members))) or not (core := minimal_core(core, core_of)):
        return None
    run = solve(core[:-1], inputs)
    # Fewer inputs only add traces, so the members stay minimal.
    inputs = fewest(inputs, lambda fewer: isinstance(solve(core, fewer), Unsatisfiable))
    pins = pins_of(problem, inputs)
    return DeadEnd(
        tuple(core),
        inputs,
        goal_of(pins),
        given_fixed=bool(given) and prover.possible([*[conjuncts[m] for m in core], chained(pins)]),
        clash=tuple(core),
        situation=tuple([(step, pin) for step, own in enumerate(pins) for pin in own]),
        run=word if isinstance(run, Unsatisfiable) else run[: len(word)],
    )


def fewest(inputs: Inputs, blocks: Callable[[Inputs], bool]) -> Inputs:
    """A minimal part of the inputs that still blocks."""

    def only(kept: list[tuple[int, str]]) -> Inputs:
        fewer: Inputs = tuple({} for _ in inputs)
        for step, name in kept:
            fewer[step][name] = inputs[step][name]
        return fewer

    every = [(step, name) for step, values in enumerate(inputs) for name in values]
    return only(minimal(every, lambda kept: blocks(only(kept))))


def leaves_in(formulas: Iterable[Formula]) -> list[Formula]:
    """The atoms and variables, in order of first use."""
    return [node for node in subformulas(formulas) if node.op in (Op.ATOM, Op.VARIABLE)]


def inputs_in(formulas: Iterable[Formula], problem: Problem) -> list[Formula]:
    return [leaf for leaf in leaves_in(formulas) if leaf.name in (problem.inputs or ())]


def value_at(leaf: Formula, step: Step) -> bool | Value:
    return (
        values_at(step).get(leaf.name, default_value(leaf.domain))
        if leaf.domain
        else leaf.name in step
    )


def pins_of(problem: Problem, inputs: Inputs) -> list[list[Formula]]:
    """What the inputs say of each step."""
    leaves = {leaf.name: leaf for leaf in leaves_in(problem.conjuncts)}
    return [[pinned(leaves[name], value) for name, value in step.items()] for step in inputs]


def at_step(step: int, formula: Formula) -> Formula:
    """Counted from 0."""
    if not step:
        return formula
    return make(Op.NEXT, formula, bounds=(step, step) if step > 1 else None)


def goal_of(pins: Sequence[Sequence[Formula]]) -> Formula:
    """Holds on the traces that have that many steps, and at each its pins."""
    parts, first, last = [], 0, len(pins) - 1
    for own, stretch in groupby(pins):
        steps, formula = range(first, first := first + len(list(stretch))), joined_by(Op.AND, own)
        if own and len(steps) >= _LONG_STRETCH:
            parts.append(make(Op.ALWAYS, formula, bounds=(steps[0], steps[-1])))
        elif own:
            parts += [at_step(step, formula) for step in steps]
    if not pins[last] or len(steps) >= _LONG_STRETCH:
        parts.append(at_step(last, TRUE))
    return joined_by(Op.AND, parts)


def chained(pins: Sequence[Sequence[Formula]]) -> Formula:
    """The same as `a & X(b & X c)`, which the engine decides far sooner."""
    chain = joined_by(Op.AND, pins[-1])
    for own in reversed(pins[:-1]):
        chain = make(Op.AND, *own, make(Op.NEXT, chain)) if own else make(Op.NEXT, chain)
    return chain
