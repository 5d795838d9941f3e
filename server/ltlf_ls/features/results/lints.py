"""Lints as diagnostics, each linked to the conjuncts that cause it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ltlf_ls.analysis.facts import DeadActivity, Lint, Members
from ltlf_ls.features.prose.conjunct_names import Names, excerpt
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Fix, Span
from ltlf_ls.syntax.writing.switching import disable


def lint_diagnostics(document: Document, facts: Iterable[object]) -> list[Diagnostic]:
    """In source order."""
    return sorted(_Wording(document).diagnostics(facts), key=lambda diagnostic: diagnostic.span)


class _Wording:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._enabled = document.enabled
        self._names = Names(document)

    def diagnostics(self, facts: Iterable[object]) -> Iterator[Diagnostic]:
        for fact in facts:
            if isinstance(fact, DeadActivity):
                span = self._document.occurrences(fact.name)[0]
                message = f"The activity '{fact.name}' can never happen, {self._why(fact.cause)}."
                yield Diagnostic(
                    "warning", "vacuous", span, message, related=self._links(fact.cause)
                )
            elif isinstance(fact, Lint):
                yield self._vacuous(fact) if fact.kind == "vacuous" else self._needless(fact)

    def _vacuous(self, lint: Lint) -> Diagnostic:
        conjunct = self._enabled[lint.member]
        spans = [conjunct.tree.at(path).span for path in lint.triggers]
        trigger = " or ".join(f"'{excerpt(span.of(self._document.text), 60)}'" for span in spans)
        message = (
            f"The trigger {trigger} of {self._names.of(conjunct)} can never happen,"
            f" {self._why(lint.cause, lint.member)}."
        )
        return Diagnostic("warning", "vacuous", conjunct.span, message, (), self._links(lint.cause))

    def _needless(self, lint: Lint) -> Diagnostic:
        conjunct = self._enabled[lint.member]
        name = self._names.of(conjunct)
        fixes = (Fix(f"Disable {name} (changes nothing)", disable(self._document, conjunct)),)
        if lint.kind == "trivial":
            message = f"Always true: every trace satisfies {name}."
            return Diagnostic("warning", "trivial", conjunct.span, message, fixes)
        cause = self._names.listed([self._enabled[member] for member in lint.cause])
        message = f"Redundant: {name} follows from {cause}."
        return Diagnostic(
            "hint", "redundant", conjunct.span, message, fixes, self._links(lint.cause)
        )

    def _why(self, cause: Members, rule: int | None = None) -> str:
        others = [self._enabled[member] for member in cause if member != rule]
        if rule in cause:
            rest = f" together with {self._names.listed(others)}" if others else ""
            return f"because of that rule itself{rest}"
        return f"because of {self._names.listed(others)}" if others else "on any trace"

    def _links(self, cause: Members) -> tuple[tuple[Span, str], ...]:
        conjuncts = [self._enabled[member] for member in cause]
        return tuple([(c.span, f"Caused by {self._names.of(c)}") for c in conjuncts])
