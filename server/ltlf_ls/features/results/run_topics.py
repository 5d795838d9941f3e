"""What Explain shows for an `@accept` or a `@reject`. It needs no further work."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from ltlf_ls.features.results.explanations.report import Report, Section
from ltlf_ls.features.results.run_words import RunWords
from ltlf_ls.features.results.topic import Topic

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document

_MOST_SECTIONS = 50


class RunTopic(Topic):
    def __init__(
        self, document: Document, number: int, title: str, files: Sequence[RunWords]
    ) -> None:
        super().__init__(document, number, [], None)
        self._title = title
        self._files = files

    def job(self, seconds: float, explain: bool = True) -> None:
        return None

    def report(self, pending: bool = False) -> Report:
        sections = list(islice(self._violations(), _MOST_SECTIONS + 1))
        if sections[_MOST_SECTIONS:]:
            sections[-1] = Section("", ["`ltlf replay` shows the other violations."])
        return Report(self._title, [*sections, *self._idle()])

    def _violations(self) -> Iterator[Section]:
        for words in self._files:
            for index, coverage in enumerate(words.judgement.coverage):
                if coverage.violating:
                    first, *others = coverage.violations
                    paragraphs = [words.says(index), words.violated(index).message]
                    heading = words.names.with_text(words.document.enabled[index])
                    yield Section(heading, paragraphs, words.timeline(index, first))
                    if others:
                        yield Section("", [f"- {words.sentence(index, each)}" for each in others])
            yield from (Section("", [clash.message]) for clash in words.clashes())

    def _idle(self) -> Iterator[Section]:
        """A rule that no run sets off has not been tested."""
        for first in self._files[:1]:
            idle = [
                f"- {first.names.with_text(conjunct)}"
                for index, conjunct in enumerate(first.document.enabled)
                if all(each.judgement.coverage[index].triggered == 0 for each in self._files)
            ]
            yield Section(
                "Never set off", idle or ["None: the runs set off every rule that has a trigger."]
            )
