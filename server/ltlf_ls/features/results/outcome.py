"""What one question has found in one text, and how far it got. Each question is a subclass."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self, TypeVar

from ltlf_ls.features.prose.conjunct_names import Names, joined
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.finding import Finding, Words, follow
from ltlf_ls.features.results.groups import Group, membership_of
from ltlf_ls.features.results.plan import Wishes
from ltlf_ls.syntax.model import Span
from ltlf_ls.worker.wire import Ended

if TYPE_CHECKING:
    from ltlf_ls.engine.protocol import Problem
    from ltlf_ls.features.results.fixes.offers import Offer, Remedies
    from ltlf_ls.features.results.topic import Topic
    from ltlf_ls.logic.trace import Trace
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.model import Edit
    from ltlf_ls.syntax.views import Conjunct
    from ltlf_ls.worker.jobs import Job

T = TypeVar("T")
TOP = Span(0, 0)
"""Where a diagnostic about the whole file stands."""


class Given(NamedTuple):
    """What the questions before this one have established."""

    problem: Problem
    witness: Trace
    """A trace of a consistent problem. Else empty."""
    cores: Sequence[tuple[int, ...]]
    facts: Sequence[object]
    """Of the questions that follow the search for conflicts."""


class _Run(NamedTuple):
    wishes: Wishes
    earlier: tuple[Finding, ...] = ()
    """What was on show when it began."""
    facts: tuple[object, ...] = ()
    """All that its jobs have sent, each job's `Ended` too."""
    running: bool = False
    remedies: Remedies | None = None


class Outcome:
    """Immutable, so any thread may read it. A subclass has `job`, `read` and `words`."""

    kind: ClassVar[str]
    noun: ClassVar[str]
    """What a finding is called: "dead end"."""
    search: ClassVar[str]
    """What the work is called: "the search for dead ends"."""
    must_finish: ClassVar[bool] = False
    """If it leaves something open, the file is undecided, and not merely searched in part."""
    aside: ClassVar[bool] = False
    """It only adds a remark, so nobody waits for it, and it leaves nothing open."""

    def __init__(
        self, document: Document, findings: tuple[Finding, ...] = (), run: _Run | None = None
    ) -> None:
        self.document = document
        self.findings = findings
        self.asked = run is not None
        """Of this very text. If not, the findings have come through edits."""
        self._run = run or _Run(Wishes())
        self.wishes, _, self.facts, self.running, self.remedies = self._run

    # What a question defines.

    def job(self, given: Given, seconds: float) -> Job | None:
        """None if there is nothing to ask after all."""
        raise NotImplementedError

    def read(self) -> Iterable[Finding]:
        """The findings among `facts`."""
        return ()

    def words(self, finding: Finding) -> Words:
        raise NotImplementedError

    def topic(self, finding: Finding) -> Topic:
        """What explains and mends it."""
        raise NotImplementedError

    def identity(self, finding: Finding) -> Hashable:
        """What makes it the same finding when it is found again."""
        return finding.subject or self.culprits(finding)

    def in_order(self, findings: list[Finding]) -> list[Finding]:
        """As they are numbered once the search has ended."""
        return findings

    def noun_of(self, finding: Finding) -> str:
        return self.noun

    def culprits(self, finding: Finding) -> tuple[Conjunct, ...]:
        """The members that are marked. The others are only linked to."""
        return () if finding.subject else finding.members

    def still_holds(self, finding: Finding, document: Document) -> bool:
        """In an edited text in which its members and the fixed conjuncts are as they were."""
        return True

    @property
    def wants_another_turn(self) -> bool:
        return False

    @property
    def unfinished(self) -> bool:
        """Whether it has stopped, and there may be more to find."""
        return False

    @property
    def stopped_by(self) -> str:
        """If `unfinished`: a `Reason` of the engine's, or "effort" if it gave up by itself."""
        *_, last = "done", *[ended.reason for ended in self.facts_of(Ended)]
        return "effort" if last == "done" else last

    @property
    def keeps_earlier(self) -> bool:
        """Whether it was cut short, so that what an earlier search found is worth showing."""
        return any(ended.reason != "done" for ended in self.facts_of(Ended))

    @property
    def tally(self) -> list[str]:
        """Its faults for the status line, such as "2 dead ends". Warnings are counted there."""
        return []

    @property
    def progress(self) -> str:
        """How far it went, for the status line: "no dead end within 12 steps"."""
        return ""

    @property
    def invalid(self) -> bool:
        """Whether some other input that it needs is faulty."""
        return False

    @property
    def for_conflicts(self) -> list[object]:
        """Its facts that say more about the conflicts, and that `Conflicts` reads."""
        return []

    @property
    def groups(self) -> Sequence[Group]:
        return ()

    def marks(self, editor: bool) -> Iterable[Diagnostic]:
        """For its findings. A terminal gets one for each, and an editor may mark more places."""
        return ()

    def remarks(self) -> Iterable[Diagnostic]:
        """Diagnostics about the search itself, once it has stopped."""
        return ()

    def about(self, conjunct: Conjunct) -> list[str]:
        """What a hover over the conjunct says of its findings."""
        return [self.words(finding).message for finding in self.membership.get(conjunct, ())]

    def topics_to_mend(self) -> list[Topic]:
        return [self.topic(f) for f in self.findings if self.words(f).action and f.members]

    def disablings(self, here: Sequence[Finding], span: Span) -> list[Offer]:
        """The fixes for those findings that need no solver, best first."""
        return []

    # What all questions share.

    @cached_property
    def names(self) -> Names:
        return Names(self.document)

    @cached_property
    def membership(self) -> dict[Conjunct, list[Finding]]:
        """Each culprit, with its findings."""
        return membership_of(self.findings, self.culprits)

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """The `marks` for an editor."""
        return list(self.marks(editor=True))

    @property
    def notes(self) -> list[Diagnostic]:
        """Its `remarks`, and what went wrong with the worker."""
        if self.running or not self.asked:
            return []
        notes = list(self.remarks())
        if failure := self.failure:
            message = f"The checker failed: {failure.detail}."
            if failure.reason == "memory":
                message = f"The checker ran out of memory in {self.search}."
            notes.append(Diagnostic("warning", "crashed", TOP, message))
        return notes

    @property
    def failure(self) -> Ended | None:
        """How one of its jobs crashed or ran out of memory."""
        lost = (end for end in self.facts_of(Ended) if end.reason in ("memory", "crashed"))
        return None if self.aside else next(lost, None)

    def facts_of(self, kind: type[T]) -> Iterator[T]:
        return (fact for fact in self.facts if isinstance(fact, kind))

    def numbered(self, number: int) -> Finding | None:
        return next((finding for finding in self.findings if finding.number == number), None)

    def at(self, span: Span) -> list[Finding]:
        """Those that can be explained and mended from there."""
        return [
            finding
            for finding in self.findings
            if any(c and c.outer.touches(span) for c in (finding.subject, *self.culprits(finding)))
        ]

    def indices(self, conjuncts: Iterable[Conjunct]) -> tuple[int, ...]:
        """Into `document.enabled`, as it is now."""
        return tuple([self._index[conjunct.span.start] for conjunct in conjuncts])

    @cached_property
    def _index(self) -> dict[int, int]:
        return {conjunct.span.start: at for at, conjunct in enumerate(self.document.enabled)}

    def called(self, findings: Sequence[Finding]) -> str:
        """Gives "dead end 1", or "dead ends 1 and 3"."""
        noun = self.noun_of(findings[0])
        return f"{noun}{'s' * (len(findings) > 1)} {joined([str(f.number) for f in findings])}"

    # From one outcome to the next.

    def started(self, wishes: Wishes) -> Self:
        """The findings from before stay on show, since they are still true."""
        return self._with(_Run(wishes, self.findings, running=True))

    def told(self, facts: Sequence[object]) -> Self:
        """With more that its job has sent. A job that another one's fault ended starts again."""
        last = facts[-1] if facts else None
        ended = last.reason if isinstance(last, Ended) else None
        if ended == "evicted":
            return self.started(self.wishes)
        run = self._run._replace(facts=(*self.facts, *facts))
        if ended and not (ended == "done" and self._with(run).wants_another_turn):
            run = run._replace(running=False)
        return type(self)(self.document, self._with(run)._merged(), run)

    def informed(self, facts: Sequence[object]) -> Self:
        """With facts from another question, after its own job has ended."""
        return type(self)(
            self.document, self.findings, self._run._replace(facts=(*facts, *self.facts))
        )

    def mended(self, remedies: Remedies) -> Self:
        return self._with(self._run._replace(remedies=remedies))

    def edited(self, document: Document, edits: Sequence[Edit]) -> Self:
        """With the findings whose conjuncts the edits left alone."""
        places = {c for f in self.findings for c in (*f.members, f.subject) if c}
        moved = {conjunct: follow(conjunct, edits, document) for conjunct in places}
        kept = []
        for finding in self.findings:
            members = tuple([new for member in finding.members if (new := moved[member])])
            subject = finding.subject and moved[finding.subject]
            if len(members) == len(finding.members) and bool(subject) == bool(finding.subject):
                kept.append(finding._replace(members=members, subject=subject))
        return type(self)(document, tuple([f for f in kept if self.still_holds(f, document)]))

    def _merged(self) -> tuple[Finding, ...]:
        """While the search runs, a finding keeps its number and a new one gets the next."""
        new = {self.identity(finding): finding for finding in self.read()}
        if self.running or self.keeps_earlier:
            new = {self.identity(finding): finding for finding in self._run.earlier} | new
        if not self.running:
            ordered = self.in_order(list(new.values()))
            return tuple([f._replace(number=number) for number, f in enumerate(ordered, 1)])
        numbers = {self.identity(finding): finding.number for finding in self.findings}
        fresh = count(max(numbers.values(), default=0) + 1)
        numbered = [f._replace(number=numbers.get(key) or next(fresh)) for key, f in new.items()]
        return tuple(sorted(numbered, key=lambda finding: finding.number))

    def _with(self, run: _Run) -> Self:
        new = type(self)(self.document, self.findings, run)
        if "diagnostics" in vars(self):
            new.diagnostics = self.diagnostics
        return new
