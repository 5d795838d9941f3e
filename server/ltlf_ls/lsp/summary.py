"""The state of a snapshot with all that is on show: for `ltlf/status`, the lens and progress."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ltlf_ls.features.results.diagnostics import Diagnostic, Status, count_warnings
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.status import status_of


class Summary(NamedTuple):
    status: Status
    warnings: int = 0
    searching: bool = False
    """The verdict is known, but more errors or warnings may still come."""
    severity: Literal["error", "warning"] | None = None
    """The worst that was found beside conflicts. What was left open is a warning."""
    further: bool = False
    """A further search might settle what was left open."""
    busy: bool = False
    """The message speaks of work in progress. It does not of lints, which are mostly quick."""


def summary_of(findings: Findings, diagnostics: Sequence[Diagnostic]) -> Summary:
    warnings = count_warnings(diagnostics)
    warned = any(diagnostic.severity == "warning" for diagnostic in diagnostics)
    doubtful = warned or any(outcome.unfinished for outcome in findings.others)
    return Summary(
        status_of(findings, warnings),
        warnings,
        findings.searching,
        "error" if findings.faulty else "warning" if doubtful else None,
        findings.can_go_further and not findings.searching,
        findings.conflicts.running or any(o.running and o.progress for o in findings.others),
    )
