"""Timestamps as logs write them, read as microseconds."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import cached_property

from ltlf_ls.runs.model import BadRunError, Remark, Remarks
from ltlf_ls.syntax.names import clean_name, shown

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_LOCAL_EPOCH = datetime(1970, 1, 1)
_MICROSECOND = timedelta(microseconds=1)
_NUMBER = re.compile(r"-?\d{1,20}(\.\d+)?", re.ASCII)
_DATE = re.compile(r"(\d{1,4})([-/. ])(\d\d?|[a-z]{3})[a-z]*\2(\d{1,4})(?:[ t:,]+|$)", re.ASCII)
_TIME = re.compile(
    r"(?:(\d\d?)[:.](\d\d)(?:[:.](\d\d)([.,]\d+)?)? ?([ap]m)?)? ?(?:(z|utc|gmt)?([-+][\d:]+)?)",
    re.ASCII,
)
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_ADVICE = "Give its form with `--time-format`, such as `--time-format '%d/%m/%Y %H:%M'`."


class Clock:
    def __init__(
        self,
        form: str | None,
        measures: bool,
        remarks: Remarks,
        all_times: Callable[[], Iterable[str]] = tuple,
    ) -> None:
        """`form` is one of `strptime`. `measures`: times are subtracted, and not only sorted.

        `all_times` may settle whether days or months come first.
        """
        self._form = form
        self._remarks = remarks
        self._all_times = all_times
        self._measures = measures
        self._zoned: bool | None = None

    def read(self, text: str, line: int) -> int | None:
        """Raises `BadRunError`."""
        if not (text := text.strip()):
            return None
        if not self._form and text[4:5] != "-" and _NUMBER.fullmatch(text):
            if self._measures:
                message = "Times are plain numbers. Time conditions take them as seconds."
                self._remarks.add(Remark("warning", "time", message, line), "numbers")
            return int(Decimal(text).scaleb(6))
        try:
            moment = datetime.strptime(text, self._form) if self._form else self._parse(text, line)
        except (ValueError, re.error):
            advice = f"It does not have the form {shown(self._form)}." if self._form else _ADVICE
            raise BadRunError(f"The time {shown(text)} cannot be read. {advice}", line) from None
        zoned = moment.tzinfo is not None
        if self._zoned is None:
            self._zoned = zoned
        elif zoned != self._zoned:
            message = "Some times have a zone and some have none. Those are taken as UTC."
            self._remarks.add(Remark("warning", "time", message, line), "zones")
        return (moment - (_EPOCH if zoned else _LOCAL_EPOCH)) // _MICROSECOND

    def _parse(self, text: str, line: int) -> datetime:
        with suppress(ValueError):
            return datetime.fromisoformat(text)
        plain = clean_name(text).lower()
        date = _DATE.match(plain)
        time = date and _TIME.fullmatch(plain, date.end())
        if not (date and time):
            raise ValueError(text)
        year, separator, month, day = date.groups()
        if len(year) < 4:
            year, day = day, year
            if month.isdigit() and separator != "." and not self._is_day_first(text, line):
                day, month = month, day
        month = month if month.isdigit() else str(_MONTHS.index(month) + 1)
        century = "" if len(year) > 2 else "20" if year < "69" else "19"
        hour, minute, second, fraction, half, utc, offset = time.groups("")
        if half:
            hour = str(int(hour) % 12 + 12 * (half == "pm"))
        return datetime.fromisoformat(
            f"{century}{year}-{month:0>2}-{day:0>2}T{hour:0>2}:{minute:0>2}:{second:0>2}{fraction}"
            + (offset or "Z" * bool(utc))
        )

    def _is_day_first(self, text: str, line: int) -> bool:
        if self._day_first is None:
            raise BadRunError(
                f"In {shown(text)}, the day or the month may be first. {_ADVICE}", line
            )
        return self._day_first

    @cached_property
    def _day_first(self) -> bool | None:
        for text in self._all_times():
            date = _DATE.match(text.strip().lower())
            if date and len(date[1]) < 4 and date[3].isdigit():
                first, second = int(date[1]), int(date[3])
                if max(first, second) > 12:
                    return first > 12
        return None
