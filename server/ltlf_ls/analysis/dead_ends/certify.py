"""From a candidate to a dead end, by the engine that certifies every core."""

from __future__ import annotations

from collections.abc import Container, Iterable

from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Inputs
from ltlf_ls.analysis.dead_ends.groups import Group
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.formula import Formula, Op, make, subformulas
from ltlf_ls.logic.terms import number, symbol
from ltlf_ls.logic.trace import Step, Trace, Value, values_at

Pin = tuple[int, Formula]
"""A step, and an input whose value there is given."""


def certified(
    prover: Prover,
    problem: Problem,
    group: Group,
    word: Trace,
    needed: Container[tuple[int, str]] | None = None,
) -> DeadEnd | Trace | None:
    """Some of the group's members, and those inputs of `word` that are `needed`, if that is known.

    A trace shows that the members can answer the word after all. None: the assumptions rule the
    word out.
    """
    given = [problem.conjuncts[index] for index in group.assumptions]
    members = {member: problem.conjuncts[member] for member in group.members}
    leaves = inputs_in([*members.values(), *given], problem)
    pins = [(step, leaf) for step in range(len(word)) for leaf in leaves]
    if needed is not None:
        pins = [(step, leaf) for step, leaf in pins if (step, leaf.name) in needed]

    def solve(members: Iterable[Formula], pins: Iterable[Pin]) -> Trace | Unsatisfiable:
        return prover.solve([*given, *members, _chained(_steps(word, pins))])

    if not isinstance(answer := solve(members.values(), pins), Unsatisfiable):
        return answer
    for member in reversed(group.members):
        rest = {other: formula for other, formula in members.items() if other != member}
        if members[member] not in answer.core:
            members = rest
        elif isinstance(smaller := solve(rest.values(), pins), Unsatisfiable):
            members, answer = rest, smaller
    if not members:
        return None
    # Fewer inputs only add traces, so the members stay minimal.
    runs = [pins] if needed is None and pins else []
    while runs:
        run = runs.pop()
        fewer = [pin for pin in pins if pin not in run]
        if isinstance(solve(members.values(), fewer), Unsatisfiable):
            pins = fewer
        elif len(run) > 1:
            runs += run[: len(run) // 2], run[len(run) // 2 :]

    inputs: Inputs = tuple({} for _ in word)
    for step, leaf in pins:
        inputs[step][leaf.name] = _value(leaf, word[step])
    steps = _steps(word, pins)
    goal = [at_step(at, step) for at, step in enumerate(steps) if inputs[at] or at == len(word) - 1]
    given_fixed = bool(given) and prover.possible([*members.values(), _chained(steps)])
    return DeadEnd(tuple(members), inputs, joined_by(Op.AND, goal), given_fixed)


def inputs_in(formulas: Iterable[Formula], problem: Problem) -> list[Formula]:
    """The atoms and variables that the environment sets, in order of first use."""
    leaves = (node for node in subformulas(formulas) if node.op in (Op.ATOM, Op.VARIABLE))
    return [leaf for leaf in leaves if leaf.name in (problem.inputs or ())]


def pinned(leaf: Formula, value: bool | Value) -> Formula:
    """Says that an atom or a variable has that value."""
    if isinstance(value, bool):
        return leaf if value else make(Op.NOT, leaf)
    return make(Op.EQUAL, leaf, symbol(value) if isinstance(value, str) else number(value))


def at_step(step: int, formula: Formula) -> Formula:
    """Counted from 0."""
    if not step:
        return formula
    return make(Op.NEXT, formula, bounds=(step, step) if step > 1 else None)


def _value(leaf: Formula, step: Step) -> bool | Value:
    return values_at(step)[leaf.name] if leaf.domain else leaf.name in step


def _steps(word: Trace, pins: Iterable[Pin]) -> list[Formula]:
    """What the pins say of each step."""
    facts: list[list[Formula]] = [[] for _ in word]
    for step, leaf in pins:
        facts[step].append(pinned(leaf, _value(leaf, word[step])))
    return [joined_by(Op.AND, own) for own in facts]


def _chained(steps: list[Formula]) -> Formula:
    """As `a & X(b & X c)`, which the engine decides far sooner than `a & X b & X[2] c`."""
    chain = steps[-1]
    for step in reversed(steps[:-1]):
        chain = make(Op.AND, step, make(Op.NEXT, chain))
    return chain
