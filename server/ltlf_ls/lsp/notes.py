"""What the analyses that follow a check have found. An edit or the next check discards it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.fixes.weakening import Offer, WeakeningFixes
from ltlf_ls.features.results.lints.results import Lints
from ltlf_ls.features.results.questions.answers import Answers


class Notes(NamedTuple):
    # For a file with conflicts:
    mending: WeakeningFixes = WeakeningFixes()
    weak_reading: Diagnostic | None = None

    # For a consistent one:
    answers: Answers | None = None
    """Its scenarios, assertions and dead ends."""
    answer_fixes: Sequence[Offer] = ()
    lints: Lints | None = None
    lint_facts: Sequence[object] = ()
    """What `lints` was made from."""
    lint_fixes: Sequence[Offer] = ()
    lints_due: bool = False
    """They are being looked for, or soon will be."""
    lints_unfinished: bool = False

    @property
    def answers_due(self) -> bool:
        return self.answers is not None and self.answers.running

    def stopped(self) -> Notes:
        return self._replace(
            answers=self.answers and self.answers.stopped(),
            lints_due=False,
            lints_unfinished=self.lints_unfinished or self.lints_due,
        )
