"""Conflicts and diagnostics as LSP diagnostics.

These are written straight to JSON. A file's conflicts can hold thousands of links to a few
places, and are sent again on every keystroke, so each place is encoded once.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from json import dumps

from lsprotocol import types

from ltlf_ls.features.prose.conjunct_names import excerpt
from ltlf_ls.features.results.conflicts import Conflict
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.status import Status
from ltlf_ls.lsp.encoding.raw_json import json_range
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.views import Conjunct

MOST_LINKS = 10_000
"""Linking n members to each other takes n(n-1) links. Past this many, conflicts get fewer."""
_SEVERITIES = {"error": 1, "warning": 2, "information": 3, "hint": 4}


class Encoder:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._uri = dumps(snapshot.uri)
        self._ranges: dict[Span, str] = {}
        self._links: dict[Conjunct, str] = {}
        self._members: dict[Conjunct, str] = {}
        self._conflicts: list[str] | None = None

    def reuse_for(self, snapshot: Snapshot) -> Encoder:
        """This encoder if the text and its conflicts are the same, and else a new one."""
        old, new = self._snapshot.findings, snapshot.findings
        if old.document is not new.document or old.conflicts != new.conflicts:
            return Encoder(snapshot)
        self._snapshot = snapshot
        return self

    def diagnostics(self, diagnostics: Iterable[Diagnostic]) -> bytes:
        if self._conflicts is None:
            self._conflicts = list(self._conflict_diagnostics())
        items = [*self._conflicts, *map(self._other, diagnostics)]
        return self._notification(
            types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, f'"diagnostics":{_array(items)}'
        )

    def status(self, status: Status) -> bytes:
        conflicts = _array(
            f'{{"number":{number},"members":{_array(map(self._member, members))}}}'
            for number, members in self._snapshot.findings.conflicts
        )
        fields = f'"state":"{status.state}","message":{dumps(status.message)}'
        return self._notification("ltlf/status", f'{fields},"conflicts":{conflicts}')

    def _notification(self, method: str, fields: str) -> bytes:
        params = f'{{"uri":{self._uri},"version":{self._snapshot.version},{fields}}}'
        return f'{{"jsonrpc":"2.0","method":"{method}","params":{params}}}'.encode()

    def _conflict_diagnostics(self) -> Iterator[str]:
        spare = MOST_LINKS
        for conflict in self._snapshot.findings.conflicts:
            needed = len(conflict.members) * (len(conflict.members) - 1)
            in_full = needed <= spare
            spare -= needed if in_full else 0
            yield from self._conflict(conflict, in_full)

    def _conflict(self, conflict: Conflict, in_full: bool) -> Iterator[str]:
        links = [self._link_to(member) for member in conflict.members]
        for index, member in enumerate(conflict.members):
            if in_full or index == 0:
                related = links[:index] + links[index + 1 :]
            else:  # The first member, which links to all, and the next one.
                related = links[:1] + links[index + 1 : index + 2]
            message = self._snapshot.findings.message(conflict, index)
            yield self._diagnostic("error", "conflict", member.span, message, related)

    def _other(self, diagnostic: Diagnostic) -> str:
        related = [self._link(span, message) for span, message in diagnostic.related]
        return self._diagnostic(*diagnostic[:4], related, diagnostic.faded)

    def _diagnostic(
        self,
        severity: str,
        code: str,
        span: Span,
        message: str,
        related: Sequence[str],
        faded: bool = False,
    ) -> str:
        extra = f',"relatedInformation":{_array(related)}' if related else ""
        if faded:
            extra += f',"tags":[{types.DiagnosticTag.Unnecessary.value}]'
        return (
            f'{{"range":{self._range(span)},"severity":{_SEVERITIES[severity]},"source":"ltlf",'
            f'"code":{dumps(code)},"message":{dumps(message)}{extra}}}'
        )

    def _link_to(self, member: Conjunct) -> str:
        if (link := self._links.get(member)) is None:
            message = self._snapshot.findings.names.with_text(member, 80)
            link = self._links[member] = self._link(member.span, message)
        return link

    def _link(self, span: Span, message: str) -> str:
        location = f'{{"uri":{self._uri},"range":{self._range(span)}}}'
        return f'{{"location":{location},"message":{dumps(message)}}}'

    def _member(self, member: Conjunct) -> str:
        if (entry := self._members.get(member)) is None:
            name, text = self._snapshot.findings.names.of(member), excerpt(member.text)
            entry = self._members[member] = (
                f'{{"name":{dumps(name)},"text":{dumps(text)},'
                f'"range":{self._range(member.span)},"fixed":{dumps(member.fixed)}}}'
            )
        return entry

    def _range(self, span: Span) -> str:
        if span not in self._ranges:
            self._ranges[span] = json_range(self._snapshot, span)
        return self._ranges[span]


def _array(items: Iterable[str]) -> str:
    return f"[{','.join(items)}]"
