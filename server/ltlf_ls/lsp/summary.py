"""The state of a snapshot with all that is on show: for `ltlf/status`, the lens and progress."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ltlf_ls.features.results.diagnostics import Diagnostic, count_warnings
from ltlf_ls.features.results.status import Status, Tally, status_of
from ltlf_ls.lsp.snapshot import Snapshot


class Summary(NamedTuple):
    status: Status
    tally: Tally = Tally()
    searching: bool = False
    """The verdict is known, but more errors or warnings may still come."""
    warned: bool = False
    """There is a warning, be it one that the tally leaves out because the message says it."""

    @property
    def stoppable(self) -> bool:
        return self.status.state == "checking" or self.tally.searching

    @property
    def severity(self) -> Literal["error", "warning"] | None:
        """The worst that was found beside conflicts. What was left undecided is a warning."""
        tally = self.tally
        if tally.dead_ends or tally.failed_checks:
            return "error"
        undecided = tally.dead_end_search == 0 and not tally.searching
        return "warning" if self.warned or tally.lints_unfinished or undecided else None


def summary_of(snapshot: Snapshot, diagnostics: Sequence[Diagnostic]) -> Summary:
    notes = snapshot.notes
    tally = Tally(count_warnings(diagnostics), notes.lints_unfinished)
    if answers := notes.answers:
        tally = tally._replace(
            dead_ends=len(answers.dead_ends),
            dead_end_search=answers.dead_end_search,
            searching=answers.running,
            failed_checks=answers.failed,
            undecided_checks=answers.undecided,
        )
    status, searching = status_of(snapshot.findings, tally), notes.answers_due or notes.lints_due
    return Summary(status, tally, searching, any(d.severity == "warning" for d in diagnostics))
