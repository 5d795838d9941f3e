"""The JSON of `ltlf explain`: that of `ltlf check`, and more. Steps count from 1, as lines do."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import cast

from ltlf_ls.analysis.facts import Example, Members, Trap
from ltlf_ls.checker import Check
from ltlf_ls.features.prose.english import describe_conjunct
from ltlf_ls.features.results.explanations.analyses import Analysis, Suggestion
from ltlf_ls.features.results.explanations.argument import sentences
from ltlf_ls.features.results.explanations.conflict import broken_at
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.fixes.offers import Offer
from ltlf_ls.features.results.outcome import TOP, Outcome
from ltlf_ls.features.results.plan import SOLVER_LINTS
from ltlf_ls.features.results.questions.dead_ends import DeadEnds
from ltlf_ls.features.results.topic import Topic
from ltlf_ls.logic.trace import Trace, atoms_at
from ltlf_ls.results import json_fields, result_of, values_of
from ltlf_ls.specification import Specification
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span

Fields = dict[str, object]
_LINT_CODES = (*SOLVER_LINTS, "lint-unfinished")


def explanation_fields(
    check: Check,
    conflicts: Topic | None,
    others: Sequence[tuple[Outcome, Finding, Topic]],
    example: Example | None,
) -> Fields:
    """`conflicts` is about all of them, and `others` about whatever else was found."""
    specification, runs = check.specification, example.runs if example else ()
    trace = runs[0].trace if runs else None
    result = result_of(check, check.findings.conflicts.cores())
    # Lints are among `findings` alone, since `problems` is as `ltlf check` has it.
    result = result._replace(problems=[p for p in result.problems if p.code not in _LINT_CODES])
    entries = {(each[0].kind, each[1].number): _finding(specification, *each) for each in others}
    return json_fields(result) | {
        "explanations": _cores(specification, conflicts) if conflicts else [],
        "repairs": conflicts.analyses.repairs if conflicts else [],
        "fixes": _fixes(specification, conflicts.offers()) if conflicts else [],
        "example": trace and _steps(trace),
        "example_values": values_of(specification.document, trace),
        "examples": [
            {
                "conjuncts": run.members,
                "trace": _steps(run.trace),
                "values": values_of(specification.document, run.trace),
            }
            for run in runs
        ],
        "findings": list(entries.values()),
        "reports": [entries[key] for key in _released_order(check)],
    }


def _released_order(check: Check) -> Iterator[tuple[str, int]]:
    """The finding for each of `checks`, and then for each of `dead_ends`."""
    outcomes = check.findings.outcomes
    for checks in filter(None, map(outcomes.get, ("check", "run"))):
        yield from ((checks.kind, finding.number) for finding in checks.findings)
    if game := cast(DeadEnds | None, outcomes.get("dead-end")):
        yield from ((game.kind, game.finding_of(each).number) for each in game.dead_ends)


def _finding(
    specification: Specification, outcome: Outcome, finding: Finding, topic: Topic
) -> Fields:
    words, report = outcome.words(finding), topic.report().as_data()
    return {
        "kind": outcome.kind,
        "number": finding.number,
        "code": words.code,
        "message": words.message,
        "conjuncts": outcome.indices(finding.members),
        **{name: report[name] for name in ("title", "text", "sections")},
        "explanations": _cores(specification, topic),
        "fixes": _fixes(specification, [*topic.offers(), *outcome.disablings([finding], TOP)]),
    }


def _cores(specification: Specification, topic: Topic) -> list[Fields]:
    return [_core(specification, *entry) for entry in topic.analyses.of.items()]


def _fixes(specification: Specification, offers: Sequence[Offer]) -> list[Fields]:
    return [
        {"title": fix.title, "edits": [_placed(specification, *edit) for edit in fix.edits]}
        for fix, *_ in (offers if specification.document.editable else ())
    ]


def _core(specification: Specification, core: Members, analysis: Analysis) -> Fields:
    document, reason, trap = specification.document, analysis.reason, analysis.trap
    lines = sentences(document, reason.argument) if reason and reason.argument else None
    return {
        "argument": lines and [{"text": text, "conjuncts": sources} for text, sources in lines],
        "given": reason and {"fixed": reason.grounds.fixed, "types": reason.grounds.types},
        "members": [_member(specification, member, analysis) for member in core],
        "trap": trap and _trap(document, trap),
        "weakenings": [_weakening(specification, found) for found in analysis.suggestions],
        "complete": analysis.narrowed and analysis.searched,
    }


def _trap(document: Document, trap: Trap) -> Fields:
    values = values_of(document, trap.run)
    return {"kind": trap.kind, "trace": _steps(trap.run), "values": values, "loop": trap.loop + 1}


def _member(specification: Specification, member: int, analysis: Analysis) -> Fields:
    document, breach = specification.document, analysis.breaches.get(member)
    return {
        "conjunct": member,
        "english": describe_conjunct(document.enabled[member], events=document.exclusive),
        "innocent": [
            _placed(specification, span, span.of(document.text))
            for span in analysis.innocent.get(member, [])
        ],
        "trace": breach and _steps(breach.trace),
        "values": breach and values_of(document, breach.trace),
        "step": breach and broken_at(breach) + 1,
    }


def _weakening(specification: Specification, suggestion: Suggestion) -> Fields:
    return {
        "conjunct": suggestion.weakening.part.member,
        "summary": suggestion.summary,
        "text": suggestion.text,
        "edge": suggestion.weakening.edge,
        "consistent": suggestion.consistent,
        **({"conforming": suggestion.merit[0]} if suggestion.merit else {}),
        "edits": [_placed(specification, span, text) for span, text in suggestion.edits],
    }


def _placed(specification: Specification, span: Span, text: str) -> Fields:
    line, column = specification.place(span.start)
    return {"line": line, "column": column, "length": span.end - span.start, "text": text}


def _steps(trace: Trace) -> list[list[str]]:
    return [atoms_at(step) for step in trace]
