"""A problem's conjuncts as a circuit takes them, where that loses nothing of their meaning."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.circuit import TooLargeError
from ltlf_ls.analysis.dead_ends.effort import Effort
from ltlf_ls.analysis.dead_ends.gates import all_of, any_of, hidden, negated
from ltlf_ls.analysis.dead_ends.groups import connected
from ltlf_ls.analysis.idioms import negation
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.engine.theory.abstraction import Abstraction
from ltlf_ls.logic.formula import Formula, Op, atom_names, make, subformulas
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.logic.terms import COMPARISONS, variables_in
from ltlf_ls.logic.trace import Trace

if TYPE_CHECKING:
    from ltlf_ls.analysis.dead_ends.regions import Regions

KnownRegions = dict[frozenset[Formula], "Regions"]
"""By their comparisons, for problems that have the same inputs."""

_PAST = {Op.YESTERDAY, Op.WEAK_YESTERDAY, Op.ONCE, Op.HISTORICALLY, Op.SINCE, Op.TRIGGERED}
_FUTURE = {Op.LAST, Op.NEXT, Op.WEAK_NEXT, Op.EVENTUALLY, Op.ALWAYS}
_FUTURE |= {Op.UNTIL, Op.WEAK_UNTIL, Op.RELEASE, Op.STRONG_RELEASE}


class Booleans:
    """The engine's abstraction is exact for sets and thresholds, and `Regions` for a bit more."""

    def __init__(self, problem: Problem, budget: Budget, known: KnownRegions | None = None) -> None:
        self._known = {} if known is None else known
        self._conjuncts: Sequence[Formula] = problem.conjuncts
        self._regions: list[Regions] = []
        self._abstraction = Abstraction(tuning.MAX_COUNTER_CASES)
        inputs = problem.inputs or frozenset()
        booleans = self._abstraction.abstract(self._conjuncts, budget)
        if not self._abstraction.is_exact(booleans):
            self._use_regions(inputs, budget)
            self._abstraction = Abstraction(tuning.MAX_COUNTER_CASES)
            booleans = self._abstraction.abstract(self._conjuncts, budget)
        self.formulas: dict[int, Formula] = {}
        """Of each conjunct that has a Boolean equivalent."""
        plain: dict[Formula, Formula] = {}
        for index, formula in enumerate(booleans):
            budget.check()
            if self._abstraction.is_exact([formula]):
                self.formulas[index] = _separated(desugar(formula, plain), index)
        self.variables = {
            name: variable
            for name in atom_names(self.formulas.values())
            for variable in self._abstraction.variables_of(name) or [name]
            if variable in inputs
        }
        """The input behind each atom that has just one."""
        self.inputs = {*self.variables, *[a.name for own in self._regions for a in own.inputs]}
        """The atoms that the environment sets."""

    def concrete(self, word: Trace, conjuncts: Iterable[int]) -> Trace:
        """`word`, which is over the atoms of those conjuncts, with the values of the inputs."""
        steps = self._abstraction.concrete(word, [self._conjuncts[index] for index in conjuncts])
        return tuple(step.union(*[found.values(step) for found in self._regions]) for step in steps)

    def _use_regions(self, inputs: frozenset[str], budget: Budget) -> None:
        """For each set of linked comparisons that needs them, and has few enough."""
        from ltlf_ls.analysis.dead_ends.regions import Regions  # Loads z3.

        cases = {node: _cases(node) for node in _comparisons(self._conjuncts)}
        conjuncts = _replaced(self._conjuncts, cases)
        conjuncts = _replaced(conjuncts, {node: _one_way(node) for node in _comparisons(conjuncts)})
        comparisons = _comparisons(conjuncts)
        links = {at: variables_in([comparison]) for at, comparison in enumerate(comparisons)}
        booleans: dict[Formula, Formula] = {}
        effort = Effort(tuning.REGION_SECONDS, budget)
        for part in connected(links):
            linked = [comparisons[at] for at in part]
            if all(map(_is_linear, subformulas(linked))) and not self._is_exact(linked, budget):
                with suppress(TooLargeError, Interrupted):
                    if (key := frozenset(linked)) not in self._known:
                        self._known[key] = Regions(
                            min(variables_in(linked)), linked, inputs, effort
                        )
                    self._regions.append(self._known[key])
                    booleans |= self._regions[-1].booleans
        self._conjuncts = _replaced(conjuncts, booleans)

    def _is_exact(self, formulas: list[Formula], budget: Budget) -> bool:
        return self._abstraction.is_exact(self._abstraction.abstract(formulas, budget))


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
            cases.append(([*conditions, holds], _replaced([case], {choice: term})[0]))
    return any_of(done)


def _one_way(comparison: Formula) -> Formula:
    """`a >= b` as `!(a < b)`, so that a comparison and its opposite count as one."""
    if comparison.op in (Op.AT_LEAST, Op.GREATER) and all(
        map(_is_linear, subformulas([comparison]))
    ):
        return negated(negation(comparison))
    return comparison


def _outer_choice(comparison: Formula) -> Formula | None:
    terms = list(comparison.args)
    for term in terms:
        if term.op is Op.IF:
            return term
        terms += [arg for arg in term.args if arg not in terms]
    return None


def _comparisons(formulas: Iterable[Formula]) -> list[Formula]:
    return [node for node in subformulas(formulas) if node.op in COMPARISONS]


def _is_linear(node: Formula) -> bool:
    """Of one operator: also that it is about numbers, and within a step."""
    if node.op in (Op.MULTIPLY, Op.DIVIDE):
        factors = node.args if node.op is Op.MULTIPLY else (node, *node.args[1:])
        return sum(bool(variables_in([factor])) for factor in factors) < 2
    is_set = node.op is Op.SYMBOL or (node.domain is not None and node.domain.kind == "set")
    return not is_set and node.op not in (Op.PREV, Op.IF, Op.FUNCTION)


def _replaced(roots: Sequence[Formula], changes: Mapping[Formula, Formula]) -> list[Formula]:
    new = dict(changes)
    for node in subformulas(roots, skip=changes):
        new[node] = node.with_args([new[arg] for arg in node.args])
    return [new[root] for root in roots]


def _separated(root: Formula, index: int) -> Formula:
    """With no future operator under a past one: a new output stands for each such operand."""
    new: dict[Formula, Formula] = {}
    future: set[Formula] = set()
    outputs: dict[Formula, Formula] = {}

    def output(operand: Formula) -> Formula:
        return outputs.setdefault(new[operand], hidden(f"output {index} {len(outputs)}"))

    for node in subformulas([root]):
        past = node.op in _PAST
        args = tuple([output(arg) if past and arg in future else new[arg] for arg in node.args])
        new[node] = node if args == node.args else node.with_args(args)
        if node.op in _FUTURE or not (past or future.isdisjoint(node.args)):
            future.add(node)
    ties = [make(Op.ALWAYS, make(Op.IFF, atom, operand)) for operand, atom in outputs.items()]
    return all_of([new[root], *ties])
