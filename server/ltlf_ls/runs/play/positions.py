"""A run so far, and what the rules ask of the step that follows it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.analysis.traces import pinned
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.build import all_of, replaced
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, atom, make, subformulas
from ltlf_ls.logic.step_sets import StepSets
from ltlf_ls.logic.terms import COMPARISONS, TERMS, number, symbol, variable
from ltlf_ls.logic.trace import Trace, Value
from ltlf_ls.runs.play.facts import Values
from ltlf_ls.runs.residuals import residual
from ltlf_ls.runs.traces import Domains, as_step

_STATIC = TERMS | COMPARISONS | {Op.ATOM, Op.TRUE, Op.FALSE, Op.NOT, Op.AND, Op.OR, Op.IMPLIES}


@dataclass(frozen=True, eq=False)
class Position:
    """The steps that have been played."""

    before: Position | None
    values: Values
    """Of the last step."""
    length: int
    truths: Sequence[int]
    """For each of `Board.tests`, the steps at which it holds."""

    def steps(self) -> list[Values]:
        found, position = [], self
        while position.before is not None:
            found.append(position.values)
            position = position.before
        return found[::-1]


class Frame(NamedTuple):
    """Formulas whose traces are the ways to go on from a position, with some values known."""

    rules: Mapping[int, Formula]
    given: tuple[Formula, ...]
    """They hold whichever rules are taken."""
    step: int
    """Where in those traces the step in question is."""

    def now(self, formula: Formula) -> Formula:
        return later(formula, self.step)


def later(formula: Formula, steps: int) -> Formula:
    return make(Op.NEXT, formula, bounds=(steps, steps)) if steps else formula


class Board:
    """One problem. Where it can, it asks about residuals, which do not grow with a run."""

    def __init__(self, problem: Problem, domains: Domains) -> None:
        self.problem = problem
        self.domains = domains
        self.inputs = [name for name in domains if name in (problem.inputs or ())]
        self.outputs = [name for name in domains if name not in (problem.inputs or ())]
        self.leaves = {n: variable(n, of) if of else atom(n) for n, of in domains.items()}
        nodes = list(subformulas(problem.conjuncts))
        tests = [node for node in nodes if node.op is Op.ATOM or node.op in COMPARISONS]
        self.tests = {test: frozenset(names_in([test])) for test in tests if _is_local(test)}
        """The atoms and comparisons that a step and the one before it settle, with their names."""
        self._local = len(self.tests) == len(tests) and all(
            node.op is not Op.CONDITIONED for node in nodes
        )
        self._memories = [node for node in nodes if node.op is Op.PREV]
        self.start = Position(None, {}, 0, [0] * len(self.tests))

    def pin(self, name: str, value: bool | Value) -> Formula:
        return pinned(self.leaves[name], value)

    def pins(self, values: Values) -> Formula:
        return all_of([self.pin(name, value) for name, value in values.items()])

    def is_about_outputs(self, formula: Formula) -> bool:
        """Whether the outputs of one step settle it."""
        plain = all(it.op in _STATIC and it.op is not Op.PREV for it in subformulas([formula]))
        return plain and set(names_in([formula])).isdisjoint(self.inputs)

    def after(self, position: Position, values: Values) -> Position:
        """A name that `values` lacks is taken to have its default."""
        recent = [position.values, values] if position.length else [values]
        where = Evaluator(self.trace(recent)).where
        known = zip(self.tests, position.truths, strict=True)
        truths = [steps << 1 | where(test) & 1 for test, steps in known]
        return Position(position, values, position.length + 1, truths)

    def trace(self, steps: Sequence[Values]) -> Trace:
        return tuple([as_step(dict(values), self.domains) for values in steps])

    def judged(self, position: Position, ongoing: bool) -> StepSets | None:
        """Where formulas hold. None if the run is ongoing and `tests` do not cover the rules."""
        if not self._local:
            return None if ongoing else Evaluator(self.trace(position.steps()))
        run = StepSets(position.length, ongoing=ongoing)
        run.assume({test: (it, 0) for test, it in zip(self.tests, position.truths, strict=True)})
        return run

    def frame(self, position: Position, known: Values, members: Sequence[int]) -> Frame:
        """`known` are some values of the next step."""
        found = self._residuals(position, known, members) if self._local else None
        return found or self.whole([*position.steps(), known], members)

    def whole(self, steps: Sequence[Values], members: Sequence[int]) -> Frame:
        """The rules as they are, for traces that begin with these values."""
        rules = {member: self.problem.conjuncts[member] for member in members}
        return Frame(rules, (self.beginning(steps),), len(steps) - 1)

    def holding(self, formulas: Sequence[Formula], inputs: Values) -> list[Formula]:
        """As they are where these inputs always have these values. They no longer name them."""
        constants = {self.leaves[name]: _constant(value) for name, value in inputs.items()}
        where = Evaluator(self.trace([inputs] * 2)).where
        for test, names in self.tests.items():
            if names <= inputs.keys():
                constants[test] = _constant(bool(where(test) & 1))
        return replaced(formulas, constants)

    def beginning(self, steps: Sequence[Values]) -> Formula:
        rest = TRUE
        for values in reversed(steps):
            now = all_of([self.pins(values), rest])
            rest = make(Op.NEXT, now)
        return now

    def _residuals(self, position: Position, known: Values, members: Sequence[int]) -> Frame | None:
        constants = {self.leaves[name]: _constant(value) for name, value in known.items()}
        if position.length and self._memories:
            last = Evaluator(self.trace([position.values]))
            constants |= {it: _constant(last.value(it.args[0])) for it in self._memories}
        unsure = [test for test, names in self.tests.items() if not names <= known.keys()]
        unknown = dict(zip(unsure, replaced(unsure, constants), strict=True))
        run = StepSets(position.length + 1, ongoing=True)
        truths = zip(self.tests, self.after(position, known).truths, strict=True)
        run.assume({test: (it & ~1, 1) if test in unknown else (it, 0) for test, it in truths})
        rules = {}
        for member in members:
            if (rest := residual(self.problem.conjuncts[member], run, unknown)) is None:
                return None
            if rest is not TRUE:
                rules[member] = rest
        remembered = [name for name in names_in(self._memories) if name in known]
        return Frame(rules, tuple([self.pin(name, known[name]) for name in remembered]), 0)


def _constant(value: bool | Value) -> Formula:
    if isinstance(value, bool):
        return TRUE if value else FALSE
    return symbol(value) if isinstance(value, str) else number(value)


def _is_local(test: Formula) -> bool:
    """It has no unknown function, no temporal condition, and no `prev` inside another."""
    nodes = list(subformulas([test]))
    remembered = subformulas([arg for node in nodes if node.op is Op.PREV for arg in node.args])
    plain = all(node.op in _STATIC and node.op is not Op.FUNCTION for node in nodes)
    return plain and all(node.op is not Op.PREV for node in remembered)
