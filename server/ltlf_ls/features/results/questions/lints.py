"""Does each rule do something? One warning for each cause, linked to all that it involves."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING, Literal

from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Open, Unrealizable
from ltlf_ls.analysis.facts import Linted
from ltlf_ls.analysis.jobs import LintJob
from ltlf_ls.analysis.lints.facts import Lint, RulePair, SourceRule
from ltlf_ls.analysis.lints.grouping import LintGroup, grouped
from ltlf_ls.features.editing.intended import is_intended, mark_as_intended
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.finding import Finding, Words, found
from ltlf_ls.features.results.fixes.offers import Offer
from ltlf_ls.features.results.lint_words import Wording
from ltlf_ls.features.results.outcome import TOP, Given, Outcome
from ltlf_ls.features.results.plan import SOLVER_LINTS
from ltlf_ls.logic.formula import Op, make
from ltlf_ls.syntax.model import Edit, Fix, Span
from ltlf_ls.syntax.writing.printer import spell
from ltlf_ls.syntax.writing.switching import disable

if TYPE_CHECKING:
    from ltlf_ls.features.results.topic import Topic
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.views import Conjunct

_MOST_SHOWN = 1000
_MOST_LINKED_FOLLOWERS = 50
_MOST_LISTED_FOLLOWERS = 20
_MOST_MARKS = 500


class Lints(Outcome):
    """The `fact` of each finding is a group of lints."""

    kind = "lint"
    noun = "warning"
    search = "the lints"

    def job(self, given: Given, seconds: float) -> LintJob:
        kinds = self.wishes.lints.intersection(SOLVER_LINTS)
        return LintJob(given.problem, given.witness, kinds, seconds, _playable(given))

    def read(self) -> Iterator[Finding]:
        """Without those marked as intended. A mark on a group's first lint answers them all."""
        document = self.document
        lints = {lint: at for at, lint in enumerate(self.facts_of(Lint))}
        unanswered = [lint for lint in lints if not self._is_intended_clash(lint)]
        groups = grouped(unanswered, set(self.indices(document.fixed)))
        for group in sorted(groups, key=lambda group: lints[group.lead]):
            members = {m for lint in (group.lead, *group.followers) for m in _members(lint)}
            finding = found(document, tuple(sorted(members)), group)
            if self.still_holds(finding, document):
                yield finding

    def _is_intended_clash(self, lint: Lint) -> bool:
        """At either rule, since the one that a clash is shown at depends on the other clashes."""
        pair, document = lint.subject, self.document
        return isinstance(pair, RulePair) and any(
            is_intended(document, lint.kind, document.enabled[rule.member].span)
            for rule in (pair.first, pair.second)
        )

    def still_holds(self, finding: Finding, document: Document) -> bool:
        return not is_intended(document, finding.fact.lead.kind, Lints(document)._span(finding))

    def disablings(self, here: Sequence[Finding], span: Span) -> list[Offer]:
        places = [(finding.fact.lead.kind, self._span(finding)) for finding in here]
        return [
            Offer(mark_as_intended(self.document, code, place), "dismiss")
            for code, place in places
            if self.document.editable and place.touches(span)
        ]

    def identity(self, finding: Finding) -> Hashable:
        lead = finding.fact.lead
        return lead.kind, lead.goal, self._span(finding)

    def culprits(self, finding: Finding) -> tuple[Conjunct, ...]:
        """None: a lint is marked at its subject, which need not be a conjunct."""
        return ()

    def at(self, span: Span) -> list[Finding]:
        def places(finding: Finding) -> list[Span]:
            return [self._span(finding), *[member.outer for member in self._cause(finding)]]

        return [f for f in self.findings if any(map(span.touches, places(f)))]

    @property
    def unfinished(self) -> bool:
        return self.asked and not self.running and not any(True for _ in self.facts_of(Linted))

    @property
    def progress(self) -> str:
        return "lints did not finish" if self.unfinished else ""

    def remarks(self) -> Iterator[Diagnostic]:
        if self.unfinished:
            message = "Linting stopped before every conjunct was decided, so there may be more."
            yield Diagnostic("information", "lint-unfinished", TOP, message)

    def words(self, finding: Finding) -> Words:
        group, wording = finding.fact, self._wording(finding)
        kind, message = group.lead.kind, wording.message(group)
        # A conjunct that says nothing new has no cause to explain.
        action = (
            "" if isinstance(group.lead.subject, int) else f"Explain: {wording.title(group.lead)}"
        )
        severity: Literal["hint", "warning"] = "hint" if kind == "redundant" else "warning"
        return Words(kind, severity, f"Warning {finding.number}", message, action=action)

    def marks(self, editor: bool) -> list[Diagnostic]:
        """In source order. An editor also marks the guilty lines, and what else they rule out."""
        findings = sorted(self.findings, key=self._span)[: _MOST_SHOWN if editor else None]
        own = list(map(self._diagnostic, findings))
        taken = {diagnostic.span for diagnostic in own if diagnostic.severity == "warning"}
        causes: dict[Span, Diagnostic] = {}
        for finding in findings if editor else ():
            for mark in self._causes(finding):
                if mark.span not in taken and len(causes) < _MOST_MARKS:
                    causes.setdefault(mark.span, mark)
        return own + sorted(causes.values(), key=lambda mark: mark.span)

    def topic(self, finding: Finding) -> Topic:
        """A lint is a conflict between its cause and a goal that should be possible."""
        from ltlf_ls.features.results.explanations.analyses import Goal  # A check needs none.
        from ltlf_ls.features.results.explanations.report import Section
        from ltlf_ls.features.results.topic import Topic

        group, wording = finding.fact, self._wording(finding)
        lint, followers = group.lead, group.followers[:_MOST_LISTED_FOLLOWERS]
        goal = Goal(lint.goal, "", wording.title(lint), f"allows {wording.ruled_out(lint)}")
        lines = [f"- {wording.sentence(follower)}" for follower in followers]
        closing = [Section("Reported with this", lines)] if lines else []
        return Topic(
            self.document, finding.number, [self.indices(self._cause(finding))], goal, closing
        )

    def _wording(self, finding: Finding) -> Wording:
        return Wording(self.document, dict(zip(finding.core, finding.members, strict=True)))

    def _span(self, finding: Finding) -> Span:
        return self._wording(finding).span(finding.fact.lead, finding.fact.shared)

    def _cause(self, finding: Finding) -> list[Conjunct]:
        """The members that can be mended."""
        return [c for c in map(finding.member, finding.fact.lead.cause) if not c.fixed]

    def _diagnostic(self, finding: Finding) -> Diagnostic:
        group, wording, words = finding.fact, self._wording(finding), self.words(finding)
        related = [
            (finding.member(m).span, f"Caused by {wording.name(m)}") for m in group.lead.cause
        ]
        related += _followers(wording, group)[:_MOST_LINKED_FOLLOWERS]
        fixes = tuple(self._fixes(finding)) if self.document.editable else ()
        assert words.severity
        return Diagnostic(
            words.severity, words.code, self._span(finding), words.message, fixes, tuple(related)
        )

    def _causes(self, finding: Finding) -> Iterator[Diagnostic]:
        group, wording = finding.fact, self._wording(finding)
        if not isinstance(group.lead.subject, int):
            related = ((self._span(finding), f"{wording.title(group.lead)}."),)
            guilty = [
                (member.span, wording.sentence(group.lead)) for member in self._cause(finding)
            ]
            for span, message in guilty + _followers(wording, group):
                yield Diagnostic("information", "lint-cause", span, message, (), related)

    def _fixes(self, finding: Finding) -> Iterator[Fix]:
        """Those that need no solver."""
        document, subject = self.document, finding.fact.lead.subject
        if isinstance(subject, int):
            conjunct = finding.member(subject)
            title = f"Disable {self.names.of(conjunct)} (changes nothing)"
            yield Fix(title, disable(document, conjunct))
        elif isinstance(subject, SourceRule) and not subject.always and len(subject.paths[0]) == 1:
            conjunct = finding.member(subject.member)
            span, always = conjunct.tree.outer, make(Op.ALWAYS, conjunct.formula)
            edit = Edit(span, f"{spell(Op.ALWAYS, document.dialect)}({conjunct.text})")
            meant = [always if c == conjunct else c.formula for c in document.enabled]
            if [c.formula for c in document.edit(*edit).enabled] == meant:
                yield Fix(f"Apply {self.names.of(conjunct)} at every step", (edit,))


def _playable(given: Given) -> frozenset[int]:
    """The conjuncts outside the faults that the game has found. Empty if it could not decide."""
    problem, faulty = given.problem, set[int]()
    for fact in given.facts:
        match fact:
            case DeadEnd():
                faulty.update(fact.clash or fact.members)
            case Unrealizable(reason="foresight"):
                faulty.update(fact.members)
            case Open(what="dead ends" | "foresight") if fact.why != "limit":
                return frozenset()
    everyone = frozenset(range(len(problem.conjuncts)) if problem.inputs else ())
    return everyone - (faulty - problem.fixed)


def _members(lint: Lint) -> tuple[int, ...]:
    """Its cause, and the conjuncts that it is about."""
    match subject := lint.subject:
        case RulePair(first, second):
            return first.member, second.member, *lint.cause
        case SourceRule():
            return subject.member, *lint.cause
        case int():
            return subject, *lint.cause
    return lint.cause


def _followers(wording: Wording, group: LintGroup) -> list[tuple[Span, str]]:
    """Where each stands, and what it says. A clash stands at the rule that is not the group's."""
    return [
        (wording.span(f, tuple([m for m in f.cause if m not in group.shared])), wording.sentence(f))
        for f in group.followers
    ]
