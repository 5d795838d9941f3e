"""Can a system answer every input?"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Literal

from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Searched
from ltlf_ls.analysis.questions.job import DeadEndsJob
from ltlf_ls.features.prose.conjunct_names import counted
from ltlf_ls.features.results.dead_end_words import situation
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.finding import Finding, Words, found
from ltlf_ls.features.results.outcome import Given, Outcome

if TYPE_CHECKING:
    from ltlf_ls.features.results.fixes.offers import Offer
    from ltlf_ls.features.results.topic import Topic
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.model import Span

_MOST_ON_A_MEMBER = 3
"""Past this, a conjunct carries a dead end only if no other member does."""


class DeadEnds(Outcome):
    kind = "dead-end"
    noun = "dead end"
    search = "the search for dead ends"

    def job(self, given: Given, seconds: float) -> DeadEndsJob:
        return DeadEndsJob(given.problem, self.wishes.options.max_cores)

    @property
    def dead_ends(self) -> list[DeadEnd]:
        """The sets that contain no other, each with its fewest steps, in the order found."""
        least: list[DeadEnd] = []
        for new in self.facts_of(DeadEnd):
            members = set(new.members)
            if not any(
                members > set(old.members)
                or (old.members == new.members and old.steps <= new.steps)
                for old in least
            ):
                least = [*[old for old in least if not members.issubset(old.members)], new]
        return least

    @property
    def shortest_first(self) -> list[DeadEnd]:
        return sorted(self.dead_ends, key=lambda dead_end: (dead_end.steps, dead_end.members))

    def finding_of(self, dead_end: DeadEnd) -> Finding:
        return next(finding for finding in self.findings if finding.fact is dead_end)

    def steps(self, finding: Finding) -> int:
        return int(finding.fact.steps)

    def read(self) -> list[Finding]:
        return [found(self.document, dead_end.members, dead_end) for dead_end in self.dead_ends]

    def still_holds(self, finding: Finding, document: Document) -> bool:
        return document.inputs == self.document.inputs

    @property
    def searched(self) -> Literal["complete"] | int:
        """Else the number of steps up to which it is proved that there is no other dead end."""
        *_, last = Searched(0), *self.facts_of(Searched)
        return "complete" if last.complete else last.steps

    @property
    def unfinished(self) -> bool:
        return self.asked and not self.running and self.searched != "complete"

    @property
    def stopped_by(self) -> str:
        at_limit = len(self.findings) == self.wishes.options.max_cores and not self.keeps_earlier
        return "limit" if at_limit else super().stopped_by

    @property
    def tally(self) -> list[str]:
        return [counted(len(self.findings), self.noun)] if self.findings else []

    @property
    def progress(self) -> str:
        searched, none = self.searched, "no other dead end" if self.findings else "no dead end"
        if self.running:
            return "looking for dead ends…"
        if searched == "complete":
            return "" if self.findings else none
        if searched:
            return f"{none} within {counted(searched, 'step')}"
        return "more possible" if self.findings else "dead ends not ruled out"

    def words(self, finding: Finding) -> Words:
        label, action = f"Dead end {finding.number}", f"Explain dead end {finding.number}"
        return Words(self.kind, "error", label, self._message(finding), action=action)

    def _message(self, finding: Finding, at: int = 0) -> str:
        members = list(finding.members)
        name = self.names.of(members.pop(at))
        others = f" together with {self.names.listed(members)}" if members else ""
        given = ", given the fixed conjuncts" * finding.fact.given_fixed
        when = situation(finding.fact.inputs)
        claim = f"{when[0].upper()}{when[1:]}, {name} cannot hold{others}{given}"
        return f"Dead end {finding.number}: {claim}."

    def marks(self, editor: bool) -> Iterator[Diagnostic]:
        carried: Counter[object] = Counter()
        for finding in self.findings:
            members = finding.members
            links = [(c.span, f"Dead end {finding.number}: {self.names.of(c)}") for c in members]
            places = [at for at, m in enumerate(members) if carried[m] < _MOST_ON_A_MEMBER]
            least = min(range(len(members)), key=lambda at: carried[members[at]])
            for at in (places or [least]) if editor else [0]:
                carried[members[at]] += 1
                message, related = self._message(finding, at), (*links[:at], *links[at + 1 :])
                yield Diagnostic("error", self.kind, members[at].span, message, related=related)

    def topic(self, finding: Finding) -> Topic:
        from ltlf_ls.features.results.dead_end_topics import DeadEndTopic  # Seldom needed.

        dead_end = finding.fact._replace(members=self.indices(finding.members))
        title = self._message(finding).removesuffix(".")
        return DeadEndTopic(self.document, finding.number, dead_end, title)

    def disablings(self, here: Sequence[Finding], span: Span) -> list[Offer]:
        from ltlf_ls.features.results.fixes.offers import disabling

        culprits = dict.fromkeys(member for finding in here for member in self.culprits(finding))
        return [
            disabling(self.document, [member], f"removes {self.called(self.membership[member])}")
            for member in culprits
        ]
