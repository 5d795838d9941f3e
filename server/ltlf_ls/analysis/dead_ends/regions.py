"""Linear arithmetic within one step, made Boolean with no loss. Importing this loads z3.

Two values of the inputs are in one region if they agree on every comparison among inputs, and
leave the outputs the same ways to make the other comparisons true or false. The environment then
only picks a region, and the system one of those ways. From Rodríguez and Sánchez, "Boolean
Abstractions for Realizability Modulo Theories" (2023).
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from itertools import compress
from typing import Any

import z3

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.circuit import TooLargeError
from ltlf_ls.analysis.dead_ends.gates import all_of, any_of, hidden, negated
from ltlf_ls.analysis.dead_ends.groups import connected
from ltlf_ls.analysis.dead_ends.unrolling import Unknowns, Unrolling, conjunction, values_in
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.theory.smt import check
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.trace import Assignment, Step

Truths = tuple[bool, ...]

_MILLISECONDS = int(1000 * tuning.REGION_SECONDS)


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
        self._context = z3.Context()
        self._chosen = Unknowns("e", {})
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

        tests = self._parse(plain, Unknowns("s", {}))
        tests += [allowed for block in ways for allowed in block.values()]
        regions = dict(self._cases(tests, self._chosen.declarations()))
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

    def _ways(self, block: list[Formula]) -> dict[Truths, Any]:
        """Each way in which these comparisons can hold, and the inputs that leave it open."""
        answers = Unknowns("s", {})
        tests = self._parse(block, answers)
        declarations = self._chosen.declarations() + answers.declarations()
        ways = {}
        for way, _ in self._cases(tests, declarations):
            inner = Unknowns("s", {})
            unrolling = Unrolling(inner, self._given, 1, 1)
            literals = [c if true else negated(c) for c, true in zip(block, way, strict=True)]
            body = conjunction([unrolling.holds(literal, self._budget) for literal in literals])
            claim = inner.there_are(unrolling.bound(body))
            ways[way] = self._eliminated(self._read(self._chosen.declarations(), [claim])[0])
        return ways

    def _eliminated(self, claim: Any) -> Any:
        """An equivalent with no quantifier. A wrong one would hide dead ends, so it is checked."""
        context = self._context
        # Each runs alone: chained to another tactic, "qe2" turns what is satisfiable into true.
        for name in ("qe2", "qe"):
            self._budget.check()
            try:
                found = z3.TryFor(name, _MILLISECONDS, context)(claim).as_expr()
                solver = z3.Then("simplify", "qsat", ctx=context).solver()
                solver.add(found != claim)
                if not z3.Probe("has-quantifiers", context)(found) and self._refutes(solver):
                    return found
            except z3.Z3Exception as error:
                if "memory" in str(error):
                    raise MemoryError from None
        raise TooLargeError

    def _refutes(self, solver: Any) -> bool:
        return bool(check(solver, [], self._budget, tuning.REGION_SECONDS) == z3.unsat)

    def _parse(self, comparisons: list[Formula], answers: Unknowns) -> list[Any]:
        unrolling = Unrolling(answers, self._given, 1, 1)
        texts = [unrolling.holds(comparison, self._budget) for comparison in comparisons]
        declarations = self._chosen.declarations() + answers.declarations()
        return self._read(declarations, list(map(unrolling.bound, texts)))

    def _read(self, declarations: str, claims: list[str]) -> list[Any]:
        text = declarations + "".join(f"(assert {claim})" for claim in claims)
        parsed = list(z3.parse_smt2_string(text, ctx=self._context))
        return parsed[len(parsed) - len(claims) :]

    def _cases(self, tests: list[Any], declarations: str) -> Iterator[tuple[Truths, Any]]:
        """Each way in which the tests can come out, with a model."""
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set(timeout=_MILLISECONDS)
        solver.from_string(declarations)
        for _ in range(tuning.MAX_REGIONS + 1):
            self._budget.check()
            if (answer := solver.check()) == z3.unsat:
                return
            if answer != z3.sat:
                if "memory" in solver.reason_unknown():
                    raise MemoryError
                break
            model = solver.model()
            results = [model.eval(test, model_completion=True) for test in tests]
            if not all(z3.is_true(result) or z3.is_false(result) for result in results):
                break
            yield tuple(map(z3.is_true, results)), model
            differences = [test != result for test, result in zip(tests, results, strict=True)]
            solver.add(z3.Or(z3.BoolVal(False, self._context), *differences))
        raise TooLargeError

    def _assignments(self, model: Any) -> list[Assignment]:
        found = values_in(model, self._chosen)
        return [
            Assignment(leaf.name, self._chosen.value(leaf, term, found))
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
