"""Can it be built? If not: the dead ends, or the sets that need foresight or can be starved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

from ltlf_ls.analysis.dead_ends.facts import (
    DeadEnd,
    NeverStuck,
    Open,
    Realizable,
    Searched,
    Unrealizable,
)
from ltlf_ls.analysis.questions.job import RealizabilityJob
from ltlf_ls.features.prose.conjunct_names import counted, joined
from ltlf_ls.features.results.dead_end_words import clash_message, lost_message, open_message
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.finding import Finding, Words, found
from ltlf_ls.features.results.groups import Group
from ltlf_ls.features.results.outcome import TOP, Given, Outcome

if TYPE_CHECKING:
    from ltlf_ls.features.results.fixes.offers import Offer
    from ltlf_ls.features.results.topic import Topic
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.model import Span
    from ltlf_ls.syntax.views import Conjunct

_CODES = {"foresight": "needs-foresight", "starved": "starved"}
_MOST_LINKS = 50


class Ways(NamedTuple):
    """The dead ends that have one clash, shortest first. They are one mistake, and one finding."""

    dead_ends: tuple[DeadEnd, ...]

    @property
    def first(self) -> DeadEnd:
        return self.dead_ends[0]


class DeadEnds(Outcome):
    """The `fact` of a finding is `Ways` or `Unrealizable`."""

    kind = "dead-end"
    noun = "dead end"
    search = "the search for dead ends"

    def job(self, given: Given, seconds: float) -> RealizabilityJob:
        return RealizabilityJob(given.problem, self.wishes.options.max_cores, self.wishes.thorough)

    def read(self) -> Iterator[Finding]:
        clashes: dict[tuple[int, ...], list[DeadEnd]] = {each.clash: [] for each in self._least}
        for dead_end in sorted(self.dead_ends, key=lambda each: (each.steps, len(each.members))):
            clashes[dead_end.clash].append(dead_end)
        for ways in clashes.values():
            members = {member for way in ways for member in way.members}
            yield found(self.document, tuple(sorted(members)), Ways(tuple(ways)))
        for lost in self.facts_of(Unrealizable):
            yield found(self.document, lost.members, lost)

    @cached_property
    def _least(self) -> list[DeadEnd]:
        """The sets that contain no other, each with its fewest steps, in the order found."""
        least: dict[frozenset[int], DeadEnd] = {}
        for new in self.facts_of(DeadEnd):
            members = frozenset(new.members)
            if members in least:
                least[members] = min(least[members], new, key=lambda each: each.steps)
            elif not any(map(members.issuperset, least)):
                least = {old: least[old] for old in least if not members < old} | {members: new}
        return list(least.values())

    @property
    def dead_ends(self) -> list[DeadEnd]:
        """Each minimal set, shortest first."""
        return sorted(self._least, key=lambda dead_end: (dead_end.steps, dead_end.members))

    def finding_of(self, dead_end: DeadEnd) -> Finding:
        return next(f for f in self.clashes if f.fact.first.clash == dead_end.clash)

    @property
    def clashes(self) -> list[Finding]:
        return [finding for finding in self.findings if isinstance(finding.fact, Ways)]

    def identity(self, finding: Finding) -> Hashable:
        return isinstance(finding.fact, Ways), self.culprits(finding)

    def culprits(self, finding: Finding) -> tuple[Conjunct, ...]:
        if isinstance(finding.fact, Ways):
            return tuple(map(finding.member, finding.fact.first.clash))
        return finding.members

    def still_holds(self, finding: Finding, document: Document) -> bool:
        return document.inputs == self.document.inputs

    # How far the search went.

    @property
    def searched(self) -> Literal["complete"] | int:
        """Else the number of steps up to which it is proved that there is no other dead end."""
        *_, last = Searched(0), *self.facts_of(Searched)
        return "complete" if last.complete else last.steps

    @property
    def realizable(self) -> bool | None:
        return next((answer.holds for answer in self.facts_of(Realizable)), None)

    @property
    def unfinished(self) -> bool:
        decided = self.realizable is not None and self.searched == "complete"
        left_open = any(self.facts_of(Open)) or self.keeps_earlier or not decided
        return self.asked and not self.running and left_open

    @property
    def stopped_by(self) -> str:
        causes = [left.why for left in self.facts_of(Open)]
        helped = [why for why in causes if why in ("limit", "effort", "timeout")]
        return super().stopped_by if self.keeps_earlier or not causes else [*helped, *causes][0]

    @property
    def tally(self) -> list[str]:
        return [counted(len(self.clashes), self.noun)] if self.clashes else []

    @property
    def progress(self) -> str:
        searched, none = self.searched, "no other dead end" if self.clashes else "no dead end"
        if self.running:
            return "looking for dead ends…"
        if searched == 0:
            return "more possible" if self.clashes else "dead ends not ruled out"
        if searched != "complete":
            return f"{none} within {counted(searched, 'step')}"
        if self.realizable is not None:
            return "realizable" if self.realizable else "" if self.clashes else "not realizable"
        for (obstacles,) in self.facts_of(NeverStuck):
            whose = self.names.listed([self.document.enabled[index] for index in obstacles])
            return f"never stuck, but promises{f' of {whose}' * bool(whose)} not decided"
        return f"{none}, but realizability not decided"

    def remarks(self) -> Iterator[Diagnostic]:
        obstacles = {index for never in self.facts_of(NeverStuck) for index in never.obstacles}
        for left in self.facts_of(Open):
            members = [self.document.enabled[member] for member in left.members]
            message = open_message(self.names.listed(members), len(members) > 1, left)
            blamed = [self.document.enabled[index] for index in sorted(obstacles)]
            related = [(c.span, f"In the way: {self.names.of(c)}") for c in blamed]
            related = related if left.why == "form" else []
            rest = [(c.span, f"Left open: {self.names.of(c)}") for c in members[:_MOST_LINKS]]
            links = (*related, *rest)
            yield Diagnostic("information", "partial", TOP, message, (), links, main=len(related))

    # Words.

    def noun_of(self, finding: Finding) -> str:
        return self.noun if isinstance(finding.fact, Ways) else "unrealizable set"

    def words(self, finding: Finding) -> Words:
        called = f"{self.noun_of(finding)} {finding.number}"
        label, action = called.capitalize(), f"Explain {called}"
        if isinstance(finding.fact, Ways):
            return Words(self.kind, "error", label, self._message(finding), action=action)
        code = _CODES[finding.fact.reason]
        return Words(code, "warning", label, self._message(finding), action=action)

    def _message(self, finding: Finding, first: Conjunct | None = None) -> str:
        """That culprit is named first."""
        culprits = sorted(self.culprits(finding), key=lambda culprit: culprit != first)
        if isinstance(fact := finding.fact, Ways):
            return clash_message(
                self.document, f"Dead end {finding.number}: ", culprits, fact.first
            )
        promiser = finding.member(fact.promise[0]) if fact.promise else None
        return lost_message(self.document, culprits, fact, promiser)

    @cached_property
    def groups(self) -> list[Group]:
        """Clashes over the same outputs often have one cause, such as a missing priority."""
        over: dict[tuple[str, ...], list[Finding]] = {}
        for finding in self.clashes:
            over.setdefault(finding.fact.first.variables, []).append(finding)
        groups = []
        for variables, own in over.items():
            if variables and len(own) > 1:
                shared = [
                    c for c in self.culprits(own[0]) if all(c in self.culprits(f) for f in own)
                ]
                headline = f"{len(own):,} dead ends are clashes over {joined(variables)}"
                headline += f", each with {self.names.listed(shared)}." if shared else "."
                groups.append(Group(tuple(shared), tuple(own), headline))
        return sorted(groups, key=lambda group: -len(group.findings))

    def marks(self, editor: bool) -> Iterator[Diagnostic]:
        """An editor gets one for each rule, which links to the rule's other findings."""
        if not editor:
            yield from (self._mark(f, self.culprits(f)[0], ()) for f in self.findings)
            return
        shown: Counter[int] = Counter()
        for culprit, theirs in sorted(self.membership.items(), key=lambda entry: entry[0].span):
            own = min(theirs, key=lambda f: (not isinstance(f.fact, Ways), shown[f.number]))
            shown[own.number] += 1
            yield self._mark(own, culprit, [other for other in theirs if other is not own])

    def _mark(self, finding: Finding, at: Conjunct, others: Sequence[Finding]) -> Diagnostic:
        words, culprits = self.words(finding), self.culprits(finding)
        related = [(c.span, f"{words.label}: {self.names.of(c)}") for c in culprits if c != at]
        for other in others[:_MOST_LINKS]:
            rival = next((culprit for culprit in self.culprits(other) if culprit != at), at)
            related.append((rival.span, self._message(other, at)))
        way = [member for member in self._shortest(finding) if member not in culprits]
        links = (
            *related,
            *[(member.span, f"On the way: {self.names.of(member)}") for member in way],
        )
        assert words.severity
        message = self._message(finding, at)
        return Diagnostic(
            words.severity, words.code, at.span, message, (), links, main=len(related)
        )

    def _shortest(self, finding: Finding) -> list[Conjunct]:
        fact = finding.fact.first if isinstance(finding.fact, Ways) else finding.fact
        return list(map(finding.member, fact.members))

    # Explanations and fixes.

    def topic(self, finding: Finding) -> Topic:
        from ltlf_ls.features.results import dead_end_timelines, dead_end_topics  # Seldom needed.

        document, number = self.document, finding.number
        title = self.words(finding).message.removesuffix(".")
        if isinstance(lost := finding.fact, Unrealizable):
            promise = lost.promise and (self._now(finding, lost.promise[:1])[0], lost.promise[1])
            lost = lost._replace(members=self.indices(finding.members), promise=promise)
            play = dead_end_timelines.lost_timeline(document, lost)
            return dead_end_topics.UnrealizableTopic(document, number, lost, title, play)
        ways = {each.number: self.ways(each) for each in self.clashes}
        run = dead_end_timelines.dead_end_timeline(document, ways[number][0])
        return dead_end_topics.DeadEndTopic(document, number, ways, title, run)

    def ways(self, finding: Finding) -> list[DeadEnd]:
        """With indices into `document.enabled` as it is now."""
        return [
            way._replace(
                members=self._now(finding, way.members), clash=self._now(finding, way.clash)
            )
            for way in finding.fact.dead_ends
        ]

    def _now(self, finding: Finding, members: Sequence[int]) -> tuple[int, ...]:
        return self.indices(map(finding.member, members))

    def disablings(self, here: Sequence[Finding], span: Span) -> list[Offer]:
        from ltlf_ls.features.results.fixes.offers import disabling

        culprits = dict.fromkeys(member for finding in here for member in self.culprits(finding))
        return [
            disabling(self.document, [member], f"removes {self.called(self.membership[member])}")
            for member in culprits
        ]
