"""The quick fixes for a dead end or an impossible scenario. `effect` ends each title."""

from __future__ import annotations

import re

from ltlf_ls.analysis.dead_ends.facts import Assumption
from ltlf_ls.analysis.facts import Members
from ltlf_ls.features.prose.conjunct_names import Names, excerpt
from ltlf_ls.features.results.explanations.suggestions import Suggestion
from ltlf_ls.features.results.fixes.weakening import Offer
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Fix, Span, insertion
from ltlf_ls.syntax.writing.printer import show
from ltlf_ls.syntax.writing.switching import disable

_LINE_END = re.compile(r"\r\n|\r|\n")


def weakening(document: Document, suggestion: Suggestion, effect: str, places: list[Span]) -> Offer:
    name = Names(document).of(document.enabled[suggestion.weakening.part.member])
    fix = Fix(f"Weaken {name}: {suggestion.summary} ({effect})", suggestion.edits)
    return Offer(fix, places, last_resort=suggestion.last_resort)


def disabling(document: Document, members: Members, effect: str, places: list[Span]) -> Offer:
    conjuncts = [document.enabled[member] for member in members]
    title = f"Disable {Names(document).listed(conjuncts)} ({effect})"
    return Offer(Fix(title, disable(document, *conjuncts)), places)


def assuming(
    document: Document, assumption: Assumption, effect: str, places: list[Span]
) -> list[Offer]:
    """A line below the last member, or else at the end. None unless it reads back as proved."""
    text, formula = document.text, show(assumption.formula, document.dialect)
    newline = found[0] if (found := _LINE_END.search(text)) else "\n"
    statement = document.statement_at(document.enabled[assumption.members[-1]].span.start)
    below = statement and _LINE_END.search(text, statement.span.end)
    wanted = [(conjunct.formula, conjunct.fixed) for conjunct in document.enabled]
    for offset in (below.start() if below else len(text), len(text)):
        edit = insertion(offset, f"{newline}@fixed {formula}")
        edited = document.edit(*edit)
        meaning = [(conjunct.formula, conjunct.fixed) for conjunct in edited.enabled]
        if edited.valid and (assumption.formula, True) in meaning:
            meaning.remove((assumption.formula, True))
            if meaning == wanted:
                title = f"Assume it away: add '@fixed {excerpt(formula, 80)}' ({effect})"
                return [Offer(Fix(title, (edit,)), places)]
    return []
