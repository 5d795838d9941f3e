"""From the text of cells to exact values.

A cell that looks like a number is one, and so are `true` (1) and `false` (0). The specification's
own values are read the same way, so `1.0` is `1` and `True` is `true` wherever they stand.
"""

from __future__ import annotations

import re
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from ltlf_ls.logic.events import is_open
from ltlf_ls.logic.formula import Domain
from ltlf_ls.logic.terms import REAL
from ltlf_ls.runs.model import BadRunError, Batch, Block, Cells, Remark, Remarks
from ltlf_ls.syntax.names import clean_name, shown, suggestion


class Gap(Enum):
    MISSING = "an event lacks the attribute, so a comparison on it is false"
    UNKNOWN = "it may be anything"


Datum = Decimal | Fraction | str | Gap
"""`Decimal` is as exact as `Fraction`, and ten times as fast."""


class Data(NamedTuple):
    each: list[Datum]
    decimals: bool
    """Whether all of them are of that type."""


YES, NO = Decimal(1), Decimal(0)
_TRUTHS = {"true": YES, "false": NO}
_OTHER_TRUTHS = dict.fromkeys(["yes", "on", "t"], YES) | dict.fromkeys(["no", "off", "f"], NO)
_NO_NUMBER = frozenset(["na", "n/a", "nan", "null", "none", "-"])
# Longer exponents would take all memory as exact numbers.
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?", re.ASCII)
_LONG_EXPONENT = re.compile(rb"[eE][-+]?\d{4}")
_RATIO = re.compile(r"[-+]?\d{1,2000}/[1-9]\d{0,2000}", re.ASCII)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,'\s]\d{3})+([.,]\d+)?")


def read_datum(text: str, decimal_comma: bool = False) -> Decimal | Fraction | str:
    text = clean_name(text.replace("\N{MINUS SIGN}", "-")).strip()
    if _NUMBER.fullmatch(text) and (decimal_comma or not _THOUSANDS.fullmatch(text)):
        return Decimal(text.replace(",", "."))
    if _RATIO.fullmatch(text):
        return Fraction(text)
    return _TRUTHS.get(text.lower(), text)


class Column:
    """Reads the cells of one atom or variable, and checks them against its type."""

    def __init__(
        self, name: str, domain: Domain | None, batch: Batch, blank: Gap | None, remarks: Remarks
    ) -> None:
        """`blank` is what an empty cell stands for. With `None` it is an error."""
        self._name = name
        self.domain = domain
        self._batch = batch
        self._blank = blank
        self._remarks = remarks
        self._numeric = domain is not None and domain.kind != "set"
        self._warned = False
        self.left_open = False
        """Whether a cell that was read may be anything."""
        self.members = {read_datum(text): text for text in domain.values} if domain else {}
        """For a set: each value, with its spelling in the specification."""

    def read(self, cells: Cells, block: Block) -> Data:
        """`cells` are some or all of those that `block` has in this column."""
        if self.looks_plain(cells):
            with suppress(InvalidOperation):
                numbers, (_, low, high, _) = list(map(Decimal, cells)), self.domain or REAL
                if (low is None or min(numbers) >= low) and (high is None or max(numbers) <= high):
                    return Data([*numbers], True)
        read = {cell: self._read(cell, block) for cell in dict.fromkeys(cells)}
        decimals = all(type(datum) is Decimal for datum in read.values())
        return Data(list(map(read.__getitem__, cells)), decimals)

    def looks_plain(self, cells: Cells) -> bool:
        """Whether they have only the characters of this type's numbers in the usual spelling."""
        if not self.domain or self.domain.kind == "set":
            return False
        text, whole = " ".join(cells).encode(errors="replace"), self.domain.kind == "int"
        rest = text.translate(None, b"0123456789+- " if whole else b"0123456789+- .")
        return not rest or not (whole or rest.strip(b"eE") or _LONG_EXPONENT.search(text))

    def _read(self, cell: str, block: Block) -> Datum:
        in_log = self._batch.kind == "log"
        if not cell or not (in_log or cell.strip()):
            if self._blank is None:
                advice = "Use `--blank hold` to repeat the one above, or `--blank open` if it may"
                raise self._error(cell, block, f"is empty. {advice} be anything.")
            self.left_open |= self._blank is Gap.UNKNOWN
            return self._blank
        datum = read_datum(cell, self._batch.decimal_comma)
        if self._numeric and "." in cell and _GROUPED.fullmatch(cell) and self._has_commas(block):
            datum = cell  # Beside decimal commas, 1.500 may be fifteen hundred.
        if self.domain is None and isinstance(datum, str):
            datum = _OTHER_TRUTHS.get(datum.lower(), datum)
        if self._allows(datum, cell) or (in_log and self.domain is None):
            return datum
        if not in_log:
            raise self._error(cell, block, f"is {shown(cell)}, {self._wanted(cell, datum)}")
        if self._numeric and cell.lower() in _NO_NUMBER:
            return Gap.MISSING
        if not self._warned:
            self._warned = True
            message = (
                f"{shown(self._name)} is {shown(cell)} here, {self._wanted(cell, datum)}"
                " Such values are compared as they are."
            )
            line = block.lines[block.columns[self._name].index(cell)]
            self._remarks.add(Remark("warning", "outside-domain", message, line), self._name)
        return datum

    def _has_commas(self, block: Block) -> bool:
        return self._batch.decimal_comma and any("," in cell for cell in block.columns[self._name])

    def _allows(self, datum: Decimal | Fraction | str, cell: str) -> bool:
        if self.domain is None:
            return datum in (YES, NO)
        kind, low, high, _ = self.domain
        if kind == "set":
            return datum in self.members or is_open(self.domain)
        if isinstance(datum, str) or cell.strip().lower() in _TRUTHS:
            return False
        whole = kind == "real" or datum == int(datum)
        return whole and (low is None or datum >= low) and (high is None or datum <= high)

    def _wanted(self, cell: str, datum: Datum) -> str:
        if self.domain is None:
            return "which is no Boolean. Write 1 or 0, or true or false."
        kind, low, high, values = self.domain
        if kind == "set":
            near = suggestion(cell, values)
            listed = ", ".join([*values[:8], *["..."] * (len(values) > 8)])
            return f"which is not among {{{listed}}}." + f" Did you mean `{near}`?" * bool(near)
        if isinstance(datum, str) and _GROUPED.fullmatch(cell.strip()):
            return "which may have a separator of thousands. Write it without."
        from ltlf_ls.syntax.writing.printer import show_number

        ends = [(" from", low), (" to" if low is not None else " up to", high)]
        span = "".join(f"{word} {show_number(Fraction(it))}" for word, it in ends if it is not None)
        return f"which is not a {'whole ' * (kind == 'int')}number{span}."

    def _error(self, cell: str, block: Block, complaint: str) -> BadRunError:
        at = block.columns[self._name].index(cell)
        message = f"Row {block.start + at + 1}: {shown(self._name)} {complaint}"
        return BadRunError(message, block.lines[at])
