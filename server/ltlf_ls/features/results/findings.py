"""All that is known of one text, and the next thing to ask about it.

It does no work itself. The command line and the server both drive it like this:

    findings = findings.started(wishes)
    while findings.current:
        for facts in run(findings.job(seconds)):
            findings = findings.told(facts)
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, cast

from ltlf_ls.features.prose.conjunct_names import Names
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.outcome import Given, Outcome
from ltlf_ls.features.results.plan import PLAN, Question, Wishes
from ltlf_ls.features.results.questions.conflicts import Conflicts
from ltlf_ls.worker.wire import Ended

if TYPE_CHECKING:
    from ltlf_ls.features.results.fixes.offers import Remedies
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.model import Edit
    from ltlf_ls.worker.jobs import Job


class Findings:
    """Immutable, so any thread may read it."""

    def __init__(
        self,
        document: Document,
        outcomes: Mapping[str, Outcome] | None = None,
        queue: tuple[str, ...] = (),
    ) -> None:
        self.document = document
        self.outcomes = outcomes or {Conflicts.kind: Conflicts(document)}
        """By kind. Conflicts are always there, and first."""
        self.conflicts = cast(Conflicts, self.outcomes[Conflicts.kind])
        # The kinds that are still to have a turn.
        self._queue = tuple([kind for kind in queue if self.outcomes[kind].running])

    def __iter__(self) -> Iterator[tuple[Outcome, Finding]]:
        return ((o, finding) for o in self.outcomes.values() for finding in o.findings)

    @cached_property
    def names(self) -> Names:
        return Names(self.document)

    @property
    def others(self) -> list[Outcome]:
        """The outcomes beside the conflicts."""
        return list(self.outcomes.values())[1:]

    @property
    def current(self) -> Outcome | None:
        """The one whose turn it is."""
        return self.outcomes[self._queue[0]] if self._queue else None

    @property
    def searching(self) -> bool:
        """The verdict is known, but more errors or warnings may still come."""
        return any(outcome.running and not outcome.aside for outcome in self.others)

    @property
    def faulty(self) -> bool:
        """Whether there is an error beside conflicts."""
        return any(o.words(f).severity == "error" for o in self.others for f in o.findings)

    @property
    def unfinished(self) -> list[Outcome]:
        """Those that stopped with something left open."""
        return [outcome for outcome in self.outcomes.values() if outcome.unfinished]

    @property
    def can_go_further(self) -> bool:
        """Whether more time or a higher limit might settle what is left open."""
        return any(
            o.stopped_by in ("limit", "timeout", "effort", "cancelled") for o in self.unfinished
        )

    def started(self, wishes: Wishes) -> Findings:
        outcomes = {o.kind: type(o)(self.document, o.findings) for o in self.others}
        conflicts = self.conflicts.started(wishes)
        return Findings(self.document, {conflicts.kind: conflicts, **outcomes}, (conflicts.kind,))

    def job(self, seconds: float) -> Job | None:
        """For the `current` outcome. If there is none, tell it `Ended("done")`."""
        assert self.current
        conflicts, facts = self.conflicts, [fact for o in self.others for fact in o.facts]
        witness = conflicts.repair.witness if conflicts.repair else ()
        cores = [] if conflicts.running else conflicts.cores()
        return self.current.job(Given(problem_of(self.document), witness, cores, facts), seconds)

    def told(self, facts: Sequence[object]) -> Findings:
        """With more facts of the `current` job. The last list ends in `Ended`."""
        assert self.current
        outcome = self.current.told(facts)
        outcomes = {**self.outcomes, outcome.kind: outcome}
        if isinstance(outcome, Conflicts) and not outcome.running:
            # In the same step, so that a bare "Consistent" is never shown while more is to come.
            return Findings(self.document, outcomes)._planned()
        if not outcome.running and (more := outcome.for_conflicts):
            outcomes[Conflicts.kind] = self.conflicts.informed(more)
        over = bool(outcome.facts) and isinstance(outcome.facts[-1], Ended)
        return Findings(self.document, outcomes, self._queue[over:])

    def stopped(self) -> Findings:
        """Keeps what was found, and leaves the rest open."""
        findings = self
        while findings.current:
            findings = findings.told([Ended("cancelled")])
        return findings

    def without(self, kind: str) -> Findings:
        """As if that question were not in the plan."""
        outcomes = {other: outcome for other, outcome in self.outcomes.items() if other != kind}
        return Findings(self.document, outcomes, tuple(filter(kind.__ne__, self._queue)))

    def mended(self, outcome: Outcome, remedies: Remedies) -> Findings:
        """The remedies are dropped if the outcome that they are for has been replaced."""
        now = self.outcomes.get(outcome.kind)
        if now is None or now.running or now.findings is not outcome.findings:
            return self
        return Findings(
            self.document, {**self.outcomes, now.kind: now.mended(remedies)}, self._queue
        )

    def edited(self, document: Document, edits: Sequence[Edit]) -> Findings:
        """For the text that `edits`, applied one after another, lead to.

        A finding is kept, with its number, if its members and the fixed conjuncts are the same.
        """
        if not any(self) or _background(document) != _background(self.document):
            return Findings(document)
        return Findings(document, {k: o.edited(document, edits) for k, o in self.outcomes.items()})

    def _planned(self) -> Findings:
        """With the questions that the verdict calls for. Those it rules out lose their findings."""
        document, conflicts, finished = self.document, self.conflicts, self.conflicts.finished
        assert finished
        # A broken formula can change how its neighbours are read. A broken entry of a list cannot.
        readable = document.valid or document.language != "ltlf"
        if conflicts.failure or not readable:
            return self
        due = [q for q in PLAN if q.verdict in (None, finished.verdict)]
        due = [question for question in due if question.applies(document, conflicts.wishes)]
        queue = tuple([question.kind for question in due])
        # Each is shown in the place of its last turn.
        last = [q for at, q in enumerate(due) if q.kind not in queue[at + 1 :]]
        outcomes = {q.kind: self._outcome(q).started(conflicts.wishes) for q in last}
        kept = self.outcomes if finished.verdict == "unknown" else {conflicts.kind: conflicts}
        return Findings(document, {**kept, **outcomes}, queue)

    def _outcome(self, question: Question) -> Outcome:
        module, name = question.outcome.split(".")
        new = getattr(import_module(f"ltlf_ls.features.results.questions.{module}"), name)
        return self.outcomes.get(question.kind) or cast(Outcome, new(self.document))


def _background(document: Document) -> object:
    return {conjunct.formula for conjunct in document.fixed}
