"""Finds numbers for a trace of the abstraction, or learns why there are none.

z3 gets only the comparisons that the trace relies on. What it rejects becomes a *fact*, such as
`G !(x < y & y < x)`, that rules this trace out. Without `prev` there are finitely many of those.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.encoding.graph import TRUE
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.engine.theory.reasons import reasons
from ltlf_ls.engine.theory.smt_text import Unknowns, all_of, sort_of, switched
from ltlf_ls.engine.theory.theory import Theory
from ltlf_ls.engine.theory.ties import Ties
from ltlf_ls.engine.theory.unrolling import Numbers, Unrolling
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.terms import default_value
from ltlf_ls.logic.trace import Value

Claim = tuple[int, int]
"""A local literal, and the step at which it holds."""


class Fit:
    """What became of one trace."""

    def __init__(self, hasty: bool) -> None:
        self._hasty = hasty
        self.claims: list[Claim] = []
        """What it relies on."""
        self.numbers: Numbers = {}
        self.facts: list[int] = []
        """Each rules the trace out."""
        self.paths: list[int] = []
        """So do these, but each only rules out one way through many steps."""
        self.troubled: list[Claim] = []
        """Those that z3 rejected or gave up on."""

    @property
    def over(self) -> bool:
        """Whether to look for no further clash."""
        return self._hasty and bool(self.facts)


class Arithmetic:
    def __init__(self, theory: Theory, ties: Ties) -> None:
        self._theory = theory
        self._graph = theory.graph
        self._ties = ties
        self._answers: dict[tuple[Claim, ...], Numbers | list[int] | None] = {}

    def fit(self, witness: Witness, literals: Sequence[int], hasty: bool, budget: Budget) -> Fit:
        """Look for numbers with which `witness` still satisfies `literals`."""
        ties, fit = self._ties, Fit(hasty)
        groups: defaultdict[int, list[Claim]] = defaultdict(list)
        for literal, steps in reasons(
            self._graph, witness, literals, ties.local, ties.above
        ).items():
            groups[ties.local[abs(literal)]] += [
                (literal, step)
                for step, bit in enumerate(f"{steps:0{witness.length}b}")
                if bit == "1"
            ]
        for group, claims in groups.items():
            fit.claims += claims
            if any(self._reach(literal) for literal, _ in claims):
                self._fit_path(fit, witness, group, claims, budget)
                continue
            for step, local in _by_step(claims).items():
                self._fit_step(fit, step, local, budget)
            if group in ties.calling and not fit.facts:  # A function is the same at every step.
                self._fit_path(fit, witness, group, claims, budget)
        return fit

    def values(self, numbers: Numbers, length: int) -> dict[str, list[Value]]:
        """For every tied variable, at every step."""
        values: dict[str, list[Value]] = {}
        for node in self._ties.variables:
            assert node.domain
            default = Fraction(default_value(node.domain))
            values[node.name] = [numbers.get((node, step), default) for step in range(length)]
        return values

    def culprit(self, claims: Sequence[Claim]) -> Formula:
        nodes = set(self._graph.cone([literal for literal, _ in claims]))
        scales = [scale for scale, atoms in self._ties.atoms.items() if not nodes.isdisjoint(atoms)]
        scales.sort(key=lambda scale: scale.term.op is Op.VARIABLE)
        return self._theory.abstraction.culprit(scales)

    def _fit_step(self, fit: Fit, step: int, literals: list[int], budget: Budget) -> None:
        claims = [(literal, 0) for literal in literals]
        while not fit.over:
            answer = self._solve(claims, budget)
            if answer is None:
                fit.troubled += claims
            elif isinstance(answer, dict):
                fit.numbers.update({(node, step): value for (node, _), value in answer.items()})
            if not isinstance(answer, list):
                return
            core = [claims[index] for index in answer]
            fit.facts.append(self._fact(core))
            fit.troubled += core
            claims = [claim for claim in claims if claim not in core]

    def _fit_path(
        self, fit: Fit, witness: Witness, group: int, claims: list[Claim], budget: Budget
    ) -> None:
        answer = self._solve(claims, budget)
        if answer is None:
            fit.troubled += claims
        elif isinstance(answer, dict):
            fit.numbers.update(answer)
        else:
            core = [claims[index] for index in answer]
            fit.troubled += core
            if group in self._ties.calling and not any(self._reach(it) for it, _ in core):
                # With no `prev`, these steps clash wherever they are in a trace.
                graph, steps = self._graph, _by_step(core).values()
                fit.facts.append(-graph.all_of(graph.until(TRUE, graph.all_of(it)) for it in steps))
                return
            facts = []
            for window in self._windows(witness, group, claims, budget):
                if isinstance(clash := self._solve(window, budget), list):
                    facts.append(self._fact([window[index] for index in clash]))
            fit.facts += facts
            if not facts:
                fit.paths.append(self._fact(core))
                self._sharpen(core, budget)

    def _sharpen(self, path: Sequence[Claim], budget: Budget) -> None:
        """Add thresholds where the variables can get to along a path, before its last step.

        Next time, facts about a few steps may then rule out all paths that fail in the same way.
        """
        path = sorted(path, key=lambda claim: claim[1])
        last = path[-1][1]
        start = [(literal, step) for literal, step in path if step < last]
        unknowns, steps, texts = self._unrolled(start[: tuning.SHARPENED_CLAIMS], budget)
        variables = {name: node for (node, _), name in steps.leaves.items()}
        sorts = {name: sort_of(node.domain) for name, node in variables.items()}
        values = defaultdict(set)
        for name, value in self._theory.z3.extremes(
            unknowns.query(steps.bound(all_of(texts))), sorts
        ):
            values[variables[name]].add(value)
        for node in values:
            self._ties.sharpen(node, values[node], budget)

    def _windows(
        self, witness: Witness, group: int, claims: list[Claim], budget: Budget
    ) -> Iterator[list[Claim]]:
        """The claims of each step, with where the variables lie in the steps that they look at.

        A fact about so few steps holds all along a trace, as an inductive invariant needs:
        "n does not go from at least 0 to below 0 while n >= prev(n)".
        """
        relied = _by_step(claims)
        known = [
            [
                *[literal for literal in relied.get(step, ()) if not self._reach(literal)],
                *self._bounds(witness, group, step, budget),
            ]
            for step in range(witness.length)
        ]
        for step, literals in relied.items():
            first = max(step - max(map(self._reach, literals)), 0)
            window = [(lit, at - first) for at in range(first, step + 1) for lit in known[at]]
            yield list(dict.fromkeys([*window, *[(lit, step - first) for lit in literals]]))

    def _bounds(self, witness: Witness, group: int, step: int, budget: Budget) -> Iterator[int]:
        """The literals that say between which thresholds `witness` puts the group's terms."""
        names, bit = self._graph.abstract_names, 1 << (witness.length - 1 - step)
        for scale, atoms in self._ties.atoms.items():
            if self._ties.scales[scale] == group and not self._ties.reach(scale.term):
                true = {names[node] for node in atoms if witness.atoms.get(node, 0) & bit}
                interval = scale.interval(true, {names[node] for node in atoms})
                for sign, end in zip((1, -1), interval, strict=True):
                    if end:
                        yield sign * self._theory.translator.translate(scale.passes(end), budget)

    def _solve(self, claims: Sequence[Claim], budget: Budget) -> Numbers | list[int] | None:
        key = tuple(claims)
        if key not in self._answers:
            try:
                self._answers[key] = self._ask(claims, budget) if claims else {}
            except Interrupted as interruption:
                raise Interrupted(interruption.reason, self.culprit(claims)) from None
        return self._answers[key]

    def _ask(self, claims: Sequence[Claim], budget: Budget) -> Numbers | list[int] | None:
        """Values, or the positions of claims that clash, or `None` if z3 gives up."""
        unknowns, steps, texts = self._unrolled(claims, budget)
        query = unknowns.query(steps.bound(switched(texts)))
        answer = self._theory.z3.solve(query, budget, tuning.SMT_SECONDS, len(claims))
        return steps.numbers(answer) if isinstance(answer, dict) else answer

    def _unrolled(
        self, claims: Sequence[Claim], budget: Budget
    ) -> tuple[Unknowns, Unrolling, list[str]]:
        unknowns = Unknowns()
        steps = Unrolling(unknowns, {}, 1, 1)  # Comparisons never ask whether a trace goes on.
        texts = [steps.text((self._ties.meaning(lit), step), budget) for lit, step in claims]
        return unknowns, steps, texts

    def _fact(self, core: Sequence[Claim]) -> int:
        """The claims do not all hold: anywhere, unless they look back to before the first step."""
        graph, literals = self._graph, _by_step(core)
        first = min(step - self._reach(literal) for literal, step in core)
        last = max(literals)
        path = TRUE
        for step in range(last, max(first, 0) - 1, -1):
            path = graph.all_of(
                [*literals.get(step, ()), graph.next(path) if step < last else TRUE]
            )
        return graph.always(-path) if first >= 0 else -path

    def _reach(self, literal: int) -> int:
        return self._ties.reach(self._ties.meaning(literal))


def _by_step(claims: Sequence[Claim]) -> dict[int, list[int]]:
    literals = defaultdict(list)
    for literal, step in claims:
        literals[step].append(literal)
    return dict(literals)
