"""Would FRET, which lets an unsigned integer be negative, agree with what was found?"""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.analysis.dead_ends.facts import DeadEnd
from ltlf_ls.analysis.questions.signs import NeedsSign, SignsJob
from ltlf_ls.features.prose.conjunct_names import joined
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.outcome import Given, Outcome
from ltlf_ls.logic.formula import TRUE

_MOST_SETS = 100


class Signs(Outcome):
    kind = noun = "unsigned"
    search = "the look at unsigned integers"
    aside = True

    def job(self, given: Given, seconds: float) -> SignsJob | None:
        refuted = dict.fromkeys(given.cores[:_MOST_SETS], TRUE)
        refuted |= {fact.members: fact.goal for fact in given.facts if isinstance(fact, DeadEnd)}
        unsigned = frozenset(self.document.type_remarks)
        return SignsJob(given.problem, refuted, unsigned, seconds) if refuted else None

    def remarks(self) -> Iterator[Diagnostic]:
        for members, names in self.facts_of(NeedsSign):
            conjuncts = [self.document.enabled[member] for member in members]
            message = (
                f"What was found of {self.names.listed(conjuncts)} rests on the type of"
                f" {joined(names)}: {self.document.type_remarks[names[0]]}."
            )
            yield Diagnostic("information", self.kind, conjuncts[0].span, message)
