"""A `LintJob`'s facts as diagnostics: one for each cause, linked to all that it involves."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from ltlf_ls.analysis.facts import Linted
from ltlf_ls.analysis.lints.facts import Lint, Rule
from ltlf_ls.analysis.lints.grouping import Group, grouped
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.lints.wording import Wording
from ltlf_ls.logic.formula import Op, make
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit, Fix, Span
from ltlf_ls.syntax.writing.printer import spell
from ltlf_ls.syntax.writing.switching import disable

if TYPE_CHECKING:
    from ltlf_ls.features.results.lints.topics import LintTopic

_MOST_LINKED_FOLLOWERS = 50
_MOST_MARKS = 500


class Lints:
    def __init__(self, document: Document, facts: Iterable[object]) -> None:
        facts = list(facts)
        self.finished = any(isinstance(fact, Linted) for fact in facts)
        """Every question was decided, so there are no more."""
        self._document = document
        self._wording = wording = Wording(document)
        fixed = {index for index, conjunct in enumerate(document.enabled) if conjunct.fixed}
        groups = grouped([fact for fact in facts if isinstance(fact, Lint)], fixed)
        self._groups = sorted(groups, key=lambda group: wording.span(group.lead, group.shared))
        self.diagnostics = list(map(self._diagnostic, self._groups))
        """In source order."""

    @cached_property
    def marks(self) -> list[Diagnostic]:
        """For an editor: on the guilty lines of each warning, and on what else they rule out."""
        marks: dict[Span, Diagnostic] = {}
        taken = {found.span for found in self.diagnostics if found.severity == "warning"}
        for group in self._mistakes:
            home = self._wording.span(group.lead, group.shared)
            related = ((home, f"{self._wording.title(group.lead)}."),)
            for span, message in self._marked(group):
                if span not in taken and len(marks) < _MOST_MARKS:
                    mark = Diagnostic("information", "lint-cause", span, message, (), related)
                    marks.setdefault(span, mark)
        return sorted(marks.values(), key=lambda mark: mark.span)

    @cached_property
    def groups(self) -> list[LintTopic]:
        """The warnings that have a cause to explain and mend, in source order."""
        from ltlf_ls.features.results.lints.topics import LintTopic  # A plain check needs none.

        return [
            LintTopic(self._document, self._wording, number, group)
            for number, group in enumerate(self._mistakes, 1)
        ]

    @property
    def _mistakes(self) -> list[Group]:
        return [group for group in self._groups if not isinstance(group.lead.subject, int)]

    def _diagnostic(self, group: Group) -> Diagnostic:
        lint, wording, enabled = group.lead, self._wording, self._document.enabled
        related = [(enabled[m].span, f"Caused by {wording.name(m)}") for m in lint.cause]
        for follower in group.followers[:_MOST_LINKED_FOLLOWERS]:
            related.append((self._follower_span(group, follower), wording.sentence(follower)))
        return Diagnostic(
            "hint" if lint.kind == "redundant" else "warning",
            lint.kind,
            wording.span(lint, group.shared),
            wording.message(group),
            tuple(self._fixes(lint)) if self._document.editable else (),
            tuple(related),
        )

    def _marked(self, group: Group) -> Iterator[tuple[Span, str]]:
        wording, enabled = self._wording, self._document.enabled
        for member in group.lead.cause:
            if not enabled[member].fixed:
                yield enabled[member].span, wording.sentence(group.lead)
        for follower in group.followers:
            yield self._follower_span(group, follower), wording.sentence(follower)

    def _follower_span(self, group: Group, follower: Lint) -> Span:
        """Of a clash, the rule that is not the group's."""
        others = tuple([member for member in follower.cause if member not in group.shared])
        return self._wording.span(follower, others)

    def _fixes(self, lint: Lint) -> Iterator[Fix]:
        """Those that need no solver."""
        document, subject = self._document, lint.subject
        if isinstance(subject, int):
            title = f"Disable {self._wording.name(subject)} (changes nothing)"
            yield Fix(title, disable(document, document.enabled[subject]))
        elif isinstance(subject, Rule) and not subject.always and len(subject.paths[0]) == 1:
            conjunct = document.enabled[subject.member]
            span, always = conjunct.tree.outer, make(Op.ALWAYS, conjunct.formula)
            edit = Edit(span, f"{spell(Op.ALWAYS, document.dialect)}({conjunct.text})")
            meant = [always if c == conjunct else c.formula for c in document.enabled]
            if [c.formula for c in document.edit(*edit).enabled] == meant:
                yield Fix(f"Apply {self._wording.name(subject.member)} at every step", (edit,))
