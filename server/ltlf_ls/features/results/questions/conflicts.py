"""Which conjuncts cannot hold together? Every check begins with this."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING

from ltlf_ls.engine.protocol import Finished, Repair
from ltlf_ls.features.prose.conjunct_names import counted, whole
from ltlf_ls.features.results.check_log import CheckLog, Unlisted
from ltlf_ls.features.results.conflict_words import (
    conflict_message,
    conflicts_of,
    grouped_message,
    headline,
    most_useful_first,
)
from ltlf_ls.features.results.diagnostics import Diagnostic, Status
from ltlf_ls.features.results.finding import Finding, Words
from ltlf_ls.features.results.groups import Group, Mark, choose_marks, overlapping
from ltlf_ls.features.results.outcome import TOP, Given, Outcome
from ltlf_ls.features.results.plan import has_runs
from ltlf_ls.features.results.unchecked import obstacle_of
from ltlf_ls.worker.jobs import CheckJob

if TYPE_CHECKING:
    from ltlf_ls.features.results.fixes.offers import Offer
    from ltlf_ls.features.results.topic import ConflictTopic, Topic
    from ltlf_ls.runs.evidence import Evidence
    from ltlf_ls.syntax.model import Span
    from ltlf_ls.syntax.views import Conjunct

MOST_LINKS = 10_000
"""Linking n members to each other takes n(n-1) links. Past this many, conflicts get fewer."""
_MOST_MENDED = 20
_MOST_DISABLINGS = 8
CAUSES = {
    "limit": "stopped at the limit",
    "depth": "stopped at the depth limit",
    "arithmetic": "stuck on arithmetic",
    "timeout": "ran out of time",
    "cancelled": "stopped on request",
    "memory": "ran out of memory",
    "crashed": "the checker failed",
}


class Conflicts(Outcome):
    kind = noun = "conflict"
    search = "the search for conflicts"

    def job(self, given: Given, seconds: float) -> CheckJob:
        return CheckJob(given.problem, self.wishes.options)

    def read(self) -> list[Finding]:
        return conflicts_of(self.document, self._log.cores)

    def in_order(self, findings: list[Finding]) -> list[Finding]:
        by_core = {self.indices(finding.members): finding for finding in findings}
        return [by_core[core] for core in most_useful_first(by_core)]

    @cached_property
    def _log(self) -> CheckLog:
        log = CheckLog()
        log.add(self.facts)
        return log

    @cached_property
    def repair(self) -> Repair | None:
        """Its indices are those of `document.enabled`. One that accepted runs chose is first."""
        return next(self.facts_of(Repair), None)

    @cached_property
    def evidence(self) -> Evidence | None:
        """What the accepted runs say of each conjunct, once they have been replayed."""
        if not has_runs(self.document, self.wishes):
            return None
        from ltlf_ls.runs.evidence import Evidence  # A plain check needs none.

        return next(self.facts_of(Evidence), None)

    def violated_by(self, member: Conjunct) -> str:
        """Gives "violated by 412 of 1,050 cases", or nothing."""
        return self.evidence.violated_by(*self.indices([member])) if self.evidence else ""

    @cached_property
    def finished(self) -> Finished | None:
        """How the check of this very text ended, if one has."""
        finished = None if self.running else self._log.finished
        if finished and finished.verdict == "unknown" and self.findings:
            return finished._replace(verdict="inconsistent")  # They are from an earlier check.
        return finished

    @property
    def complete(self) -> bool:
        """Whether it is proved that the text has no other conflict."""
        return bool(self.finished) and not self.unfinished and self.document.valid

    @property
    def unfinished(self) -> bool:
        return self.finished is not None and self.finished.reason != "complete"

    @property
    def stopped_by(self) -> str:
        return self.finished.reason if self.finished else ""

    @property
    def keeps_earlier(self) -> bool:
        return bool(self.finished and self.finished.reason not in ("complete", "limit"))

    @property
    def tally(self) -> list[str]:
        return [counted(self.count, self.noun)] if self.findings else []

    @property
    def count(self) -> int:
        return len(self.findings) + sum(more.cores for more in self.facts_of(Unlisted))

    @property
    def status(self) -> Status:
        """Of a check that has ended, and has not found the text consistent."""
        finished, conflicts = self.finished, counted(self.count, self.noun)
        assert finished
        cause = CAUSES.get(finished.reason, "")
        if finished.term:
            cause = "stuck" if finished.reason == "arithmetic" else cause
            cause += f" on {obstacle_of(self.document, finished.term).name}"
        if finished.reason == "complete":
            shown = conflicts if self.count == 1 else f"all {conflicts} shown"
            return Status("inconsistent", f"Inconsistent: {shown}")
        if finished.verdict == "unknown" or finished.reason in ("memory", "crashed"):
            return Status(
                "undecided", f"Undecided: {cause}{f' after {conflicts}' * bool(self.count)}"
            )
        if not self.count:
            return Status("partial", f"Inconsistent, but {cause} before finding a conflict")
        return Status("partial", f"Inconsistent: {conflicts} shown, more possible ({cause})")

    def remarks(self) -> Iterator[Diagnostic]:
        """A list of problems that is short or empty must not pass for the whole truth."""
        if self.finished and self.unfinished:
            (state, message), term = self.status, self.finished.term
            span = obstacle_of(self.document, term).span if term else TOP
            if state == "partial":
                yield Diagnostic("information", state, span, f"{message}.")
            else:
                why = " No trace with fitting values was found, nor a proof that there is none."
                yield Diagnostic("warning", state, span, f"{message}.{why * bool(term)}")

    def cores(self) -> list[tuple[int, ...]]:
        """As indices into `document.enabled`, in the order of their numbers."""
        return [self.indices(conflict.members) for conflict in self.findings]

    @cached_property
    def groups(self) -> list[Group]:
        total = len(self.findings)
        return [
            group._replace(headline=headline(group, self.names, total, self.complete))
            for group in overlapping(self.findings)
        ]

    @cached_property
    def _group_of(self) -> dict[int, Group]:
        return {conflict.number: group for group in self.groups for conflict in group.findings}

    @cached_property
    def marked(self) -> list[Mark]:
        return choose_marks(self.findings, self.membership)

    def words(self, finding: Finding) -> Words:
        label = f"Conflict {finding.number}"
        action = f"Explain conflict {finding.number}"
        return Words(self.kind, "error", label, self.message(finding), action=action)

    def message(self, conflict: Finding, at: int = 0) -> str:
        if group := self._group_of.get(conflict.number):
            total = len(self.findings)
            return grouped_message(self.document, self.names, conflict, at, group, total)
        return conflict_message(self.document, self.names, conflict, at)

    def marks(self, editor: bool) -> Iterator[Diagnostic]:
        """None for a terminal, which prints conflicts as they come."""
        link = {c: (c.span, self._with_evidence(c)) for c in self.membership if editor}
        spare = MOST_LINKS
        for conflict, marks in groupby(self.marked if editor else (), lambda mark: mark.finding):
            places = [mark.at for mark in marks]
            links = [link[member] for member in conflict.members]
            needed = len(places) * (len(links) - 1)
            in_full = needed <= spare
            spare -= needed if in_full else 0
            for at in places:
                if in_full or at == places[0]:
                    related = (*links[:at], *links[at + 1 :])
                else:  # The member that links to all, and the next one.
                    related = (links[places[0]], *links[at + 1 : at + 2])
                span, message = conflict.members[at].span, self.message(conflict, at)
                if violated := self.violated_by(conflict.members[at]):
                    message += f" This one is {violated}."
                yield Diagnostic("error", self.kind, span, message, related=related)

    def _with_evidence(self, member: Conjunct) -> str:
        text, violated = self.names.with_text(member, 80), self.violated_by(member)
        return f"{text} ({violated})" if violated else text

    def about(self, conjunct: Conjunct) -> list[str]:
        """Of a group, one conflict stands for all."""
        shown: dict[int, Finding] = {}
        for conflict in self.membership.get(conjunct, ()):
            group = self._group_of.get(conflict.number)
            shown.setdefault((group.findings[0] if group else conflict).number, conflict)
        return [self.message(c, c.members.index(conjunct)) for c in shown.values()]

    def at(self, span: Span) -> list[Finding]:
        """Only those whose diagnostics are there, since a conjunct can be in thousands."""
        here = {member for member in self.membership if member.outer.touches(span)}
        marks = self.marked if here else ()
        return list({c.number: c for c, at in marks if c.members[at] in here}.values())

    def topic(self, finding: Finding) -> Topic:
        return self.topic_of([finding])

    def topics_to_mend(self) -> list[Topic]:
        """One for all, since conflicts that overlap lead to the same edits."""
        return [self.topic_of(self.findings[:_MOST_MENDED])] if self.findings else []

    def topic_of(self, chosen: Sequence[Finding], traces: bool = False) -> ConflictTopic:
        from ltlf_ls.features.results.topic import ConflictTopic  # A plain check needs none.

        numbers = {core: c.number for core, c in zip(self.cores(), self.findings, strict=True)}
        cores = [self.indices(conflict.members) for conflict in chosen]
        repair = self.repair.removed if self.repair else None
        topic = ConflictTopic(self.document, cores, numbers, repair, self.complete, traces)
        topic.analyses.evidence = self.evidence
        return topic

    def disablings(self, here: Sequence[Finding], span: Span) -> list[Offer]:
        """The most useful is first, then the one at `span`."""
        from ltlf_ls.features.results.fixes.offers import disabling, weighed

        document, total, evidence = self.document, len(self.findings), self.evidence
        # A witness says nothing about broken statements, so a file with one gets no repair.
        removed = self.repair.removed if self.repair and document.valid else ()
        repair, cure = [document.enabled[m] for m in removed], f"makes {whole(document)} consistent"

        def mends_all(member: Conjunct) -> bool:
            return [member] == repair or (self.complete and len(self.membership[member]) == total)

        def usefulness(member: Conjunct) -> tuple[int, ...]:
            count, own = len(self.membership[member]), member.outer.touches(span)
            conform, gone = evidence.merit_without(self.indices([member])) if evidence else (0, 0)
            return -conform, not mends_all(member), -gone, -count, not own, member.span.start

        def offer(members: list[Conjunct], effect: str) -> Offer:
            merit = evidence and evidence.merit_without(self.indices(members))
            return weighed(disabling(document, members, effect), evidence, merit)

        def effect(member: Conjunct) -> str:
            among = counted(total, "conflict") + ("" if self.complete else " found")
            return (
                cure if mends_all(member) else f"resolves {len(self.membership[member])} of {among}"
            )

        ranked = sorted({m for c in here for m in c.members if not m.fixed}, key=usefulness)
        own = [member for member in ranked if member.outer.touches(span)][:1]
        chosen = dict.fromkeys([*ranked[:1], *own, *ranked[:_MOST_DISABLINGS]])
        offers = [offer([member], effect(member)) for member in chosen]
        return offers + [offer(repair, cure)] * (len(repair) > 1)
