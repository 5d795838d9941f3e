"""Linear arithmetic within one step, made Boolean with no loss. Importing this loads z3.

Two values of the inputs are in one region if they agree on every comparison among inputs, and
leave the outputs the same ways to make the other comparisons true or false. The environment then
only picks a region, and the system one of those ways. From Rodríguez and Sánchez, "Boolean
Abstractions for Realizability Modulo Theories" (2023).
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from itertools import compress

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.circuit import TooLargeError
from ltlf_ls.analysis.dead_ends.gates import all_of, any_of, hidden, negated
from ltlf_ls.analysis.dead_ends.groups import connected
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.theory.smt import Z3
from ltlf_ls.engine.theory.smt_text import Model, Unknowns
from ltlf_ls.engine.theory.unrolling import Unrolling
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.trace import Assignment, Step

Truths = tuple[bool, ...]

_SECONDS = tuning.REGION_SECONDS


class Regions:
    """Of comparisons that are linked by their variables, and have no `prev` or `if`.

    Raises `TooLargeError` if there are too many, or z3 cannot work them out.
    """

    def __init__(
        self, name: str, comparisons: Sequence[Formula], inputs: Container[str], budget: Budget
    ) -> None:
        self.booleans: dict[Formula, Formula] = {}
        """For each comparison."""
        self._budget = budget
        self._z3 = Z3()
        self._chosen = Unknowns()
        leaves = [node for node in _variables(comparisons) if node.name in inputs]
        self._given = {(leaf, 0): self._chosen.of(leaf) for leaf in leaves}
        outputs = {
            at: [leaf for leaf in _variables([comparison]) if leaf.name not in inputs]
            for at, comparison in enumerate(comparisons)
        }
        plain = [comparisons[at] for at in outputs if not outputs[at]]
        linked = connected({at: own for at, own in outputs.items() if own})
        blocks = [[comparisons[at] for at in block] for block in linked]
        ways = [self._ways(block) for block in blocks]

        tests = [self._text(comparison, self._chosen) for comparison in plain]
        tests += [allowed for block in ways for allowed in block.values()]
        regions = self._cases(tests, self._chosen.declarations())
        self._values = [self._assignments(model) for model in regions.values()]
        self.inputs, guards = _numbered(f"region {name}", len(regions))
        """The atoms by which the environment picks a region."""
        columns = iter(zip(*regions, strict=True))
        for comparison in plain:
            self.booleans[comparison] = any_of(compress(guards, next(columns)))
        for number, (block, own) in enumerate(zip(blocks, ways, strict=True)):
            open_in = {way: next(columns) for way in own}
            self._encode(f"way {name} {number}", block, open_in, guards)

    def values(self, step: Step) -> list[Assignment]:
        """Of the inputs, in the region that the atoms of `step` pick."""
        number = sum(1 << at for at, atom in enumerate(self.inputs) if atom.name in step)
        return self._values[min(number, len(self._values) - 1)]

    def _encode(
        self, name: str, block: list[Formula], open_in: dict[Truths, Truths], regions: list[Formula]
    ) -> None:
        """A way that a region does not leave open stands for the first one that it does."""
        _, picks = _numbered(name, len(open_in))
        taken = {
            way: all_of([pick, any_of(compress(regions, where))])
            for pick, (way, where) in zip(picks, open_in.items(), strict=True)
        }
        closed = negated(any_of(taken.values()))
        first = [next(compress(open_in, column)) for column in zip(*open_in.values(), strict=True)]
        for at, comparison in enumerate(block):
            anyway = all_of([closed, any_of(compress(regions, [way[at] for way in first]))])
            self.booleans[comparison] = any_of([*[taken[way] for way in taken if way[at]], anyway])

    def _ways(self, block: list[Formula]) -> dict[Truths, str]:
        """Each way in which these comparisons can hold, and the inputs that leave it open."""
        inputs, answers = self._chosen.declarations(), Unknowns(self._chosen)
        unrolling = Unrolling(answers, self._given, 1, 1)
        texts = [unrolling.holds(comparison, self._budget) for comparison in block]
        ways = {}
        for way in self._cases(list(map(unrolling.bound, texts)), inputs + answers.declarations()):
            literals = [c if true else negated(c) for c, true in zip(block, way, strict=True)]
            inner = Unknowns(self._chosen)
            claim = inner.there_are(self._text(all_of(literals), inner))
            if not (open_in := self._z3.eliminated(inputs, claim, self._budget, _SECONDS)):
                raise TooLargeError
            ways[way] = open_in
        return ways

    def _text(self, formula: Formula, answers: Unknowns) -> str:
        unrolling = Unrolling(answers, self._given, 1, 1)
        return unrolling.bound(unrolling.holds(formula, self._budget))

    def _cases(self, tests: list[str], declarations: str) -> dict[Truths, Model]:
        cases = self._z3.cases(declarations, tests, tuning.MAX_REGIONS, self._budget, _SECONDS)
        if cases is None:
            raise TooLargeError
        return cases

    def _assignments(self, model: Model) -> list[Assignment]:
        return [
            Assignment(leaf.name, self._chosen.value(leaf, term, model))
            for (leaf, _), term in self._given.items()
        ]


def _variables(formulas: Sequence[Formula]) -> list[Formula]:
    return [node for node in subformulas(formulas) if node.op is Op.VARIABLE]


def _numbered(name: str, count: int) -> tuple[list[Formula], list[Formula]]:
    """Atoms that spell a number, and when it is each of `count`. The last takes any larger too."""
    bits = [hidden(f"{name} {at}") for at in range((count - 1).bit_length())]
    guards = [
        all_of([bit if number >> at & 1 else negated(bit) for at, bit in enumerate(bits)])
        for number in range(count - 1)
    ]
    return bits, [*guards, negated(any_of(guards))]
