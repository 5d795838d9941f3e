"""The values of terms and the truth of comparisons, for all the steps of a block at once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Context, Decimal, DecimalException, Inexact, InvalidOperation, localcontext
from fractions import Fraction
from functools import lru_cache

from ltlf_ls.logic.evaluate_terms import OPERATIONS
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.terms import COMPARISONS, value_of
from ltlf_ls.runs.values import Data, Datum, Gap, read_datum

Truths = bytes
"""One for each step: 0 for false, 1 for true, or `UNSURE`."""
UNSURE = 2

_EXACT = Context(prec=60, traps=[Inexact, InvalidOperation])
_FOR_TEXT_TOO = (Op.EQUAL, Op.UNEQUAL, Op.MEMBER)


class Terms:
    """Of consecutive steps."""

    def __init__(
        self,
        length: int,
        read: Callable[[str], Data],
        condition: Callable[[Formula], Truths] | None = None,
        starts: Sequence[int] = (),
        before: dict[Formula, Datum] | None = None,
    ) -> None:
        """`starts` are the steps at which a run begins.

        `before` has the value of each argument of `prev` at the step before, and is updated.
        """
        self._length = length
        self._read = read
        self._condition = condition
        self._starts = starts
        self._before = {} if before is None else before
        self._data: dict[Formula, Data] = {}

    def truths(self, comparison: Formula) -> Truths:
        args = list(map(self._of, comparison.args))
        columns = [arg.each for arg in args]
        if all(arg.decimals for arg in args):
            return bytes(map(OPERATIONS[comparison.op], *columns))
        return bytes([compare(comparison.op, values) for values in zip(*columns, strict=True)])

    def _of(self, term: Formula) -> Data:
        stack = [term]
        while term not in self._data:
            node = stack[-1]
            args = node.args[1:] if node.op is Op.IF else node.args
            if missing := [arg for arg in args if arg not in self._data]:
                stack += missing
            elif stack.pop() not in self._data:
                self._data[node] = self._compute(node, [self._data[arg] for arg in args])
        return self._data[term]

    def _compute(self, node: Formula, args: list[Data]) -> Data:
        match node.op:
            case Op.NUMBER | Op.SYMBOL:
                datum = constant(node)
                return Data([datum] * self._length, type(datum) is Decimal)
            case Op.VARIABLE:
                return self._read(node.name)
            case Op.FUNCTION:
                return Data([Gap.UNKNOWN] * self._length, False)
            case Op.PREV:
                (now, _), (first, _) = args
                shifted = [self._before.get(node, first[0]), *now[:-1]]
                for start in self._starts:
                    shifted[start] = first[start]
                self._before[node] = now[-1]
                whole = args[0].decimals and args[1].decimals and type(shifted[0]) is Decimal
                return Data(shifted, whole)
            case Op.IF:
                assert self._condition
                truths = self._condition(node.args[0])
                rows = zip(truths, args[1].each, args[0].each, strict=True)
                chosen = [(otherwise, then, Gap.UNKNOWN)[truth] for truth, otherwise, then in rows]
                return Data(chosen, args[0].decimals and args[1].decimals and UNSURE not in truths)
        columns = [arg.each for arg in args]
        if all(arg.decimals for arg in args) and not (node.op is Op.DIVIDE and 0 in columns[1]):
            with suppress(DecimalException), localcontext(_EXACT):
                return Data(list(map(OPERATIONS[node.op], *columns)), True)
        return Data([calculate(node.op, values) for values in zip(*columns, strict=True)], False)


@lru_cache(maxsize=1024)
def constant(node: Formula) -> Datum:
    if node.op is Op.SYMBOL:
        return read_datum(node.name)
    value = value_of(node)
    with suppress(Inexact):
        return _EXACT.divide(value.numerator, value.denominator)
    return value


def compare(op: Op, values: Sequence[Datum]) -> int:
    """One of `Truths`. Text has no order."""
    assert op in COMPARISONS
    kinds = set(map(type, values))
    if Gap in kinds:
        return 0 if Gap.MISSING in values else UNSURE
    return (op in _FOR_TEXT_TOO or str not in kinds) and bool(OPERATIONS[op](*values))


def calculate(op: Op, values: Sequence[Datum]) -> Datum:
    numbers = [Fraction(value) for value in values if not isinstance(value, str | Gap)]
    if len(numbers) < len(values):
        return Gap.UNKNOWN if Gap.UNKNOWN in values else Gap.MISSING
    result: Fraction = OPERATIONS[op](*numbers)
    return result
