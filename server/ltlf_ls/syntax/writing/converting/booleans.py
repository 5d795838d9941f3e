"""Sets and thresholds as atoms, for tools that have only those.

A set gets an atom for each value, of which exactly one is true. A number gets one for each
threshold that it is compared with, and passing one implies passing those below it.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.evaluate_terms import OPERATIONS
from ltlf_ls.logic.formula import FALSE, TRUE, Domain, Formula, Op, atom, make
from ltlf_ls.logic.terms import COMPARISONS, MIRRORED, value_of
from ltlf_ls.syntax.writing.printer import show_number

Threshold = tuple[Fraction, bool]
"""A value, and whether only those above it pass."""


def has_booleans(node: Formula) -> bool:
    """False for a comparison that needs arithmetic."""
    if node.op not in COMPARISONS:
        return True
    plain = all(arg.op in (Op.VARIABLE, Op.NUMBER, Op.SYMBOL) for arg in node.args)
    return plain and sum(bool(arg.domain and arg.domain.kind != "set") for arg in node.args) < 2


class Booleans:
    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._sets: dict[Formula, dict[str, Formula]] = {}
        self._numbers: dict[Formula, dict[Threshold, Formula]] = {}

    def replace(self, node: Formula) -> Formula:
        """A comparison as a formula of atoms. Any other node stays."""
        if node.op not in COMPARISONS:
            return node
        left, *others = node.args
        if node.op is Op.MEMBER:
            return joined_by(Op.OR, [self._compare(Op.EQUAL, left, other) for other in others])
        if node.op is Op.UNEQUAL:
            return make(Op.NOT, self._compare(Op.EQUAL, left, others[0]))
        return self._compare(node.op, left, others[0])

    def background(self) -> list[Formula]:
        """What ties together the atoms made so far."""
        rules = [make(Op.EXACTLY_ONE, *atoms.values()) for atoms in self._sets.values()]
        for atoms in self._numbers.values():
            pairs = pairwise(sorted(atoms))
            rules += [make(Op.IMPLIES, atoms[higher], atoms[lower]) for lower, higher in pairs]
        return [make(Op.ALWAYS, rule) for rule in rules]

    def _compare(self, op: Op, left: Formula, right: Formula) -> Formula:
        if not left.domain:
            op, left, right = MIRRORED.get(op, op), right, left
        if not left.domain:
            values = [value_of(arg) if arg.op is Op.NUMBER else arg.name for arg in (left, right)]
            return TRUE if OPERATIONS[op](*values) else FALSE
        if left.domain.kind == "set":
            ours = self._values(left, left.domain)
            if not right.domain:
                return ours.get(right.name, FALSE)
            theirs = self._values(right, right.domain)
            return joined_by(
                Op.OR, [make(Op.AND, ours[name], theirs[name]) for name in ours if name in theirs]
            )
        strict, value = op in (Op.GREATER, Op.AT_MOST), value_of(right)
        passes = self._passes(left, left.domain, (value, strict))
        if op is Op.EQUAL:
            return make(
                Op.AND, passes, make(Op.NOT, self._passes(left, left.domain, (value, True)))
            )
        return passes if op in (Op.GREATER, Op.AT_LEAST) else make(Op.NOT, passes)

    def _values(self, variable: Formula, domain: Domain) -> dict[str, Formula]:
        if variable not in self._sets:
            self._sets[variable] = {v: self._atom(f"{variable.name}_is_{v}") for v in domain.values}
        return self._sets[variable]

    def _passes(self, variable: Formula, domain: Domain, threshold: Threshold) -> Formula:
        value, strict = threshold
        if domain.kind == "int":
            value, strict = threshold = Fraction(floor(value) + 1 if strict else ceil(value)), False
        if domain.low is not None and threshold <= (Fraction(domain.low), False):
            return TRUE
        if domain.high is not None and threshold >= (Fraction(domain.high), True):
            return FALSE
        atoms = self._numbers.setdefault(variable, {})
        if threshold not in atoms:
            digits = show_number(value).replace("-", "minus_").replace("/", "_over_")
            atoms[threshold] = self._atom(f"{variable.name}_{'gt' if strict else 'ge'}_{digits}")
        return atoms[threshold]

    def _atom(self, wanted: str) -> Formula:
        name = re.sub(r"[\W_]+", "_", wanted)
        while name in self._taken:
            name += "_2"
        self._taken.add(name)
        return atom(name)
