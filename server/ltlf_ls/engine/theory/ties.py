"""Which atoms arithmetic ties together, and what they mean."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from operator import mul
from typing import cast

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import AND, ATOM
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.engine.theory.linear import Number, plain
from ltlf_ls.engine.theory.scales import Scale, Threshold
from ltlf_ls.engine.theory.theory import Theory
from ltlf_ls.engine.theory.unrolling import Numbers
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Formula, Op, make, subformulas
from ltlf_ls.logic.sets import connected
from ltlf_ls.logic.terms import number
from ltlf_ls.logic.trace import Assignment, Trace, Value


class Ties:
    """In one cone, the atoms of the compound terms and of their variables are *tied*.

    They fall into groups that share no variable and no function.
    """

    def __init__(self, theory: Theory, cone: Sequence[int]) -> None:
        self._graph = graph = theory.graph
        self._abstraction = theory.abstraction
        self._translate = theory.translator.translate
        self._meanings: dict[int, Formula] = {}
        self._reach: dict[Formula, int] = {}
        atoms: defaultdict[Scale, dict[int, Threshold]] = defaultdict(dict)
        for node in cone:
            if meaning := theory.abstraction.thresholds.get(graph.abstract_names.get(node, "")):
                atoms[meaning[0]][node] = meaning[1]
        self.variables: dict[Formula, int] = {}
        """The group of each tied variable."""
        self.calling: set[int] = set()
        """The groups that call an unknown function."""
        self.scales = self._group(atoms)
        """The group of each tied scale."""
        self.atoms = {scale: atoms[scale] for scale in self.scales}
        self.local = {node: self.scales[scale] for scale in self.scales for node in atoms[scale]}
        """The nodes that are Boolean combinations of one group's atoms, and that group."""
        self.above = set(self.local)
        """The nodes with a tied atom under them."""
        self.survey(cone if self.scales else ())

    def survey(self, cone: Iterable[int]) -> None:
        """Enter these nodes in `local` and `above`."""
        for node in cone:
            args = [abs(arg) for arg in self._graph.args[node]]
            if not self.above.isdisjoint(args):
                self.above.add(node)
                groups = set(map(self.local.get, args))
                if self._graph.kinds[node] == AND and len(groups) == 1 and None not in groups:
                    self.local[node] = self.local[args[0]]

    def sharpen(self, variable: Formula, values: Iterable[Fraction], budget: Budget) -> None:
        """Give a tied variable thresholds at these values, so that facts can speak of them."""
        scale, names = self._abstraction.scale(variable), self._graph.abstract_names
        thresholds = [Threshold(value, strict) for value in values for strict in (False, True)]
        scale.add(thresholds)
        self.scales[scale] = self.variables[variable]
        atoms = self.atoms.setdefault(scale, {})
        literals = [self._translate(scale.passes(threshold), budget) for threshold in thresholds]
        for node in self._graph.cone(literals):
            if node in names:
                atoms[node] = self._abstraction.thresholds[names[node]][1]

    def meaning(self, literal: int) -> Formula:
        """Of a local node or its negation, in comparisons."""
        graph, meanings = self._graph, self._meanings
        for node in graph.cone([literal], skip=meanings):
            if graph.kinds[node] == ATOM:
                scale, threshold = self._abstraction.thresholds[graph.abstract_names[node]]
                meanings[node] = scale.comparison(threshold)
            else:
                meanings[node] = make(Op.AND, *[meanings[arg] for arg in graph.args[node]])
            meanings[-node] = make(Op.NOT, meanings[node])
        return meanings[literal]

    def reach(self, formula: Formula) -> int:
        """How many steps back it looks."""
        reach = self._reach
        for node in subformulas([formula], skip=reach):
            reach[node] = max(map(reach.__getitem__, node.args), default=0) + (node.op is Op.PREV)
        return reach[formula]

    def truthful(
        self, witness: Witness, values: Mapping[str, Sequence[Value]], numbers: Numbers
    ) -> Witness:
        """`witness`, with each tied atom as the values make it, and the functions in `numbers`."""
        steps_of = range(witness.length)
        trace = (
            frozenset([Assignment(name, values[name][i]) for name in values]) for i in steps_of
        )
        evaluator = _WithFunctions(tuple(trace), numbers)

        @cache
        def column(part: Formula) -> list[Number]:
            return [plain(cast(Fraction, evaluator.value(part, step))) for step in steps_of]

        atoms = dict(witness.atoms.items())
        for scale, thresholds in self.atoms.items():
            factors = self._abstraction.factors(scale)
            rows = zip(*map(column, factors), strict=True)
            heights = [sum(map(mul, factors.values(), row)) for row in rows]
            for node, threshold in thresholds.items():
                steps = 0
                for height in heights:
                    steps = steps << 1 | threshold.passed_by(height)
                atoms[node] = steps
        return Witness(witness.length, atoms)

    def _group(self, scales: Iterable[Scale]) -> dict[Scale, int]:
        links = {scale: _links(scale.term) for scale in scales}
        # The terms with no link, such as `prev(1, 0)`, form one group.
        compound = {s: links[s] or [""] for s in links if s.term.op is not Op.VARIABLE}
        groups = {}
        for group, linked in enumerate(connected(compound)):
            for scale in linked:
                groups[scale] = group
                for link in links[scale]:
                    if isinstance(link, str):
                        self.calling.add(group)
                    else:
                        self.variables[link] = group
        groups |= {s: self.variables[s.term] for s in links if s.term in self.variables}
        return {scale: groups[scale] for scale in links if scale in groups}


def _links(term: Formula) -> list[Formula | str]:
    """Its variables, and the names of its functions."""
    nodes = subformulas([term])
    return [it if it.domain else it.name for it in nodes if it.op in (Op.VARIABLE, Op.FUNCTION)]


class _WithFunctions(Evaluator):
    """A function has the values that z3 chose for it, and is 0 elsewhere."""

    def __init__(self, trace: Trace, numbers: Numbers) -> None:
        super().__init__(trace)
        self._numbers = numbers

    def _term(self, node: Formula) -> Sequence[Value | None]:
        if node.op is not Op.FUNCTION:
            return super()._term(node)
        columns = cast(list[list[Fraction]], [self._values[arg] for arg in node.args])
        calls = [node.with_args(number(it[at]) for it in columns) for at in range(len(self._trace))]
        return [self._numbers.get((call, 0), Fraction(0)) for call in calls]
