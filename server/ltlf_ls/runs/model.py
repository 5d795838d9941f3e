"""What the readers are told, and what they hand on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from ltlf_ls.syntax.model import Severity


class Settings(NamedTuple):
    """How to read and judge a file. Each is a flag of `ltlf replay`."""

    ongoing: bool = False
    blank: Literal["hold", "open"] | None = None
    case: str | None = None
    activity: str | None = None
    time: str | None = None
    time_format: str | None = None
    lifecycle: str | None = None
    columns: tuple[tuple[str, str], ...] = ()
    """Pairs of a name in the specification and what the file calls it."""

    @staticmethod
    def of(flags: Sequence[tuple[str, str]]) -> Settings:
        """From the flags of an `@accept` or a `@reject`."""
        fields: dict[str, Any] = {
            flag[2:].replace("-", "_"): value or True for flag, value in flags
        }
        fields.pop("map", None)
        pairs = [value.partition("=")[::2] for flag, value in flags if flag == "--map"]
        return Settings(**fields, columns=tuple(pairs))

    def column_of(self, name: str) -> str:
        return dict(self.columns).get(name, name)


class Remark(NamedTuple):
    """Something to say about a file of runs."""

    severity: Severity
    code: str
    message: str
    line: int | None = None


class BadRunError(Exception):
    """The file cannot be judged."""

    def __init__(self, message: str, line: int | None = None, code: str = "bad-run") -> None:
        super().__init__(message)
        self.remark = Remark("error", code, message, line)


class Remarks:
    """Keeps the first remark on each subject."""

    def __init__(self) -> None:
        self._by_subject: dict[tuple[str, str], Remark] = {}

    def add(self, remark: Remark, subject: str = "") -> None:
        self._by_subject.setdefault((remark.code, subject), remark)

    def listed(self) -> list[Remark]:
        return list(self._by_subject.values())


Cells = Sequence[str]
Progress = Callable[[float], None]
"""Is told now and then what share of a file has been read. It may raise, to stop the reading."""


class Block(NamedTuple):
    """Consecutive steps, by column. A cell that is missing is empty."""

    start: int
    """Its first step, counted from 0 within its batch."""
    lines: Sequence[int]
    """The line of the file at which each step stands."""
    columns: Mapping[str, Cells]
    """Under the names that the specification uses. A name that the file lacks is not here."""
    activities: Cells = ()
    """Of a log's events, under the specification's names."""
    times: Cells = ()
    instants: Sequence[int | None] = ()
    """The `times` in microseconds, if a rule has a time window."""


class Batch(NamedTuple):
    """Whole runs, end to end: one table, or some thousand events of a log."""

    kind: Literal["table", "log"]
    names: Sequence[str | None]
    starts: Sequence[int]
    """The first step of each run."""
    blocks: Callable[[int], Iterable[Block]]
    """From the one that has the given step to the last. The first call must ask for all."""
    absent: frozenset[str] = frozenset()
    """The names that have no column."""
    decimal_comma: bool = False
    """Whether `1,500` is sure to be one and a half."""
