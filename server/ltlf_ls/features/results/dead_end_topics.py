"""The reports on a dead end and on an unrealizable set, and their fixes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ltlf_ls.analysis.dead_ends.facts import Assumption, DeadEnd, Unrealizable
from ltlf_ls.analysis.dead_ends.job import RemedyJob
from ltlf_ls.analysis.facts import Priority
from ltlf_ls.features.prose.conjunct_names import Names, counted, excerpt, joined
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Goal
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.features.results.explanations.report import Report, Section, Timeline
from ltlf_ls.features.results.fixes.fretish import assumption_sentence
from ltlf_ls.features.results.fixes.offers import Offer, as_far_as, assuming, weakening
from ltlf_ls.features.results.fixes.priority import Proposal, propose
from ltlf_ls.features.results.topic import Topic
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Fix

_LONGEST_FORMULA = 300
_MOST_NUMBERS = 4


class _GameTopic(Topic):
    """`effect` ends the title of each fix, and `premise` says when the assumption is fair."""

    def __init__(
        self,
        document: Document,
        number: int,
        fault: DeadEnd | Unrealizable,
        goal: Goal,
        effect: str,
        premise: str,
    ) -> None:
        super().__init__(document, number, [fault.members], goal)
        self._fault = fault
        self._effect = effect
        self._premise = premise
        self._assumption: Assumption | None = None

    def job(self, seconds: float, explain: bool = True) -> RemedyJob:
        problem, twins = problem_of(self.document), self.analyses.twins()
        return RemedyJob(problem, self._fault, twins, seconds, explain)

    def add(self, fact: object) -> None:
        if isinstance(fact, Assumption):
            self._assumption = fact
        super().add(fact)

    def _offers(self) -> Iterator[Offer]:
        document, members = self.document, self._fault.members
        for suggestion in self.analyses.of[members].suggestions:
            yield weakening(document, suggestion, self._effect)
        if assumption := self._assumption:
            effect = self._effect + as_far_as(assumption.steps)
            yield from assuming(document, assumption.formula, document.enabled[members[-1]], effect)

    def _assumed(self) -> list[Section]:
        if not (assumption := self._assumption):
            return []
        document, what = self.document, "this line"
        line = (written := document.written(assumption.formula)) and f"@fixed {written}"
        if document.language == "fret":
            beside = document.enabled[assumption.members[0]]
            line = assumption_sentence(document, assumption.formula, beside)
            what = f"this {'requirement' if line else 'formula'}, with 'assumption' in its ID,"
            line = line or written
        lead = f"If {self._premise}, {what} {self.analyses.cure}{as_far_as(assumption.steps)}:"
        return [Section("Assume it away", [lead, excerpt(line, _LONGEST_FORMULA)])] if line else []


class DeadEndTopic(_GameTopic):
    """`ways` has each finding's dead ends, by its number. Of its own, the first is explained."""

    def __init__(
        self,
        document: Document,
        number: int,
        ways: Mapping[int, Sequence[DeadEnd]],
        title: str,
        scenario: Timeline | None,
    ) -> None:
        shown, cure = ways[number][0], "removes this dead end"
        goal = Goal(shown.goal, "", title, cure, scenario, resolves=cure)
        effect, premise = f"removes dead end {number}", "these inputs cannot occur"
        super().__init__(document, number, shown, goal, effect, premise)
        self._ways = ways
        self._proposal: Proposal | None = None
        self._group: list[int] = []
        """The findings that the proposal removes."""

    def job(self, seconds: float, explain: bool = True) -> RemedyJob:
        known = tuple([way for ways in self._ways.values() for way in ways])
        return super().job(seconds, explain)._replace(dead_ends=known)

    def add(self, fact: object) -> None:
        if isinstance(fact, Priority):
            self._proposal = propose(self.document, fact)
            self._group = [n for n, ways in self._ways.items() if ways[0].clash in fact.removed]
        super().add(fact)

    def report(self, pending: bool = False) -> Report:
        report = super().report(pending)
        if proposal := self._proposal:
            paragraphs = [f"{proposal.title}. That {self._removal()}.", proposal.definition]
            section = Section("One fix for several dead ends", list(filter(None, paragraphs)))
            report.sections.insert(1, section)
        return report._replace(sections=report.sections + self._assumed())

    def _offers(self) -> Iterator[Offer]:
        if proposal := self._proposal:
            fix = Fix(f"{proposal.title} ({self._removal()})", proposal.edits)
            yield Offer(fix, "edit" if proposal.is_plain else "group", frozenset(self._group))
        yield from super()._offers()

    def _removal(self) -> str:
        if len(self._group) > _MOST_NUMBERS:
            return f"removes {counted(len(self._group), 'dead end')}"
        return f"removes dead ends {joined(list(map(str, sorted(self._group))))}"


class UnrealizableTopic(_GameTopic):
    def __init__(
        self, document: Document, number: int, lost: Unrealizable, title: str, play: Timeline | None
    ) -> None:
        self._names, self._lost, self._play = Names(document), lost, play
        cure = f"makes {self._names.listed([document.enabled[m] for m in lost.members])} realizable"
        goal = Goal(None, "", title, cure, resolves=cure)
        super().__init__(document, number, lost, goal, cure, "the inputs cannot stay like that")
        self.analyses.of[lost.members].narrowed = True  # One play acquits no part of a member.

    def report(self, pending: bool = False) -> Report:
        explainer, members = Explainer(self.analyses), self._lost.members
        sections = [Section("How the environment wins", self._strategy(), self._play)]
        if (reason := self.analyses.of[members].reason) and reason.argument:
            sections += explainer.reason(members)
        sections += explainer.details(members, pending, traces=False)
        return Report(explainer.title(self.number, members), sections + self._assumed(), pending)

    def _strategy(self) -> list[str]:
        _, _, play, loop, promise, guess = self._lost
        otherwise = "The environment wins likewise against any other way to set the outputs."
        if loop is not None:
            first, last = loop + 1, len(play)
            steps = f"step {last}" if first == last else f"steps {first} to {last}"
            waiting = "a promise is never kept"
            if promise:
                name = self._names.of(self.document.enabled[promise[0]])
                waiting = f"{name} waits for ever for '{excerpt(self.document.show(promise[1]))}'"
            never_stuck = "The system is never stuck, but if the environment repeats"
            return [f"{never_stuck} {steps} without end, {waiting}.", otherwise]
        ending = f"leave no outputs at step {len(play)}"
        if not guess or not guess[1]:
            return [
                f"The environment watches the outputs, and picks inputs that {ending}.",
                otherwise,
            ]
        step, outputs = guess[0] + 1, joined(guess[1])
        choice = f"The system must set {outputs} at step {step}, before it knows the later inputs."
        return [f"{choice} The environment sees that, and picks inputs that {ending}.", otherwise]
