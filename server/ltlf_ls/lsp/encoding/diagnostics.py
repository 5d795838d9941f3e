"""Conflicts and our other diagnostics as the JSON of LSP's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from json import dumps

from lsprotocol import types

from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.lsp.encoding.places import Places
from ltlf_ls.lsp.encoding.raw_json import json_array

MOST_LINKS = 10_000
"""Linking n members to each other takes n(n-1) links. Past this many, conflicts get fewer."""
_SEVERITIES = {"error": 1, "warning": 2, "information": 3, "hint": 4}


def encode_conflicts(findings: Findings, places: Places) -> Iterator[str]:
    spare = MOST_LINKS
    for conflict, marks in groupby(findings.marks, lambda mark: mark.conflict):
        subjects = [mark.subject for mark in marks]
        links = [places.link_to(member) for member in conflict.members]
        needed = len(subjects) * (len(links) - 1)
        in_full = needed <= spare
        spare -= needed if in_full else 0
        for at in subjects:
            if in_full or at == subjects[0]:
                related = links[:at] + links[at + 1 :]
            else:  # The member that links to all, and the next one.
                related = [links[subjects[0]], *links[at + 1 : at + 2]]
            span, message = conflict.members[at].span, findings.message(conflict, at)
            yield _encode(Diagnostic("error", "conflict", span, message), related, places)


def encode_diagnostic(diagnostic: Diagnostic, places: Places) -> str:
    return _encode(diagnostic, [places.link(*link) for link in diagnostic.related], places)


def _encode(diagnostic: Diagnostic, related: Sequence[str], places: Places) -> str:
    extra = f',"relatedInformation":{json_array(related)}' if related else ""
    if diagnostic.faded:
        extra += f',"tags":[{types.DiagnosticTag.Unnecessary.value}]'
    return (
        f'{{"range":{places.range(diagnostic.span)},"severity":{_SEVERITIES[diagnostic.severity]},'
        f'"source":"ltlf","code":{dumps(diagnostic.code)},'
        f'"message":{dumps(diagnostic.message)}{extra}}}'
    )
