"""Typed formulas as literals of the graph, and the facts that have been learnt about them."""

from __future__ import annotations

from collections.abc import Container, Iterable, Set
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import Graph
from ltlf_ls.engine.encoding.translate import Translator
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.engine.theory.abstraction import Abstraction, Values
from ltlf_ls.logic.basis import Reducer
from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, subformulas
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.logic.trace import Trace

if TYPE_CHECKING:
    from ltlf_ls.engine.theory.smt import Z3


class TypedGraph(Graph):
    """The abstraction's atoms have no name here, so they are neither shown nor activities."""

    def __init__(self, abstraction: Abstraction) -> None:
        super().__init__()
        self.abstract_names: dict[int, str] = {}
        self._abstraction = abstraction

    def atom(self, name: str) -> int:
        if not self._abstraction.owns(name):
            return super().atom(name)
        node = self.helper(name)
        self.abstract_names[node] = name
        return node


class Confirmed(NamedTuple):
    """A trace of the abstraction that real values fit."""

    witness: Witness
    values: Values | None
    """Of the variables whose atoms are tied."""


class Theory:
    def __init__(self) -> None:
        self.abstraction = Abstraction()
        self.graph = TypedGraph(self.abstraction)
        self.translator = Translator(self.graph)
        self.sources: dict[int, Formula] = {}
        """A formula for each literal that `literals` has given."""
        self._facts: dict[int, list[int]] = {}
        """Literals that hold on every trace with real values, and the atoms of each."""

    @cached_property
    def z3(self) -> Z3:
        from ltlf_ls.engine.theory.smt import Z3

        return Z3()

    def literals(self, formulas: Iterable[Formula], budget: Budget) -> list[int]:
        """For each formula, the literal that says its abstraction holds at the first step."""
        formulas = list(formulas)
        booleans = self.abstraction.abstract(formulas, budget)
        literals = [self.translator.translate(boolean, budget) for boolean in booleans]
        self.sources.update(zip(literals, formulas, strict=True))
        return literals

    def regardless(self, literals: Iterable[int], atoms: Set[int], budget: Budget) -> list[int]:
        """For each literal, one that holds only if it does, whatever the truth of `atoms`."""
        names = {self.graph.abstract_names[node] for node in atoms}
        careful = []
        for literal in literals:
            if literal in self.sources:
                [boolean] = self.abstraction.abstract([self.sources[literal]], budget)
                literal = self.translator.translate(regardless(boolean, names), budget)
            careful.append(literal)
        return careful

    def concrete(
        self, witness: Witness, values: Values | None, formulas: Iterable[Formula]
    ) -> Trace:
        """With the user's names, and a value for each variable of `formulas`."""
        names = self.graph.abstract_names
        own = [(names[node], steps) for node, steps in witness.atoms.items() if node in names]
        trace = tuple(
            step.union([name for name, steps in own if steps >> (witness.length - 1 - index) & 1])
            for index, step in enumerate(witness.trace(self.graph))
        )
        return self.abstraction.concrete(trace, formulas, values)

    def learn(self, fact: int) -> None:
        self._facts[fact] = self.graph.atoms(fact)

    def facts(self, nodes: Set[int]) -> list[int]:
        """Those that have no atom outside `nodes`."""
        return [fact for fact, atoms in self._facts.items() if all(map(nodes.__contains__, atoms))]


def regardless(formula: Formula, atoms: Container[str]) -> Formula:
    """Holds only where the Boolean `formula` does, whatever the truth of `atoms`.

    This does without atoms whose truth cannot be established, such as that of `sin(x) > 0`.
    """
    root = Reducer().reduce(desugar(formula))
    surely: dict[Formula, Formula] = {}
    possibly: dict[Formula, Formula] = {}
    for node in subformulas([root]):
        if node.op is Op.ATOM and node.name in atoms:
            surely[node], possibly[node] = FALSE, TRUE
        else:
            # Of the operators that are left, only `!` turns what is sure into what is possible.
            same, other = (possibly, surely) if node.op is Op.NOT else (surely, possibly)
            surely[node] = node.with_args([same[arg] for arg in node.args])
            possibly[node] = node.with_args([other[arg] for arg in node.args])
    return surely[root]
