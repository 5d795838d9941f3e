"""The JSON of `ltlf explain`: that of `ltlf check`, and more. Steps count from 1, as lines do."""

from __future__ import annotations

from collections.abc import Sequence

from ltlf_ls.analysis.facts import Members, Trap
from ltlf_ls.checker import Check, Specification
from ltlf_ls.features.prose.english import describe_conjunct
from ltlf_ls.features.results.explanations.analyses import Analyses, Analysis, Suggestion
from ltlf_ls.features.results.explanations.argument import sentences
from ltlf_ls.features.results.explanations.conflict import broken_at
from ltlf_ls.features.results.explanations.report import Report
from ltlf_ls.logic.trace import Trace, atoms_at
from ltlf_ls.results import json_fields, result_of, values_of
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span

Fields = dict[str, object]


def explanation_fields(check: Check, analyses: Analyses, reports: Sequence[Report]) -> Fields:
    """`reports` are on whatever is no conflict."""
    trace = analyses.example and analyses.example.trace
    return json_fields(result_of(check, list(analyses.of))) | {
        "explanations": [_core(check.specification, *entry) for entry in analyses.of.items()],
        "repairs": analyses.repairs,
        "example": trace and _steps(trace),
        "example_values": values_of(analyses.document, trace),
        "reports": [
            {"title": report.title, "text": "\n".join(report.lines())} for report in reports
        ],
    }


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
        "edits": [_placed(specification, span, text) for span, text in suggestion.edits],
    }


def _placed(specification: Specification, span: Span, text: str) -> Fields:
    line, column = specification.place(span.start)
    return {"line": line, "column": column, "length": span.end - span.start, "text": text}


def _steps(trace: Trace) -> list[list[str]]:
    return [atoms_at(step) for step in trace]
