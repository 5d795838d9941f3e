"""What every format provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator

from ltlf_ls.checker import Check, Grade


class Format(ABC):
    """The output is `opening`, each specification's text in the order given, and `closing`."""

    separator = ""
    """Between the texts of two specifications, unless one is empty."""

    def opening(self) -> str:
        return ""

    @abstractmethod
    def file(self, check: Check) -> Iterator[str]:
        """Runs the check. Whatever is yielded is flushed. Several may run at once, in threads."""

    def closing(self, grades: Counter[Grade]) -> Iterable[str]:
        return ()
