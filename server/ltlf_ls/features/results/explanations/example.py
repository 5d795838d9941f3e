"""The report that shows a specification at work."""

from __future__ import annotations

from ltlf_ls.analysis.facts import Example
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.features.prose.conjunct_names import Names, counted, requirement_noun, whole
from ltlf_ls.features.results.explanations.report import Report, Section, timeline
from ltlf_ls.syntax.document import Document


def example_report(document: Document, example: Example) -> Report:
    """For an example that has a trace."""
    assert example.trace is not None
    names, enabled = Names(document), document.enabled
    paragraphs = []
    for lead, members in (("Sets off", example.exercised), ("Does not set off", example.idle)):
        if members:
            paragraphs.append(f"{lead} {names.listed([enabled[member] for member in members])}.")
    if document.left_out:
        left_out = counted(document.left_out, requirement_noun(document))
        paragraphs.append(f"It may break the {left_out} that could not be checked.")
    caption = f"This trace of {counted(len(example.trace), 'step')} satisfies {whole(document)}."
    rows = names_in(conjunct.formula for conjunct in enabled)
    trace = timeline(example.trace, rows, None, caption)
    return Report("Example trace", [Section("", paragraphs, trace)])
