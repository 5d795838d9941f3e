"""A problem's conjuncts as Boolean formulas, and the way back from atoms to values.

The engine's abstraction is exact for sets, thresholds and small ranges, and `regions.py` for
linear arithmetic within a step. What is left is made harder for the system, so that its wins still
count: a comparison of inputs is *relaxed* to a free input, and outputs are *narrowed* to a grid.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import partial
from math import ceil, floor, gcd, lcm
from typing import TYPE_CHECKING

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.effort import remembered
from ltlf_ls.analysis.dead_ends.latches import hidden
from ltlf_ls.analysis.idioms import names_in, negation
from ltlf_ls.engine import stopwatch
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.engine.theory.abstraction import Abstraction
from ltlf_ls.logic.build import all_of, any_of, negated, replaced
from ltlf_ls.logic.formula import Domain, Formula, Op, make, subformulas
from ltlf_ls.logic.sets import connected
from ltlf_ls.logic.terms import COMPARISONS, number, symbol, value_of, variable, variables_in
from ltlf_ls.logic.trace import Trace

if TYPE_CHECKING:
    from ltlf_ls.analysis.dead_ends.regions import Regions

_FUTURE = {Op.LAST, Op.NEXT, Op.WEAK_NEXT, Op.EVENTUALLY, Op.ALWAYS, Op.TEMPLATE}
_FUTURE |= {Op.UNTIL, Op.WEAK_UNTIL, Op.RELEASE, Op.STRONG_RELEASE}


def booleans_of(problem: Problem, budget: Budget) -> Booleans:
    work = stopwatch.current().timed("numbers as Booleans", Booleans)
    return remembered(partial(work, problem, budget), Booleans, problem)


class Booleans:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.relaxed: dict[Formula, Formula] = {}
        """The free input that stands for each such comparison."""
        self.narrowed = False
        self.regions: list[Regions] = []
        self._inputs = problem.inputs or frozenset()
        self._names: dict[str, tuple[str, ...]] = {}
        self._abstraction = Abstraction(tuning.MAX_COUNTER_CASES)
        comparisons = self._simpler = comparisons_in(problem.conjuncts)
        if not self._is_exact(comparisons, budget):
            self._simpler = self._simplified(problem, comparisons, budget)
            self._abstraction = Abstraction(tuning.MAX_COUNTER_CASES)
        booleans = self._abstraction.abstract(self._simpler, budget)
        self._booleans = {
            comparison: boolean if self._abstraction.is_exact([boolean]) else comparison
            for comparison, boolean in zip(comparisons, booleans, strict=True)
        }
        formulas = enumerate(replaced(problem.conjuncts, self._booleans))
        self.formulas = {index: formula for index, formula in formulas if not formula.typed}
        """Of each conjunct that has one."""
        self.whole = len(self.formulas) == len(problem.conjuncts)
        self.exact = self.whole and not self.relaxed and not self.narrowed

    def of(self, formula: Formula) -> Formula:
        """For any formula that is made of the problem's atoms and comparisons."""
        return replaced([formula], self._booleans)[0]

    def names(self, atom: Formula) -> tuple[str, ...]:
        """The user's atom or variables behind an atom."""
        own = self._names.get(atom.name) or sorted(self._abstraction.variables_of(atom.name))
        return tuple(own) or (atom.name,)

    def is_input(self, atom: Formula) -> bool:
        return self._inputs.issuperset(self.names(atom))

    def meaning(self, atom: Formula) -> Formula | None:
        """A formula over the user's names that gives the atom a fitting value, if there is one."""
        if atom.name not in self._abstraction.thresholds:
            return None if atom.name in self._names else atom
        scale, threshold = self._abstraction.thresholds[atom.name]
        if scale.term.domain and (values := scale.term.domain.values):
            return make(Op.MEMBER, scale.term, *map(symbol, values[int(threshold.value) :]))
        return scale.comparison(threshold)

    def concrete(self, steps: Iterable[Collection[Formula]], budget: Budget) -> Trace:
        """From the atoms that are true at each step. For an output that is narrowed, its place."""
        trace = [frozenset([atom.name for atom in step]) for step in steps]
        different = tuple(dict.fromkeys(trace))
        values = self._abstraction.concrete(different, self._simpler)
        known = {
            step: own.difference(self._names).union(*[r.values(step, budget) for r in self.regions])
            for step, own in zip(different, values, strict=True)
        }
        return tuple([known[step] for step in trace])

    def _simplified(
        self, problem: Problem, comparisons: list[Formula], budget: Budget
    ) -> list[Formula]:
        from ltlf_ls.analysis.dead_ends.regions import regions_of  # Loads z3.

        formulas = replaced(comparisons, {node: _cases(node) for node in comparisons})
        formulas = replaced(formulas, {node: _one_way(node) for node in comparisons_in(formulas)})
        changes: dict[Formula, Formula] = {}
        for node in comparisons_in(formulas):
            names = tuple(names_in([node]))
            of_inputs = names and self._inputs.issuperset(names) and not looks_ahead(node)
            if of_inputs and not _is_linear(node) and not self._is_exact([node], budget):
                changes[node] = self.relaxed[node] = hidden(f"relaxed {len(changes)}")
                self._names[changes[node].name] = names
        left = comparisons_in(replaced(formulas, changes))
        assumed = variables_in([problem.conjuncts[index] for index in problem.fixed])
        for linked in connected({node: variables_in([node]) for node in left}):
            if self._is_exact(linked, budget):
                continue
            if all(map(_is_linear, linked)):
                if regions := regions_of(linked, self._inputs, budget):
                    self.regions.append(regions)
                    self._names |= regions.names
                    changes |= regions.booleans
                continue
            narrow = replaced(linked, _grids(linked, {*self._inputs, *assumed}))
            if self._is_exact(narrow, budget):
                self.narrowed = True
                changes |= zip(linked, narrow, strict=True)
        return replaced(formulas, changes)

    def _is_exact(self, formulas: Iterable[Formula], budget: Budget) -> bool:
        return self._abstraction.is_exact(self._abstraction.abstract(formulas, budget))


def comparisons_in(formulas: Iterable[Formula]) -> list[Formula]:
    return [node for node in subformulas(formulas) if node.op in COMPARISONS]


def looks_ahead(formula: Formula) -> bool:
    return any(node.op in _FUTURE for node in subformulas([formula]))


def _grids(comparisons: Sequence[Formula], others: Collection[str]) -> dict[Formula, Formula]:
    """Each number but the `others` as a multiple of a step that all the constants are on."""
    nodes = list(subformulas(comparisons))
    numbers = [Fraction(0), *[value_of(node) for node in nodes if node.op is Op.NUMBER]]
    common = Fraction(gcd(*[n.numerator for n in numbers]), lcm(*[n.denominator for n in numbers]))
    grids = {}
    for node in nodes:
        if node.domain and node.domain.kind != "set" and node.name not in others:
            # A real number can also lie between two constants.
            step = (
                (common or 1) / Fraction(2) if node.domain.kind == "real" else common.numerator or 1
            )
            low, high = min(numbers) - step, max(numbers) + step
            low = low if node.domain.low is None else max(low, Fraction(node.domain.low))
            high = high if node.domain.high is None else min(high, Fraction(node.domain.high))
            places = Domain("int", ceil(low / step), floor(high / step))
            if ceil(low / step) <= floor(high / step):
                grids[node] = make(Op.MULTIPLY, number(step), variable(node.name, places))
    return grids


def _cases(comparison: Formula) -> Formula:
    """With each `if` taken out of it, unless it has many or a `prev`."""
    nodes = list(subformulas([comparison]))
    count = sum(node.op is Op.IF for node in nodes)
    if not 0 < count <= tuning.MAX_IFS or any(node.op is Op.PREV for node in nodes):
        return comparison
    done = []
    cases: list[tuple[list[Formula], Formula]] = [([], comparison)]
    for conditions, case in cases:
        choice = _outer_choice(case)
        if choice is None:
            done.append(all_of([*conditions, case]))
            continue
        condition, then, otherwise = choice.args
        for holds, term in ((condition, then), (negated(condition), otherwise)):
            cases.append(([*conditions, holds], replaced([case], {choice: term})[0]))
    return any_of(done)


def _one_way(comparison: Formula) -> Formula:
    """`a >= b` as `!(a < b)`, so that a comparison and its opposite count as one."""
    opposite = comparison.op in (Op.AT_LEAST, Op.GREATER) and _is_linear(comparison)
    return negated(negation(comparison)) if opposite else comparison


def _outer_choice(comparison: Formula) -> Formula | None:
    terms = list(comparison.args)
    for term in terms:
        if term.op is Op.IF:
            return term
        terms += [arg for arg in term.args if arg not in terms]
    return None


def _is_linear(comparison: Formula) -> bool:
    """Also that it is about numbers, and within a step."""
    for node in subformulas([comparison]):
        if node.op in (Op.MULTIPLY, Op.DIVIDE):
            factors = node.args if node.op is Op.MULTIPLY else (node, *node.args[1:])
            if sum(bool(variables_in([factor])) for factor in factors) > 1:
                return False
        is_set = node.op is Op.SYMBOL or (node.domain is not None and node.domain.kind == "set")
        if is_set or node.op in (Op.PREV, Op.IF, Op.FUNCTION):
            return False
    return True
