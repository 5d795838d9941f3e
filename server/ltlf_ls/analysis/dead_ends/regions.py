"""Linear arithmetic within one step, made Boolean with no loss. Importing this loads z3.

Two values of the inputs are in one region if they agree on every comparison among inputs, and
leave the outputs the same ways to make the other comparisons true or false. The environment then
only picks a region, and the system one of those ways. From Rodríguez and Sánchez, "Boolean
Abstractions for Realizability Modulo Theories" (2023).
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from functools import reduce
from itertools import compress

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.effort import remembered
from ltlf_ls.analysis.dead_ends.latches import TooLargeError, hidden
from ltlf_ls.analysis.traces import pinned
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.theory.linear import Sums
from ltlf_ls.engine.theory.smt import Z3
from ltlf_ls.engine.theory.smt_text import Model, Unknowns
from ltlf_ls.engine.theory.unrolling import At, Unrolling
from ltlf_ls.logic.build import all_of, any_of, negated
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Formula, Op, make, subformulas
from ltlf_ls.logic.sets import connected
from ltlf_ls.logic.terms import INT, number, variable, variables_in
from ltlf_ls.logic.trace import Assignment, Step

Truths = tuple[bool, ...]

_SECONDS = tuning.REGION_SECONDS


def regions_of(
    comparisons: tuple[Formula, ...], inputs: frozenset[str], budget: Budget
) -> Regions | None:
    """None if there are too many, or z3 cannot work them out."""
    inputs = inputs.intersection(variables_in(comparisons))

    def work() -> Regions | None:
        try:
            return Regions(comparisons, inputs, budget)
        except TooLargeError:
            return None

    return remembered(work, Regions, comparisons, inputs)


class Regions:
    """Of comparisons that are linked by their variables, and have no `prev` or `if`."""

    def __init__(
        self, comparisons: Sequence[Formula], inputs: Container[str], budget: Budget
    ) -> None:
        self.booleans: dict[Formula, Formula] = {}
        """For each comparison."""
        self.names: dict[str, tuple[str, ...]] = {}
        """The variables behind each atom: inputs for a region, and outputs for a way."""
        self.inputs = [leaf for leaf in _variables(comparisons) if leaf.name in inputs]
        outputs = {c: [v for v in _variables([c]) if v.name not in inputs] for c in comparisons}
        plain = [comparison for comparison in comparisons if not outputs[comparison]]
        blocks = connected({comparison: own for comparison, own in outputs.items() if own})
        queries = _Queries(self.inputs, budget)
        ways = [queries.ways([queries.rounded(c, inputs) for c in block]) for block in blocks]

        tests = [queries.text(comparison, queries.chosen) for comparison in plain]
        regions = queries.cases(tests + [allowed for block in ways for allowed in block.values()])
        self._samples = [queries.values(self.inputs, model) for model in regions.values()]
        self._answers: dict[tuple[int, Formula], list[Assignment]] = {}
        self._bits, guards = self._numbered(self.inputs, len(regions))
        columns = iter(zip(*regions, strict=True))
        for comparison in plain:
            self.booleans[comparison] = any_of(compress(guards, next(columns)))
        for block, own in zip(blocks, ways, strict=True):
            _, picks = self._numbered([v for c in block for v in outputs[c]], len(own))
            self._encode(picks, block, {way: next(columns) for way in own}, guards)

    def values(self, step: Step, budget: Budget) -> list[Assignment]:
        """Of all its variables, in the region and the ways that the atoms of `step` pick."""
        region = sum(1 << at for at, atom in enumerate(self._bits) if atom.name in step)
        region = min(region, len(self._samples) - 1)
        holds = Evaluator((step,)).holds
        way = all_of([c if holds(own) else negated(c) for c, own in self.booleans.items()])
        if (region, way) not in self._answers:
            leaves, sample = _variables([*self.booleans]), self._samples[region]
            pins = [pinned(leaf, own.value) for leaf, own in zip(self.inputs, sample, strict=True)]
            queries = _Queries(leaves, budget)
            self._answers[region, way] = queries.values(leaves, queries.model([way, *pins]))
        return self._answers[region, way]

    def _numbered(self, leaves: list[Formula], count: int) -> tuple[list[Formula], list[Formula]]:
        """Atoms that spell a number, and when it is each of `count`. The last takes any larger."""
        names = tuple(dict.fromkeys(leaf.name for leaf in leaves))
        bits = [hidden(f"{names[0]} bit {at}") for at in range((count - 1).bit_length())]
        self.names |= {bit.name: names for bit in bits}
        guards = [
            all_of([bit if value >> at & 1 else negated(bit) for at, bit in enumerate(bits)])
            for value in range(count - 1)
        ]
        return bits, [*guards, negated(any_of(guards))]

    def _encode(
        self,
        picks: list[Formula],
        block: Sequence[Formula],
        open_in: dict[Truths, Truths],
        regions: list[Formula],
    ) -> None:
        """A way that a region does not leave open stands for the first one that it does."""
        taken = {
            way: all_of([pick, any_of(compress(regions, where))])
            for pick, (way, where) in zip(picks, open_in.items(), strict=True)
        }
        closed = negated(any_of(taken.values()))
        first = [next(compress(open_in, column)) for column in zip(*open_in.values(), strict=True)]
        for at, comparison in enumerate(block):
            anyway = all_of([closed, any_of(compress(regions, [way[at] for way in first]))])
            self.booleans[comparison] = any_of([*[taken[way] for way in taken if way[at]], anyway])


class _Queries:
    """What z3 is asked about one step, at which the `given` variables are free."""

    def __init__(self, given: list[Formula], budget: Budget) -> None:
        self.chosen = Unknowns()
        self._given: dict[At, str] = {(leaf, 0): self.chosen.of(leaf) for leaf in given}
        self._floors: list[Formula] = []
        """What holds of the variables that `rounded` made."""
        self._budget = budget
        self._z3 = Z3()

    def rounded(self, comparison: Formula, inputs: Container[str]) -> Formula:
        """z3 cannot eliminate a whole output that meets a real input. So such a comparison is
        restated with two new whole inputs: its real side, rounded down and rounded up."""
        sums = Sums()
        for node in subformulas(comparison.args):
            sums.add(node)
        term, value, flipped = sums.difference(*comparison.args[:2])
        whole, real = [], [number(value)]
        for part, factor in sums.factors[term].items() if term else ():
            if all(name in inputs for name in variables_in([part])):
                real.append(make(Op.MULTIPLY, number(-factor), part))
            elif part.domain and part.domain.kind == "int":
                whole.append(make(Op.MULTIPLY, number(factor), part))
            else:
                return comparison
        is_real = any(domain.kind == "real" for domain in variables_in(real).values())
        if not (whole and is_real and len(comparison.args) == 2):
            return comparison
        left, right = (reduce(lambda a, b: make(Op.ADD, a, b), side) for side in (whole, real))
        down, up = (variable(f"\n{way} {len(self._floors)}", INT) for way in ("down", "up"))
        self._given |= {(leaf, 0): self.chosen.of(leaf) for leaf in (down, up)}
        for low, high in ((down, right), (right, up)):
            gap = make(Op.SUBTRACT, high, low)
            self._floors += make(Op.AT_LEAST, gap, number(0)), make(Op.LESS, gap, number(1))
        at_most, at_least = make(Op.AT_MOST, left, down), make(Op.AT_LEAST, left, up)
        if flipped:
            at_most, at_least = at_least, at_most
        return {
            Op.AT_MOST: at_most,
            Op.LESS: negated(at_least),
            Op.UNEQUAL: negated(all_of([at_most, at_least])),
        }.get(comparison.op, all_of([at_most, at_least]))

    def ways(self, block: list[Formula]) -> dict[Truths, str]:
        """Each way in which these comparisons can hold, and the inputs that leave it open."""
        inputs, answers = self.chosen.declarations(), Unknowns(self.chosen)
        unrolling = Unrolling(answers, self._given, 1, 1)
        texts = [unrolling.holds(comparison, self._budget) for comparison in block]
        ways = {}
        for way in self.cases(list(map(unrolling.bound, texts)), answers.declarations()):
            literals = [c if true else negated(c) for c, true in zip(block, way, strict=True)]
            inner = Unknowns(self.chosen)
            claim = inner.there_are(self.text(all_of(literals), inner))
            if not (open_in := self._z3.eliminated(inputs, claim, self._budget, _SECONDS)):
                raise TooLargeError
            ways[way] = open_in
        return ways

    def text(self, formula: Formula, answers: Unknowns) -> str:
        unrolling = Unrolling(answers, self._given, 1, 1)
        return unrolling.bound(unrolling.holds(formula, self._budget))

    def cases(self, tests: list[str], outputs: str = "") -> dict[Truths, Model]:
        known = self.chosen.query(self.text(all_of(self._floors), self.chosen)) + outputs
        cases = self._z3.cases(known, tests, tuning.MAX_REGIONS, self._budget, _SECONDS)
        if cases is None:
            raise TooLargeError
        return cases

    def model(self, formulas: list[Formula]) -> Model:
        query = self.chosen.query(self.text(all_of(formulas), self.chosen))
        if not isinstance(model := self._z3.solve(query, self._budget, _SECONDS), dict):
            raise Interrupted("arithmetic")
        return model

    def values(self, leaves: list[Formula], model: Model) -> list[Assignment]:
        return [
            Assignment(leaf.name, self.chosen.value(leaf, self._given[leaf, 0], model))
            for leaf in leaves
        ]


def _variables(formulas: Sequence[Formula]) -> list[Formula]:
    return [node for node in subformulas(formulas) if node.op is Op.VARIABLE]
