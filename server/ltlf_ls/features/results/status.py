"""The state of a document's check, in a word and in a line."""

from __future__ import annotations

from ltlf_ls.features.prose.conjunct_names import counted, joined, requirement_noun
from ltlf_ls.features.results.diagnostics import Status
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.unchecked import why_nothing_is_checked


def status_of(findings: Findings, warnings: int = 0) -> Status:
    document, conflicts, faults = findings.document, findings.conflicts, tally(findings)
    if conflicts.running:
        return Status("checking", f"Checking… {faults} so far" if faults else "Checking…")
    if not document.valid:
        codes = [notice.code for notice in document.notices if notice.severity == "error"]
        errors = counted(len(codes), "syntax error" if set(codes) == {"syntax"} else "error")
        return Status("invalid", f"{errors}; {faults} in the rest" if faults else errors)
    if conflicts.finished is None:
        rest = f"; {faults} still there" if faults else ""
        return Status("edited", f"Edited since the last check{rest}")
    warned = [counted(warnings, "warning")] if warnings else []
    if conflicts.finished.verdict != "consistent":
        (state, message), clauses = conflicts.status, warned
    elif reason := why_nothing_is_checked(document):
        return Status("consistent", f"Nothing was checked: {reason}")
    else:
        found = tally(findings, *warned)
        state, message = "consistent", f"Consistent, with {found}" if found else "Consistent"
        # How far the searches went, so that a short list does not pass for a whole one.
        clauses = [outcome.progress for outcome in findings.others if outcome.progress]
    if document.left_out:
        message += f", {counted(document.left_out, requirement_noun(document))} left out"
    return Status(state, "; ".join([message, *clauses]))


def tally(findings: Findings, *more: str) -> str:
    """Gives "1 dead end and 2 failed checks", or nothing."""
    return joined([*[part for each in findings.outcomes.values() for part in each.tally], *more])
