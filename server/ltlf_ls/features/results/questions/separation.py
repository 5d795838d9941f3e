"""Is the file realizable only for a system that makes its own assumptions fail?"""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.analysis.dead_ends.facts import Realizable
from ltlf_ls.analysis.questions.separation import SeparationJob, Withheld, waits_for_outputs
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.outcome import Given, Outcome


class Separation(Outcome):
    kind = noun = "starved-assumption"
    search = "the look at the assumptions"

    def job(self, given: Given, seconds: float) -> SeparationJob | None:
        if not any(isinstance(fact, Realizable) and fact.holds for fact in given.facts):
            return None
        problem = given.problem
        inputs = problem.inputs or frozenset()
        waiting = [at for at in problem.fixed if waits_for_outputs(problem.conjuncts[at], inputs)]
        return SeparationJob(problem, tuple(sorted(waiting))) if waiting else None

    @property
    def unfinished(self) -> bool:
        return self.keeps_earlier

    @property
    def progress(self) -> str:
        return "assumptions not fully checked" if self.unfinished else ""

    def remarks(self) -> Iterator[Diagnostic]:
        message = (
            "This assumption waits for an output. A system that withholds it for ever owes no"
            " promise of its own, and 'realizable' may rest on that. Should it be a requirement?"
        )
        for (assumptions,) in self.facts_of(Withheld):
            for index in assumptions:
                yield Diagnostic("warning", self.kind, self.document.enabled[index].span, message)
