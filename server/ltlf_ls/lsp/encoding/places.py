"""Diagnostics, conjuncts and spans of one text as JSON.

A file's conflicts can hold thousands of links to a few places, and are sent again on every
keystroke, so each place is encoded once.
"""

from __future__ import annotations

from collections.abc import Iterable
from json import dumps
from pathlib import Path

from lsprotocol import types

from ltlf_ls.features.prose.conjunct_names import excerpt
from ltlf_ls.features.results.diagnostics import Diagnostic, Link
from ltlf_ls.lsp.encoding.raw_json import json_array, json_range
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.views import Conjunct

_SEVERITIES = {"error": 1, "warning": 2, "information": 3, "hint": 4}


class Places:
    def __init__(self, snapshot: Snapshot) -> None:
        self.document = snapshot.document
        self._snapshot = snapshot
        self._names = snapshot.findings.names
        self._uri = dumps(snapshot.uri)
        self._ranges: dict[Span, str] = {}
        self._links: dict[tuple[Span, str], str] = {}
        self._members: dict[Conjunct, str] = {}

    def range(self, span: Span) -> str:
        if span not in self._ranges:
            self._ranges[span] = json_range(self._snapshot, span)
        return self._ranges[span]

    def link(self, related: tuple[Span, str]) -> str:
        """An entry of a diagnostic's `relatedInformation`."""
        if (link := self._links.get(related)) is None:
            location = f'{{"uri":{self._uri},"range":{self.range(related[0])}}}'
            link = self._links[related] = f'{{"location":{location},"message":{dumps(related[1])}}}'
        return link

    def members(self, conjuncts: Iterable[Conjunct]) -> str:
        """As `ltlf/status` lists them."""
        return json_array(map(self._member, conjuncts))

    def _member(self, member: Conjunct) -> str:
        if (entry := self._members.get(member)) is None:
            name, text = self._names.of(member), excerpt(member.text)
            entry = self._members[member] = (
                f'{{"name":{dumps(name)},"text":{dumps(text)},'
                f'"range":{self.range(member.span)},"fixed":{dumps(member.fixed)}}}'
            )
        return entry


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
