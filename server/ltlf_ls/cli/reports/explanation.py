"""The JSON of `ltlf explain`: that of `ltlf check`, and more. Steps count from 1, as lines do."""

from __future__ import annotations

from ltlf_ls.analysis.facts import Members
from ltlf_ls.checker import Check, Specification
from ltlf_ls.features.prose.english import describe
from ltlf_ls.features.results.explanations.analyses import Analyses, Analysis, Suggestion
from ltlf_ls.features.results.explanations.conflict import broken_at
from ltlf_ls.logic.trace import Trace, atoms_at
from ltlf_ls.results import json_fields, result_of
from ltlf_ls.syntax.model import Span

Fields = dict[str, object]


def explanation_fields(check: Check, analyses: Analyses) -> Fields:
    fields = json_fields(result_of(check, list(analyses.of)))
    fields["explanations"] = [_core(check.specification, *entry) for entry in analyses.of.items()]
    fields["repairs"] = analyses.repairs
    example = analyses.example
    fields["example"] = example and example.trace and _steps(example.trace)
    return fields


def _core(specification: Specification, core: Members, analysis: Analysis) -> Fields:
    trap = analysis.trap
    return {
        "members": [_member(specification, member, analysis) for member in core],
        "trap": trap and {"kind": trap.kind, "trace": _steps(trap.run), "loop": trap.loop + 1},
        "weakenings": [_weakening(specification, found) for found in analysis.suggestions],
        "complete": analysis.narrowed and analysis.searched,
    }


def _member(specification: Specification, member: int, analysis: Analysis) -> Fields:
    document, breach = specification.document, analysis.breaches.get(member)
    return {
        "conjunct": member,
        "english": describe(document.enabled[member].formula, events=document.exclusive),
        "innocent": [
            _placed(specification, span, span.of(document.text))
            for span in analysis.innocent.get(member, [])
        ],
        "trace": breach and _steps(breach.trace),
        "step": breach and broken_at(breach) + 1,
    }


def _weakening(specification: Specification, suggestion: Suggestion) -> Fields:
    return {
        "conjunct": suggestion.weakening.part.member,
        "text": suggestion.text,
        "consistent": suggestion.consistent,
        "edits": [_placed(specification, span, text) for span, text in suggestion.edits],
    }


def _placed(specification: Specification, span: Span, text: str) -> Fields:
    line, column = specification.place(span.start)
    return {"line": line, "column": column, "length": span.end - span.start, "text": text}


def _steps(trace: Trace) -> list[list[str]]:
    return [atoms_at(step) for step in trace]
