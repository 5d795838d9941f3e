"""From a candidate to a dead end, by the engine that certifies every core."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Inputs
from ltlf_ls.analysis.dead_ends.groups import Group
from ltlf_ls.analysis.idioms import joined_by
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.logic.formula import TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.terms import number, symbol
from ltlf_ls.logic.trace import Trace, Value, values_at


def certified(
    prover: Prover, problem: Problem, group: Group, word: Trace
) -> DeadEnd | Trace | None:
    """Some of the group's members, and some of the inputs of `word`.

    A trace shows that the members can answer the word after all. None: the assumptions rule the
    word out.
    """
    given = [problem.conjuncts[index] for index in group.assumptions]
    suspects = {member: problem.conjuncts[member] for member in group.members}
    leaves = inputs_in([*suspects.values(), *given], problem)
    values = [
        (step, leaf, values_at(entries)[leaf.name] if leaf.domain else leaf.name in entries)
        for step, entries in enumerate(word)
        for leaf in leaves
    ]
    pins = {at: at_step(step, pinned(leaf, value)) for at, (step, leaf, value) in enumerate(values)}
    length = at_step(len(word) - 1, TRUE)
    answer = prover.solve([*given, length, *suspects.values(), *pins.values()])
    if not isinstance(answer, Unsatisfiable):
        return answer
    pins = {at: pin for at, pin in pins.items() if pin in answer.core}
    suspects = _needed(prover, suspects, [*given, length, *pins.values()], answer)
    if not suspects:
        return None
    # Fewer inputs only add traces, so the members stay minimal.
    needed = _needed(prover, pins, [*given, length, *suspects.values()], answer)
    inputs: Inputs = tuple({} for _ in word)
    for step, leaf, value in map(values.__getitem__, needed):
        inputs[step][leaf.name] = value
    goal = _goal(inputs, {leaf.name: leaf for leaf in leaves})
    given_fixed = bool(given) and prover.possible([goal, *suspects.values()])
    return DeadEnd(tuple(suspects), inputs, goal, given_fixed)


def inputs_in(formulas: Iterable[Formula], problem: Problem) -> list[Formula]:
    """The atoms and variables that the environment sets, in order of first use."""
    leaves = (node for node in subformulas(formulas) if node.op in (Op.ATOM, Op.VARIABLE))
    return [leaf for leaf in leaves if leaf.name in (problem.inputs or ())]


def pinned(leaf: Formula, value: bool | Value) -> Formula:
    """Says that an atom or a variable has that value."""
    if isinstance(value, bool):
        return leaf if value else make(Op.NOT, leaf)
    return make(Op.EQUAL, leaf, symbol(value) if isinstance(value, str) else number(value))


def _needed(
    prover: Prover, suspects: dict[int, Formula], given: list[Formula], refuted: Unsatisfiable
) -> dict[int, Formula]:
    """As `Prover.minimal`, without setting up a probe: these are mostly minimal already."""
    needed = {key: formula for key, formula in suspects.items() if formula in refuted.core}
    for key in reversed(suspects):
        if key in needed:
            rest = {other: formula for other, formula in needed.items() if other != key}
            if isinstance(answer := prover.solve([*given, *rest.values()]), Unsatisfiable):
                needed = {
                    other: formula for other, formula in rest.items() if formula in answer.core
                }
    return needed


def _goal(inputs: Inputs, leaves: Mapping[str, Formula]) -> Formula:
    return joined_by(
        Op.AND,
        [
            at_step(
                step, joined_by(Op.AND, [pinned(leaves[n], value) for n, value in values.items()])
            )
            for step, values in enumerate(inputs)
            if values or step == len(inputs) - 1
        ],
    )


def at_step(step: int, formula: Formula) -> Formula:
    """Counted from 0."""
    if not step:
        return formula
    return make(Op.NEXT, formula, bounds=(step, step) if step > 1 else None)
