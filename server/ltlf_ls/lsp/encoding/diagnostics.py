"""Our diagnostics as the JSON of LSP's."""

from __future__ import annotations

from json import dumps

from lsprotocol import types

from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.lsp.encoding.places import Places
from ltlf_ls.lsp.encoding.raw_json import json_array

_SEVERITIES = {"error": 1, "warning": 2, "information": 3, "hint": 4}


def encode_diagnostic(diagnostic: Diagnostic, places: Places) -> str:
    related = diagnostic.related
    extra = f',"relatedInformation":{json_array(map(places.link, related))}' if related else ""
    if diagnostic.faded:
        extra += f',"tags":[{types.DiagnosticTag.Unnecessary.value}]'
    return (
        f'{{"range":{places.range(diagnostic.span)},"severity":{_SEVERITIES[diagnostic.severity]},'
        f'"source":"ltlf","code":{dumps(diagnostic.code)},'
        f'"message":{dumps(diagnostic.message)}{extra}}}'
    )
