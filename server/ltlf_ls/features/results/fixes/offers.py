"""Quick fixes for findings. An `effect` is proved, and ends the title."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from ltlf_ls.features.prose.conjunct_names import Names, excerpt
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.syntax.model import Fix, insertion
from ltlf_ls.syntax.writing.switching import disable

if TYPE_CHECKING:
    from ltlf_ls.features.results.explanations.suggestions import Suggestion
    from ltlf_ls.logic.formula import Formula
    from ltlf_ls.runs.evidence import Evidence, Merit
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.views import Conjunct

_LINE_END = re.compile(r"\r\n|\r|\n")

Role = Literal["group", "edit", "assume", "disable", "repair", "last resort", "dismiss"]
"""A "group" edits several conjuncts, and a "repair" disables several. A "last resort" exploits
the first or the last step, or is disabling in disguise."""


class Offer(NamedTuple):
    fix: Fix
    role: Role = "edit"
    numbers: frozenset[int] = frozenset()
    """Of the findings that it mends. It is offered wherever one of them is."""
    conforming: int = 0
    """How many accepted runs are known to conform afterwards."""


class Remedies(NamedTuple):
    """What the solvers have worked out for the findings of one kind. An edit discards it."""

    offers: Sequence[Offer] = ()
    """Best first."""
    hints: Sequence[Diagnostic] = ()


def weighed(offer: Offer, evidence: Evidence | None, merit: Merit | None) -> Offer:
    """With what it does for the accepted runs, if there are any."""
    if not (evidence and merit):
        return offer
    title = f"{offer.fix.title.removesuffix(')')}; {evidence.effect(merit)})"
    return offer._replace(fix=offer.fix._replace(title=title), conforming=merit[0])


def weakening(document: Document, suggestion: Suggestion, effect: str) -> Offer:
    names, enabled, proved = Names(document), document.enabled, suggestion.weakening
    name = names.of(enabled[proved.part.member])
    what = f"{'Delay' if proved.change.shifts else 'Weaken'} {name}: {suggestion.summary}"
    if suggestion.winner is not None:
        winner = names.of(enabled[suggestion.winner])
        what = f"Let {winner} win: {name} applies unless {suggestion.condition}"
    fix = Fix(f"{what}{suggestion.drawback} ({effect}{as_far_as(proved.steps)})", suggestion.edits)
    return Offer(fix, "last resort" if suggestion.last_resort else "edit")


def as_far_as(steps: int | None) -> str:
    """To follow an effect that only a bounded search has shown."""
    return f", as far as step {steps}" if steps else ""


def disabling(document: Document, conjuncts: Sequence[Conjunct], effect: str) -> Offer:
    title = f"Disable {Names(document).listed(conjuncts)} ({effect})"
    fix = Fix(title, disable(document, *conjuncts))
    return Offer(fix, "repair" if len(conjuncts) > 1 else "disable")


def assuming(document: Document, formula: Formula, after: Conjunct, effect: str) -> list[Offer]:
    """A line below that conjunct, or else at the end. None unless it reads back as proved."""
    text, written = document.text, document.written(formula)
    if written is None:
        return []
    newline = newline_of(text)
    statement = document.statement_at(after.span.start)
    below = statement and _LINE_END.search(text, statement.span.end)
    wanted = [(conjunct.formula, conjunct.fixed) for conjunct in document.enabled]
    for offset in (below.start() if below else len(text), len(text)):
        edit = insertion(offset, f"{newline}@fixed {written}")
        edited = document.edit(*edit)
        meaning = [(conjunct.formula, conjunct.fixed) for conjunct in edited.enabled]
        if edited.valid and (formula, True) in meaning:
            meaning.remove((formula, True))
            if meaning == wanted:
                title = f"Assume it away: add '@fixed {excerpt(written, 80)}' ({effect})"
                return [Offer(Fix(title, (edit,)), "assume")]
    return []


def newline_of(text: str) -> str:
    return found[0] if (found := _LINE_END.search(text)) else "\n"
