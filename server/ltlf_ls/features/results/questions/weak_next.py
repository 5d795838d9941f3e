"""A file that names no dialect may have been written for a tool whose bare `X` is weak.

Most checks of an inconsistent file come here, so this imports little and parses nothing.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ltlf_ls.analysis.conflicts.weak_reading import WeakReading, WeakReadingJob
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.outcome import Given, Outcome
from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.model import Span

_CORES_TRIED = 5
_SECONDS = 0.1
_MESSAGE = (
    "A bare `X` is read as strong: it is false at the last step. This file would be consistent if"
    " it were weak, as in Spot and Lydia. Say which is meant with `@dialect default`,"
    " `@dialect spot` or `@dialect lydia`."
)


class WeakNext(Outcome):
    kind = noun = "weak-next"
    search = "the weak reading of X"
    aside = True

    def job(self, given: Given, seconds: float) -> WeakReadingJob | None:
        cores = tuple(given.cores[:_CORES_TRIED])
        if not cores or self.document.dialect.weak_next:
            return None
        helps = self._bare_next(given.problem.fixed) or all(map(self._bare_next, cores))
        if not helps or not self._only_bare_next():
            return None
        return WeakReadingJob(given.problem, cores, _SECONDS)

    def remarks(self) -> Iterator[Diagnostic]:
        for reading in self.facts_of(WeakReading):
            from ltlf_ls.syntax.writing.weak_next import declare_weak_next

            if span := self._bare_next(reading.members):
                fixes = (declare_weak_next(self.document),)
                yield Diagnostic("information", "strong-next", span, _MESSAGE, fixes)

    def _bare_next(self, members: Iterable[int]) -> Span | None:
        nodes = (node for m in members for node in self.document.enabled[m].tree.walk())
        return next((node.operator for node in nodes if node.bare_next), None)

    def _only_bare_next(self) -> bool:
        document = self.document
        strong = [word for word, op in document.dialect.spellings.items() if op is Op.NEXT]
        if not any(word in document.text for word in strong):
            return True
        nodes = (node for conjunct in document.enabled for node in conjunct.tree.walk())
        return all(node.bare_next for node in nodes if node.formula.op is Op.NEXT)
