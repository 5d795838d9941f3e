"""One version of an open document, with all that is known about it. Safe to use in any thread."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from lsprotocol import types

from ltlf_ls.features.results.findings import Findings
from ltlf_ls.lsp.settings import Settings
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit, Span


@dataclass(frozen=True, eq=False)
class Snapshot:
    uri: str
    version: int
    findings: Findings
    settings: Settings
    encoding: str
    """The unit of columns that was agreed with the client."""
    versioned_edits: bool
    notes: Mapping[str, object] = field(default_factory=dict)
    """What follow-ups have found out about this very text. See `Session.note`."""

    @property
    def document(self) -> Document:
        return self.findings.document

    def offset(self, position: types.Position) -> int:
        return self.document.lines.offset(position.line, position.character, self.encoding)

    def span(self, where: types.Range) -> Span:
        return Span(*sorted((self.offset(where.start), self.offset(where.end))))

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.document.lines.position(offset, self.encoding))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        return [types.TextEdit(self.range(span), text) for span, text in edits]

    def workspace_edit(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        """Carries the version, if the client can, so that it is never applied to other text."""
        if not self.versioned_edits:
            return types.WorkspaceEdit(changes={self.uri: self.text_edits(edits)})
        target = types.OptionalVersionedTextDocumentIdentifier(uri=self.uri, version=self.version)
        change = types.TextDocumentEdit(target, self.text_edits(edits))
        return types.WorkspaceEdit(document_changes=[change])
