"""The state of a document's check, in a word and in a line."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple

from ltlf_ls.engine.protocol import Finished
from ltlf_ls.features.prose.conjunct_names import counted, joined, requirement_noun
from ltlf_ls.features.results.unchecked import obstacle_of, why_nothing_is_checked

if TYPE_CHECKING:
    from ltlf_ls.features.results.findings import Findings
    from ltlf_ls.syntax.document import Document

State = Literal[
    "checking", "consistent", "inconsistent", "partial", "undecided", "invalid", "edited"
]

_CAUSES = {
    "limit": "stopped at the limit",
    "depth": "stopped at the depth limit",
    "arithmetic": "stuck on arithmetic",
    "timeout": "ran out of time",
    "cancelled": "stopped on request",
    "memory": "ran out of memory",
    "crashed": "the checker failed",
}


class Status(NamedTuple):
    state: State
    message: str


class Tally(NamedTuple):
    """What was found beside conflicts. It adds to a status's message, and leaves its state."""

    warnings: int = 0
    lints_unfinished: bool = False
    dead_ends: int = 0
    dead_end_search: Literal["complete"] | int | None = None
    """None if no search was due. A number: there is no other dead end within that many steps."""
    searching: bool = False
    """Scenarios, assertions or dead ends are still being worked on."""
    failed_checks: int = 0
    undecided_checks: int = 0


_NOTHING_ELSE = Tally()


def status_of(findings: Findings, tally: Tally = _NOTHING_ELSE) -> Status:
    conflicts = counted(len(findings.conflicts), "conflict") if findings.conflicts else ""
    if findings.checking:
        return Status("checking", f"Checking… {conflicts} so far" if conflicts else "Checking…")
    if not findings.document.valid:
        codes = [notice.code for notice in findings.document.notices if notice.severity == "error"]
        errors = counted(len(codes), "syntax error" if set(codes) == {"syntax"} else "error")
        rest = f"; {conflicts} in the rest" if conflicts else ""
        return Status("invalid", errors + rest)
    if findings.finished is None:
        rest = f"; {conflicts} still there" if conflicts else ""
        return Status("edited", f"Edited since the last check{rest}")
    return finished_status(findings.document, findings.finished, len(findings.conflicts), tally)


def finished_status(
    document: Document, finished: Finished, found: int, tally: Tally = _NOTHING_ELSE
) -> Status:
    if finished.verdict != "consistent":
        state, message = _unmet(finished, found, _cause(document, finished))
        clauses = [counted(tally.warnings, "warning")] if tally.warnings else []
    elif reason := why_nothing_is_checked(document):
        return Status("consistent", f"Nothing was checked: {reason}")
    else:
        state, message, clauses = "consistent", _consistent(tally), _still_open(tally)
    if document.left_out:
        message += f", {counted(document.left_out, requirement_noun(document))} left out"
    return Status(state, "; ".join([message, *clauses]))


def stopped_at_limit(findings: Findings) -> bool:
    return findings.finished is not None and findings.finished.reason == "limit"


def _cause(document: Document, finished: Finished) -> str:
    if finished.term is None:
        return _CAUSES.get(finished.reason, "")
    cause = "stuck" if finished.reason == "arithmetic" else _CAUSES.get(finished.reason)
    return f"{cause} on {obstacle_of(document, finished.term).name}"


def _unmet(finished: Finished, found: int, cause: str) -> Status:
    conflicts = counted(found, "conflict")
    if finished.reason == "complete":
        shown = conflicts if found == 1 else f"all {conflicts} shown"
        return Status("inconsistent", f"Inconsistent: {shown}")
    if finished.verdict == "unknown" or finished.reason in ("memory", "crashed"):
        return Status("undecided", f"Undecided: {cause}" + (f" after {conflicts}" if found else ""))
    if not found:
        return Status("partial", f"Inconsistent, but {cause} before finding a conflict")
    return Status("partial", f"Inconsistent: {conflicts} shown, more possible ({cause})")


def _consistent(tally: Tally) -> str:
    counts = (
        (tally.dead_ends, "dead end"),
        (tally.failed_checks, "failed check"),
        (0 if tally.searching else tally.undecided_checks, "undecided check"),
        (tally.warnings, "warning"),
    )
    found = [counted(number, noun) for number, noun in counts if number]
    return f"Consistent, with {joined(found)}" if found else "Consistent"


def _still_open(tally: Tally) -> list[str]:
    """How far the searches went, so that a short list does not pass for a whole one."""
    clauses, search = [], tally.dead_end_search
    none = "no other dead end" if tally.dead_ends else "no dead end"
    if tally.searching:
        clauses.append(
            "checking scenarios and assertions…" if search is None else "looking for dead ends…"
        )
    elif search == "complete":
        clauses += [] if tally.dead_ends else [none]
    elif search:
        clauses.append(f"{none} within {counted(search, 'step')}")
    elif search == 0:
        clauses.append("more possible" if tally.dead_ends else "dead ends not ruled out")
    if tally.lints_unfinished:
        clauses.append("lints did not finish")
    return clauses
