"""Failed checks and dead ends for a terminal, which cannot take back what it has printed."""

from __future__ import annotations

from dataclasses import replace

from ltlf_ls.analysis.dead_ends.facts import DeadEnd
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.questions.answers import Answers
from ltlf_ls.features.results.questions.diagnostics import question_diagnostics
from ltlf_ls.syntax.model import Span


class ShownAnswers:
    def __init__(self) -> None:
        self.dead_ends: tuple[DeadEnd, ...] = ()
        """In the order shown, which gives them their numbers."""
        self._checks: set[Span] = set()

    def news(self, answers: Answers) -> list[Diagnostic]:
        """Those that have not been shown yet."""
        before = len(self.dead_ends)
        known = {dead_end.members for dead_end in self.dead_ends}
        self.dead_ends += tuple([new for new in answers.dead_ends if new.members not in known])
        diagnostics = question_diagnostics(replace(answers, dead_ends=self.dead_ends))
        checks = [d for d in diagnostics if d.code != "dead-end" and d.span not in self._checks]
        self._checks.update(diagnostic.span for diagnostic in checks)
        return [*checks, *[d for d in diagnostics if d.code == "dead-end"][before:]]
