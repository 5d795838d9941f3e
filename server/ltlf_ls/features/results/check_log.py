"""From a document to the engine's problem, and from the worker's events to an answer."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.conflicts.self_contained import SelfContained
from ltlf_ls.engine.protocol import Finished, Problem, Repair
from ltlf_ls.worker.wire import Ended, EndReason

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document


def problem_of(document: Document) -> Problem:
    """Its indices are those of `document.enabled`."""
    conjuncts = document.enabled
    return Problem(
        tuple([conjunct.formula for conjunct in conjuncts]),
        frozenset([index for index, conjunct in enumerate(conjuncts) if conjunct.fixed]),
        document.exclusive,
        document.inputs,
    )


class Unlisted(NamedTuple):
    """Stands for so many more cores, which a terminal has printed and not kept."""

    cores: int


class CheckLog:
    """All that one check has said so far."""

    def __init__(self, keep: float = inf) -> None:
        """Keeps only the first `keep` cores, or a few more: there can be millions."""
        self._keep = keep
        self.cores: list[tuple[int, ...]] = []
        self.found = 0
        self.repair: Repair | None = None
        self.finished: Finished | None = None
        """Set once the job has ended, even if the worker was lost before it could say so."""
        self.rest: list[object] = []
        """The events that are no cores."""

    def add(self, events: Iterable[object]) -> list[tuple[int, ...]]:
        """Returns the cores among them."""
        cores = []
        for event in events:
            if type(event) is tuple or isinstance(event, SelfContained):
                cores.append(event)
                continue
            self.rest.append(event)
            if isinstance(event, Repair):
                self.repair = event
            elif isinstance(event, Finished):
                self.finished = event
            elif isinstance(event, Ended) and self.finished is None:
                self.finished = self._cut_short(event.reason, bool(cores or self.found))
        if self.found < self._keep:
            self.cores += cores
        self.found += len(cores)
        return cores

    def _cut_short(self, reason: EndReason, clash: bool) -> Finished:
        if self.repair is not None and not self.repair.removed:
            return Finished("consistent", "complete")
        if reason == "done" or reason == "evicted":
            reason = "crashed"
        return Finished("inconsistent" if clash or self.repair else "unknown", reason)
