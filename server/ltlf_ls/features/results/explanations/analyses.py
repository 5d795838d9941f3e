"""All that a `MendJob` has said about one text, placed in that text."""

from __future__ import annotations

from bisect import insort
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from functools import cached_property
from time import thread_time
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.facts import (
    Alternative,
    Breach,
    Changed,
    LateVerdict,
    Members,
    Narrowing,
    Occurrence,
    Path,
    Reason,
    Trap,
    Twins,
    Weakening,
    Weakenings,
    Weighed,
)
from ltlf_ls.analysis.jobs import MendJob
from ltlf_ls.features.prose.conjunct_names import whole
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.report import Timeline
from ltlf_ls.features.results.explanations.suggestions import Suggestion, suggest
from ltlf_ls.features.results.fixes.shared_text import SharedText, is_inside, site_of
from ltlf_ls.features.results.fixes.weakening_edits import written_at
from ltlf_ls.logic.formula import Formula
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span

if TYPE_CHECKING:
    from ltlf_ls.runs.evidence import Evidence

__all__ = ["Analyses", "Analysis", "Goal", "Suggestion"]

_WRITING_SECONDS = 2.0
"""Writing a weakening parses its statement again, and a statement can be megabytes long."""


class Goal(NamedTuple):
    """One more thing to assume, which is no conjunct: a scenario, or a dead end's inputs."""

    formula: Formula | None
    """None for an unrealizable set, which no one formula defeats."""
    name: str = ""
    """As in "CanApprove needs ...". Without one, the argument says "Suppose that ..."."""
    title: str = ""
    """Of the report."""
    cure: str = "makes it possible"
    """What a fix does if the whole file then has a trace with the goal."""
    scenario: Timeline | None = None
    resolves: str = ""
    """What every fix is proved to do, if more than to resolve one conflict with the goal."""


class Analysis:
    """About one core. What is missing has not been worked out, or not in time."""

    def __init__(self) -> None:
        self.reason: Reason | None = None
        self.trap: Trap | None = None
        self.innocent: dict[int, list[Span]] = {}
        """For each member that has any, the text that is not to blame, in source order."""
        self.partly: dict[int, list[Path]] = {}
        """All the innocent parts of each member that has some with no such text."""
        self.narrowed = False
        self.suggestions: list[Suggestion] = []
        """Best first."""
        self.searched = False
        self.breaches: dict[int, Breach] = {}

    @property
    def argued(self) -> bool:
        """There is enough for a first report."""
        return self.reason is not None


class Analyses:
    def __init__(
        self, document: Document, cores: Iterable[Members], goal: Goal | None = None
    ) -> None:
        self.document = document
        self.goal = goal
        self.cure = goal.cure if goal else f"makes {whole(document)} consistent"
        self.of = {core: Analysis() for core in cores}
        self.repairs: list[Members] = []
        """Smallest first, unless there is `evidence`. One is proved to be as small as any."""
        self.evidence: Evidence | None = None
        self._merits: dict[Changed, tuple[int, int]] = {}
        self._written: dict[Changed, Suggestion | None] = {}
        self._spare = _WRITING_SECONDS

    def job(
        self,
        seconds: float,
        explain: bool = False,
        cores: Sequence[Members] = (),
        repair: Members | None = None,
        *,
        complete: bool = False,
        traces: bool = False,
    ) -> MendJob:
        """The job whose facts `add` takes. `cores` are all that are known, if there are more."""
        chosen, goal = tuple(self.of), self.goal.formula if self.goal else None
        problem, known = problem_of(self.document), tuple(cores) or chosen
        return MendJob(
            problem, known, repair, chosen, seconds, explain, traces, goal, self.twins(), complete
        )

    def twins(self) -> Twins:
        return self._shared.twins()

    def add(self, fact: object) -> None:
        match fact:
            case Reason():
                self.of[fact.core].reason = fact
            case Narrowing(core, innocent, complete):
                self.of[core].narrowed = complete
                self._acquit(core, innocent)
            case Weakenings(core, found, complete):
                offers = (self._suggestion(weakening, core) for weakening in found)
                self.of[core].suggestions = sorted(filter(None, offers), key=lambda s: s.rank)
                self.of[core].searched = complete and self._spare > 0
            case LateVerdict():
                self._settle(fact)
            case Breach():
                self.of[fact.core].breaches[fact.member] = fact
            case Trap():
                self.of[fact.core].trap = fact
            case Alternative(removed) if self.document.valid:
                insort(self.repairs, removed, key=self._order)
            case Weighed(merits):
                self._merits.update(merits)

    def _order(self, repair: Members) -> tuple[int, int, int, Members]:
        conforming, gone = self.evidence.merit_without(repair) if self.evidence else (0, 0)
        return -conforming, len(repair), -gone, repair

    @cached_property
    def _shared(self) -> SharedText:
        members = [member for core in self.of for member in core if self.document.editable]
        return SharedText(self.document, members)

    def _acquit(self, core: Members, innocent: dict[Occurrence, bool]) -> None:
        analysis = self.of[core]
        paths: defaultdict[int, list[Path]] = defaultdict(list)
        for member, path in sorted(innocent):
            paths[member].append(path)
        for member, own in paths.items():
            spans = [self._innocent_text(Occurrence(member, path), core, innocent) for path in own]
            if None in spans:
                analysis.partly[member] = own
            for span in sorted(filter(None, spans), key=lambda span: (span.start, -span.end)):
                listed = analysis.innocent.setdefault(member, [])
                if not listed or not is_inside(span, listed[-1]):
                    listed.append(span)

    def _innocent_text(
        self, part: Occurrence, core: Members, innocent: Container[Occurrence]
    ) -> Span | None:
        """Text is innocent only if all that it stands for in this conflict is."""
        enabled = self.document.enabled
        node = written_at(enabled[part.member], part.path)
        if node is None or not self.document.editable or not self._shared.known:
            return None
        span = site_of(node).span
        for member, path in self._shared.parts(span):
            involved = member in core or enabled[member].fixed
            above = (Occurrence(member, path[:depth]) for depth in range(len(path) + 1))
            if involved and not any(outer in innocent for outer in above):
                return None
        return span

    def _suggestion(self, weakening: Weakening, core: Members) -> Suggestion | None:
        if weakening.changed not in self._written and self._spare > 0:
            began = thread_time()
            self._written[weakening.changed] = suggest(self.document, weakening, core)
            self._spare -= thread_time() - began
        written = self._written.get(weakening.changed)
        return written and self._judged(written, weakening)

    def _judged(self, suggestion: Suggestion, weakening: Weakening) -> Suggestion:
        consistent = weakening.consistent if self.document.valid else None
        return suggestion._replace(
            weakening=weakening, consistent=consistent, merit=self._merits.get(weakening.changed)
        )

    def _settle(self, verdict: LateVerdict) -> None:
        for analysis in self.of.values():
            for at, suggestion in enumerate(analysis.suggestions):
                if suggestion.weakening.changed == verdict.changed:
                    weakening = suggestion.weakening._replace(consistent=verdict.consistent)
                    analysis.suggestions[at] = self._judged(suggestion, weakening)
            analysis.suggestions.sort(key=lambda suggestion: suggestion.rank)
