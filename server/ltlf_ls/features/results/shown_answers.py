"""Failed checks and dead ends for a terminal, which cannot take back what it has printed."""

from __future__ import annotations

from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.questions.answers import Answers
from ltlf_ls.features.results.questions.diagnostics import question_diagnostics


class ShownAnswers:
    def __init__(self) -> None:
        self._shown: set[object] = set()

    def news(self, answers: Answers) -> list[Diagnostic]:
        """Those that have not been shown yet.

        Dead ends wait for the end of the search: until then, a new one can renumber or replace any.
        """
        news = []
        for diagnostic in question_diagnostics(answers):
            numbered = diagnostic.code == "dead-end"
            key = diagnostic.message if numbered else diagnostic.span
            if key not in self._shown and not (numbered and answers.running):
                self._shown.add(key)
                news.append(diagnostic)
        return news
