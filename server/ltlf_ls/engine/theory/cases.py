"""Terms with few values, written out: for each value, the formula that says the term has it.

This is exact and needs no arithmetic solver. It serves sets, small ranges and, since `prev`
becomes `Y`, counters over a range.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, product
from math import inf, prod
from sys import maxsize
from typing import Any, NamedTuple

from ltlf_ls.engine import tuning
from ltlf_ls.engine.theory.scales import Scale, Threshold
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.evaluate_terms import OPERATIONS
from ltlf_ls.logic.formula import FALSE, TRUE, Domain, Formula, Op, make
from ltlf_ls.logic.terms import ARITHMETIC, value_of
from ltlf_ls.logic.trace import Value

Guards = dict[Any, Formula]
"""For each value, when the term has it. At every step exactly one of these formulas holds."""

_FIRST_STEP = make(Op.WEAK_YESTERDAY, FALSE)


class _Shape(NamedTuple):
    size: float
    """At most this many values."""
    symbolic: bool = False
    """They are the values of sets."""
    remembers: bool = False
    """There is a `prev` in it."""


class Cases:
    def __init__(
        self,
        scale: Callable[[Formula], Scale],
        boolean: Callable[[Formula], Formula],
        counter_cases: int,
    ) -> None:
        """`scale` gives that of a variable, and `boolean` the abstraction of a condition."""
        self._scale = scale
        self._boolean = boolean
        self._counter_cases = counter_cases
        self._shapes: dict[Formula, _Shape] = {}
        self._guards: dict[Formula, Guards] = {}

    def add(self, term: Formula) -> None:
        """Its arguments have been added."""
        self._shapes[term] = self._shape(term)

    def is_symbolic(self, term: Formula) -> bool:
        return self._shapes[term].symbolic

    def are_few(self, left: Formula, right: Formula) -> bool:
        """Whether a comparison of these is worth writing out."""
        a, b = self._shapes[left], self._shapes[right]
        remembers = a.remembers or b.remembers
        return max(a.size, b.size) <= (self._counter_cases if remembers else tuning.MAX_TERM_CASES)

    def equal(self, left: Formula, right: Formula) -> Formula:
        a, b = self._of(left), self._of(right)
        # The solvers reason best from the step before to this one, and from few cases to many.
        if len(b) == 1 or (self._shapes[right].remembers and len(a) > 1):
            a, b = b, a
        return _implications((guard, b.get(value, FALSE)) for value, guard in a.items())

    def at_least(self, left: Formula, right: Formula) -> Formula:
        a, b = self._of(left), self._of(right)
        values = sorted(a)
        guards = [a[value] for value in reversed(values)]
        from_top = [*accumulate(guards, lambda higher, guard: make(Op.OR, higher, guard))]
        reached = [TRUE, *reversed(from_top[:-1]), FALSE]
        return _implications(
            (guard, reached[bisect_left(values, value)]) for value, guard in b.items()
        )

    def _shape(self, term: Formula) -> _Shape:
        if term.domain:
            return _Shape(_size(term.domain), term.domain.kind == "set")
        if term.op is Op.FUNCTION:
            return _Shape(inf)
        shapes = [self._shapes[arg] for arg in _operands(term)]
        counts = [shape.size for shape in shapes]
        return _Shape(
            sum(counts) if term.op in (Op.IF, Op.PREV) else prod(counts, start=1.0),
            term.op is Op.SYMBOL or any(shape.symbolic for shape in shapes),
            term.op is Op.PREV or any(shape.remembers for shape in shapes),
        )

    def _of(self, root: Formula) -> Guards:
        stack = [root]
        while root not in self._guards:
            if missing := [arg for arg in _operands(stack[-1]) if arg not in self._guards]:
                stack += missing
            elif (term := stack.pop()) not in self._guards:
                options = defaultdict(list)
                for value, guard in self._options(term):
                    options[value].append(guard)
                self._guards[term] = {it: joined_by(Op.OR, options[it]) for it in options}
        return self._guards[root]

    def _options(self, term: Formula) -> Iterator[tuple[Value, Formula]]:
        args = [self._guards[arg].items() for arg in _operands(term)]
        if term.domain:
            values, heights = _values(term.domain)
            scale = self._scale(term)
            scale.add(map(Threshold, heights))
            yield from zip(values, map(scale.equals, heights), strict=True)
        elif term.op in ARITHMETIC:
            for choice in product(*args):
                operands, guards = zip(*choice, strict=True)
                yield OPERATIONS[term.op](*operands), _both(*guards)
        elif term.op is Op.IF:
            condition = self._boolean(term.args[0])
            yield from [(value, _both(condition, guard)) for value, guard in args[0]]
            yield from [(value, _both(make(Op.NOT, condition), guard)) for value, guard in args[1]]
        elif term.op is Op.PREV:
            yield from [(value, make(Op.YESTERDAY, guard)) for value, guard in args[0]]
            yield from [(value, _both(_FIRST_STEP, guard)) for value, guard in args[1]]
        else:
            yield value_of(term) if term.op is Op.NUMBER else term.name, TRUE


def _operands(term: Formula) -> tuple[Formula, ...]:
    return term.args[1:] if term.op is Op.IF else term.args


def _size(domain: Domain) -> float:
    if domain.kind == "set":
        return float(len(domain.values))
    if domain.kind == "real" or domain.low is None or domain.high is None:
        return inf
    count = domain.high - domain.low + 1
    return float(count) if count < maxsize else inf


def _values(domain: Domain) -> tuple[Sequence[Value], Collection[int]]:
    """Those of a finite domain, and where each lies on its scale."""
    if domain.low is None or domain.high is None:
        return domain.values, range(len(domain.values))
    heights = range(int(domain.low), int(domain.high) + 1)
    return list(map(Fraction, heights)), heights


def _both(*guards: Formula) -> Formula:
    return joined_by(Op.AND, [guard for guard in guards if guard is not TRUE])


def _implications(pairs: Iterable[tuple[Formula, Formula]]) -> Formula:
    return _both(*[b if a is TRUE else make(Op.IMPLIES, a, b) for a, b in pairs if b is not TRUE])
