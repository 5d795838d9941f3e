"""The report that shows a specification at work."""

from __future__ import annotations

from ltlf_ls.analysis.facts import Example
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.features.prose.conjunct_names import Names, counted, requirement_noun, whole
from ltlf_ls.features.results.explanations.report import Report, Section, timeline
from ltlf_ls.syntax.document import Document


def example_report(document: Document, example: Example) -> Report:
    """For an example that has a run."""
    names, enabled = Names(document), document.enabled
    rows = list(names_in(conjunct.formula for conjunct in enabled))
    sections, named = [], set[int]()
    for trace, members in example.runs:
        lead = "Sets off more of" if named.issuperset(members) else "Sets off"
        heading = f"{lead} {names.listed([enabled[m] for m in members])}" if members else ""
        named.update(members)
        caption = f"This trace of {counted(len(trace), 'step')} satisfies {whole(document)}."
        sections.append(Section(heading, [], timeline(trace, rows, None, caption)))
    notes = []
    if example.idle:
        notes.append(f"Nothing here sets off {names.listed([enabled[m] for m in example.idle])}.")
    if document.left_out:
        left_out = counted(document.left_out, requirement_noun(document))
        notes.append(f"A trace may break the {left_out} that could not be checked.")
    title = "Example traces" if len(sections) > 1 else "Example trace"
    return Report(title, sections + [Section("", notes)] * bool(notes))
