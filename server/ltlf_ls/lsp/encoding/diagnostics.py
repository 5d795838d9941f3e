"""Our diagnostics as the JSON of LSP's."""

from __future__ import annotations

from json import dumps
from pathlib import Path

from lsprotocol import types

from ltlf_ls.features.results.diagnostics import Diagnostic, Link
from ltlf_ls.lsp.encoding.places import Places
from ltlf_ls.lsp.encoding.raw_json import json_array

_SEVERITIES = {"error": 1, "warning": 2, "information": 3, "hint": 4}


def encode_diagnostic(diagnostic: Diagnostic, places: Places) -> str:
    related = [*map(places.link, diagnostic.related), *map(_elsewhere, diagnostic.links)]
    extra = f',"relatedInformation":{json_array(related)}' if related else ""
    if diagnostic.faded:
        extra += f',"tags":[{types.DiagnosticTag.Unnecessary.value}]'
    return (
        f'{{"range":{places.range(diagnostic.span)},"severity":{_SEVERITIES[diagnostic.severity]},'
        f'"source":"ltlf","code":{dumps(diagnostic.code)},'
        f'"message":{dumps(diagnostic.message)}{extra}}}'
    )


def _elsewhere(link: Link) -> str:
    start = {"line": link.line - 1, "character": 0}
    location = {"uri": Path(link.path).as_uri(), "range": {"start": start, "end": start}}
    return dumps({"location": location, "message": link.message})
