"""The state of a document's check, in a word and in a line."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple

from ltlf_ls.engine.protocol import Finished
from ltlf_ls.features.prose.conjunct_names import counted

if TYPE_CHECKING:
    from ltlf_ls.features.results.findings import Findings

State = Literal[
    "checking", "consistent", "inconsistent", "partial", "undecided", "invalid", "edited"
]

_CAUSES = {
    "limit": "stopped at the limit",
    "depth": "stopped at the depth limit",
    "timeout": "ran out of time",
    "cancelled": "stopped on request",
    "memory": "ran out of memory",
    "crashed": "the checker failed",
}


class Status(NamedTuple):
    state: State
    message: str


def status_of(findings: Findings) -> Status:
    conflicts = counted(len(findings.conflicts), "conflict") if findings.conflicts else ""
    if findings.checking:
        return Status("checking", f"Checking… {conflicts} so far" if conflicts else "Checking…")
    if not findings.document.valid:
        errors = sum(notice.severity == "error" for notice in findings.document.notices)
        rest = f"; {conflicts} in the rest" if conflicts else ""
        return Status("invalid", counted(errors, "syntax error") + rest)
    if findings.finished is None:
        rest = f"; {conflicts} still there" if conflicts else ""
        return Status("edited", f"Edited since the last check{rest}")
    return final_status(findings.finished, len(findings.conflicts), findings.document.left_out)


def final_status(finished: Finished, found: int, left_out: int) -> Status:
    state, message = _result(finished, found)
    if left_out:
        message += f", {counted(left_out, 'constraint')} left out"
    return Status(state, message)


def _result(finished: Finished, found: int) -> Status:
    conflicts = counted(found, "conflict")
    if finished.verdict == "consistent":
        return Status("consistent", "Consistent")
    if finished.reason == "complete":
        shown = conflicts if found == 1 else f"all {conflicts} shown"
        return Status("inconsistent", f"Inconsistent: {shown}")
    cause = _CAUSES[finished.reason]
    if finished.verdict == "unknown" or finished.reason in ("memory", "crashed"):
        return Status("undecided", f"Undecided: {cause}" + (f" after {conflicts}" if found else ""))
    if not found:
        return Status("partial", f"Inconsistent, but {cause} before finding a conflict")
    return Status("partial", f"Inconsistent: {conflicts} shown, more possible ({cause})")


def stopped_at_limit(findings: Findings) -> bool:
    return findings.finished is not None and findings.finished.reason == "limit"
