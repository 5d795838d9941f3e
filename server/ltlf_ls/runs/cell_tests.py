"""The atoms and comparisons that depend on one cell alone, which are nearly all.

The cells of a column are sorted into a few classes, and each test is done once for each class.
"""

from __future__ import annotations

from bisect import bisect_right
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import compress, pairwise, repeat
from math import inf, nextafter
from operator import itemgetter

from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.terms import allows
from ltlf_ls.runs.model import Block, Cells
from ltlf_ls.runs.terms import UNSURE, Terms, Truths, constant
from ltlf_ls.runs.values import NO, YES, Column, Data, Datum, Gap

_MOST_CLASSES = 256
_MOST_REMEMBERED = 20_000
_OTHER = 2
_FROM_DIGITS = bytes([{ord("0"): 0, ord("1"): 1}.get(byte, _OTHER) for byte in range(256)])
_IS_ODD = b"\0\1" * 128


class CellTests:
    def __init__(self, column: Column, leaves: list[Formula]) -> None:
        self._column = column
        self._leaves = leaves
        self._scale = _Scale.of(column, leaves)
        self._on_scale = self._outcomes(self._scale.samples) if self._scale else {}
        self._on_bits = {} if column.domain else self._outcomes(Data([NO, YES], True))
        self._classes: dict[tuple[int, ...], int] = {}
        """A number for each way in which the leaves have come out."""
        self._class_of: dict[str, int] = {}
        """For each cell that was seen."""

    def truths(self, cells: Cells | None, block: Block) -> dict[Formula, Truths]:
        """`None` if the block lacks the column."""
        if cells is None:
            blank = self._outcomes(self._column.read([""], block))
            return {leaf: truth * len(block.lines) for leaf, truth in blank.items()}
        if self._on_bits and len(text := "".join(cells)) == len(cells) and all(cells):
            bits = text.encode(errors="replace").translate(_FROM_DIGITS)
            if _OTHER not in bits:
                return _spread(self._on_bits, bits)
        if self._scale and self._column.looks_plain(cells) and (places := self._scale.place(cells)):
            return _spread(self._on_scale, places)
        if classes := self._recall(cells, block):
            by_class = map(bytes, zip(*self._classes, strict=True))
            return _spread(dict(zip(self._leaves, by_class, strict=True)), classes)
        return self._outcomes(self._column.read(cells, block))

    def _recall(self, cells: Cells, block: Block) -> bytes | None:
        """The class of each cell, by its text. `None` once there are too many of either."""
        known = self._class_of
        while len(self._classes) <= _MOST_CLASSES and len(known) <= _MOST_REMEMBERED:
            with suppress(KeyError):  # `itemgetter` gives a tuple only for several items.
                return bytes(itemgetter(*cells, cells[0])(known))[:-1]
            new = [cell for cell in dict.fromkeys(cells) if cell not in known]
            outcomes = self._outcomes(self._column.read(new, block)).values()
            for cell, *truths in zip(new, *outcomes, strict=True):
                known[cell] = self._classes.setdefault(tuple(truths), len(self._classes))
        return None

    def _outcomes(self, data: Data) -> dict[Formula, Truths]:
        terms = Terms(len(data.each), lambda _: data)
        return {
            leaf: _as_booleans(data) if leaf.op is Op.ATOM else terms.truths(leaf)
            for leaf in self._leaves
        }


def _spread(by_class: dict[Formula, Truths], classes: bytes) -> dict[Formula, Truths]:
    return {leaf: classes.translate(truths.ljust(256)) for leaf, truths in by_class.items()}


def _as_booleans(data: Data) -> Truths:
    return bytes([UNSURE if datum is Gap.UNKNOWN else datum == YES for datum in data.each])


class _Scale:
    """Classes for a number that is only compared with constants: each one, and each gap between.

    Rounding keeps order, so a float places a cell exactly, unless it equals a constant's float.
    """

    def __init__(self, marks: list[Fraction], column: Column) -> None:
        assert column.domain
        self._marks = marks
        self._cuts = [cut for mark in map(float, marks) for cut in (mark, nextafter(mark, inf))]
        samples = [marks[0] - 1]
        for mark, following in pairwise([*marks, marks[-1] + 2]):
            samples += [mark, (mark + following) / 2]
        self.samples = Data([*samples], False)
        in_range = column.domain._replace(kind="real")
        self._allowed = bytes([at for at, it in enumerate(samples) if allows(in_range, it)])

    @staticmethod
    def of(column: Column, leaves: list[Formula]) -> _Scale | None:
        if not column.domain or column.domain.kind == "set":
            return None
        ends = [end for end in (column.domain.low, column.domain.high) if end is not None]
        terms = {term for leaf in leaves for term in leaf.args if term.op is not Op.VARIABLE}
        constants: list[Datum] = [Gap.UNKNOWN if it.args else constant(it) for it in terms]
        numbers = [it for it in constants if isinstance(it, Decimal | Fraction)]
        marks = sorted({Fraction(0), *map(Fraction, ends), *[Fraction(it) for it in numbers]})
        fits = len(numbers) == len(terms) and 2 * len(marks) < _MOST_CLASSES
        with suppress(OverflowError):
            return (
                _Scale(marks, column)
                if fits and len(set(map(float, marks))) == len(marks)
                else None
            )
        return None

    def place(self, cells: Cells) -> bytes | None:
        """The index of each one's sample. `None` if some cell needs a closer look."""
        try:
            places = bytes(map(bisect_right, repeat(self._cuts), map(float, cells)))
        except ValueError:
            return None
        ties = places.translate(_IS_ODD)
        tied = set(compress(cells, ties)) if 1 in ties else ()
        exact = all(Fraction(Decimal(cell)) in self._marks for cell in tied)
        return places if exact and not places.translate(None, self._allowed) else None
