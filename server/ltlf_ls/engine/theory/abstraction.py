"""From formulas with terms to Boolean ones, and from their traces back to values.

A comparison becomes, in the first way that fits:

- a threshold on the scale of one variable (`scales.py`);
- a list of cases, if its terms have few values (`cases.py`);
- a threshold on the scale of a compound term, such as `x - y`.

The first two are exact. The last forgets how the term depends on its variables, so the
abstraction may have traces that no values fit, and `arithmetic.py` weeds those out. In every
case, formulas whose abstraction has no trace have none themselves. This module loads no solver.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.theory.cases import Cases
from ltlf_ls.engine.theory.linear import Difference, Number, Sums
from ltlf_ls.engine.theory.scales import Scale, Threshold
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, atom, atom_names, make, subformulas
from ltlf_ls.logic.terms import COMPARISONS, TERMS, variables_in
from ltlf_ls.logic.trace import Assignment, Trace, Value

Values = Mapping[str, Sequence[Value]]
"""For some variables, by name, the value at each step."""


class Abstraction:
    """It only grows: a formula is abstracted the same way every time."""

    def __init__(self, counter_cases: int | None = None) -> None:
        """A term with `prev` is written out if it has at most `counter_cases` values."""
        self.thresholds: dict[str, tuple[Scale, Threshold]] = {}
        """For each atom of a scale, by name, what it stands for."""
        self.conditioned: dict[str, Formula] = {}
        """Likewise for each atom that stands for a conditioned constraint."""
        self._scales: dict[Formula, Scale] = {}
        self._sums = Sums()
        self._booleans: dict[Formula, Formula] = {}
        self._cases = Cases(
            self.scale, self._booleans.__getitem__, counter_cases or tuning.MAX_COUNTER_CASES
        )
        self._roots: dict[Formula, Formula] = {}
        self._origins: dict[Scale, Formula] = {}
        """The first comparison that needed each scale."""

    def abstract(self, formulas: Iterable[Formula], budget: Budget) -> list[Formula]:
        """Each as it holds at the first step. Negate or combine formulas before, not after."""
        formulas = list(formulas)
        fresh = [formula for formula in formulas if formula.typed and formula not in self._roots]
        nodes = list(subformulas(fresh, skip=self._booleans))
        differences = self._prepare(nodes, budget)
        for node in nodes:
            budget.check()
            self._booleans[node] = self._boolean(node, differences)
        for formula in fresh:
            self._roots[formula] = self._with_conditions(self._booleans[formula])
        return [self._roots.get(formula, formula) for formula in formulas]

    def concrete(
        self, trace: Trace, formulas: Iterable[Formula], given: Values | None = None
    ) -> Trace:
        """`trace`, which is over the abstraction of `formulas`, with values for their variables.

        Values that are not `given` are read off the atoms.
        """
        typed = [formula for formula in formulas if formula.typed]
        used = set(atom_names(self.abstract(typed, Budget())))
        columns = []
        for node in subformulas(typed):
            if node.op is Op.VARIABLE:
                scale = self.scale(node)
                values = (given or {}).get(node.name) or [
                    scale.simplest(scale.interval(step, used)) for step in trace
                ]
                columns.append([Assignment(node.name, value) for value in values])
        return tuple(
            frozenset([*[e for e in step if not (isinstance(e, str) and self.owns(e))], *values])
            for step, *values in zip(trace, *columns, strict=True)
        )

    def owns(self, name: str) -> bool:
        """Whether this atom is the abstraction's, and not the user's."""
        return name in self.thresholds or name in self.conditioned

    def variables_of(self, name: str) -> frozenset[str]:
        """The user's variables that an atom depends on. None if it is the user's own."""
        if name not in self.thresholds:
            return frozenset()
        scale = self.thresholds[name][0]
        plain = scale.term.op is Op.VARIABLE and scale.term not in self._sums.stands_for
        return frozenset(variables_in([scale.term if plain else self._source(scale)]))

    def is_exact(self, booleans: Iterable[Formula]) -> bool:
        """Whether every trace of these abstracted formulas has values that fit it."""
        return not any(
            it in self.conditioned or self.is_compound(it) for it in atom_names(booleans)
        )

    def is_compound(self, name: str) -> bool:
        return name in self.thresholds and self.thresholds[name][0].term.op is not Op.VARIABLE

    def unknown_function(self, name: str) -> Formula | None:
        """A call of one that the atom depends on, if there is any."""
        sources = [self._source(self.thresholds[name][0])] if self.is_compound(name) else []
        return next((node for node in subformulas(sources) if node.op is Op.FUNCTION), None)

    def factors(self, scale: Scale) -> Mapping[Formula, Number]:
        """Its term as a sum: of variables, and of parts that are not linear."""
        return self._sums.factors.get(scale.term) or {scale.term: 1}

    def is_nonlinear(self, scale: Scale) -> bool:
        return any(map(self._sums.is_nonlinear, subformulas([self._source(scale)])))

    def culprit(self, scales: Iterable[Scale]) -> Formula:
        """The term to name if the search fails on these scales, as the user wrote it."""
        sources = [self._source(scale) for scale in scales]
        nodes = list(subformulas(sources))
        suspects = [node for node in nodes if self._sums.is_nonlinear(node)]
        suspects += [node for op in (Op.PREV, Op.FUNCTION) for node in nodes if node.op is op]
        return [*suspects, *sources][0]

    def scale(self, term: Formula) -> Scale:
        if term not in self._scales:
            self._scales[term] = Scale(term, self._new_atom)
        return self._scales[term]

    def _prepare(
        self, nodes: Sequence[Formula], budget: Budget
    ) -> dict[tuple[Formula, Formula], Difference]:
        """Add all thresholds at once. Pairs of terms not in the result are compared by cases."""
        differences = {}
        wanted: defaultdict[Scale, list[Threshold]] = defaultdict(list)
        for node in nodes:
            budget.check()
            if node.op in TERMS:
                self._cases.add(node)
                if not self._cases.is_symbolic(node):
                    self._sums.add(node)
            for left, right in _compared(node):
                if self._cases.is_symbolic(left):
                    continue
                term, value, flipped = difference = self._sums.difference(left, right)
                plain = term is None or term.op is Op.VARIABLE
                if plain or not self._cases.are_few(left, right):
                    differences[left, right] = difference
                    if term is not None:
                        scale = self.scale(term)
                        self._origins.setdefault(scale, node)
                        sides = (False, True) if node.op in _EQUALITIES else (flipped,)
                        wanted[scale] += [Threshold(value, strict) for strict in sides]
        for scale, thresholds in wanted.items():
            scale.add(thresholds)
        return differences

    def _boolean(
        self, node: Formula, differences: dict[tuple[Formula, Formula], Difference]
    ) -> Formula:
        """A term stays as it is."""
        if not node.typed or node.op in TERMS:
            return node
        if node.op is Op.CONDITIONED:
            weaker, stronger = (self._booleans[arg] for arg in node.args[:2])
            if weaker is stronger:
                return weaker
            name = self._new_name()
            self.conditioned[name] = node
            return make(Op.AND, weaker, make(Op.OR, stronger, atom(name)))
        if node.op not in COMPARISONS:
            return node.with_args([self._booleans[arg] for arg in node.args])
        equality = node.op in _EQUALITIES
        by_cases = self._cases.equal if equality else self._cases.at_least
        options = [
            self._sign(differences[pair], equality) if pair in differences else by_cases(*pair)
            for pair in _compared(node)
        ]
        formula = joined_by(Op.OR, options)
        return make(Op.NOT, formula) if node.op in _NEGATED else formula

    def _sign(self, difference: Difference, equality: bool) -> Formula:
        """Says that the difference is 0, or that it is at least 0."""
        term, value, flipped = difference
        if term is None:
            return TRUE if (value == 0 if equality else value <= 0) else FALSE
        if equality:
            return self.scale(term).equals(value)
        passes = self.scale(term).passes(Threshold(value, flipped))
        return make(Op.NOT, passes) if flipped else passes

    def _with_conditions(self, root: Formula) -> Formula:
        """Tie each `if` under `root` to its condition. As for past operators, no core changes."""
        parts, seen = [root], set()
        for part in parts if self._sums.stands_for else ():
            scales = [self.thresholds[n][0] for n in atom_names([part]) if self.is_compound(n)]
            for node in subformulas([scale.term for scale in scales]):
                condition = self._sums.stands_for.get(node)
                if condition and node not in seen:
                    seen.add(node)
                    bit = self.scale(node)
                    bit.add([Threshold(1)])
                    same = make(Op.IFF, bit.passes(Threshold(1)), self._booleans[condition])
                    parts.append(make(Op.ALWAYS, same))
        return make(Op.AND, *parts) if seen else root

    def _source(self, scale: Scale) -> Formula:
        return self._sums.stands_for.get(scale.term) or self._origins.get(scale, scale.term)

    def _new_atom(self, scale: Scale, threshold: Threshold) -> Formula:
        name = self._new_name()
        self.thresholds[name] = scale, threshold
        return atom(name)

    def _new_name(self) -> str:
        return f"\0{len(self.thresholds) + len(self.conditioned)}"


_EQUALITIES = (Op.EQUAL, Op.UNEQUAL, Op.MEMBER)
_NEGATED = (Op.UNEQUAL, Op.LESS, Op.GREATER)


def _compared(node: Formula) -> list[tuple[Formula, Formula]]:
    """A comparison says that some pair is equal, or that its first term is at least its second.

    Those in `_NEGATED` say the opposite.
    """
    if node.op in (Op.AT_MOST, Op.GREATER):
        return [(node.args[1], node.args[0])]
    return [(node.args[0], other) for other in node.args[1:]] if node.op in COMPARISONS else []
