"""A problem's conjuncts as a circuit takes them, where that loses nothing of their meaning."""

from __future__ import annotations

from collections.abc import Iterable

from ltlf_ls.analysis.dead_ends.gates import all_of, hidden
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.engine.theory.abstraction import Abstraction
from ltlf_ls.logic.formula import Formula, Op, atom_names, make, subformulas
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.logic.trace import Trace

_PAST = {Op.YESTERDAY, Op.WEAK_YESTERDAY, Op.ONCE, Op.HISTORICALLY, Op.SINCE, Op.TRIGGERED}
_FUTURE = {Op.LAST, Op.NEXT, Op.WEAK_NEXT, Op.EVENTUALLY, Op.ALWAYS}
_FUTURE |= {Op.UNTIL, Op.WEAK_UNTIL, Op.RELEASE, Op.STRONG_RELEASE}


class Booleans:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.formulas: dict[int, Formula] = {}
        """Of each conjunct that has a Boolean equivalent."""
        self._conjuncts = problem.conjuncts
        self._abstraction = abstraction = Abstraction()
        plain: dict[Formula, Formula] = {}
        for index, formula in enumerate(abstraction.abstract(self._conjuncts, budget)):
            budget.check()
            if abstraction.is_exact([formula]):
                self.formulas[index] = _separated(desugar(formula, plain), index)
        inputs = problem.inputs or frozenset()
        self.inputs = {
            name
            for name in atom_names(self.formulas.values())
            if inputs.issuperset(abstraction.variables_of(name) or [name])
        }
        """The atoms that the environment sets."""

    def concrete(self, word: Trace, conjuncts: Iterable[int]) -> Trace:
        """`word`, which is over the atoms of those conjuncts, with the user's names and values."""
        return self._abstraction.concrete(word, [self._conjuncts[index] for index in conjuncts])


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
