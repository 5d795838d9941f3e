"""One version of an open document, with all that is known about it. Safe to use in any thread."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from lsprotocol import types
from pygls.uris import to_fs_path

from ltlf_ls.features.results.findings import Findings
from ltlf_ls.lsp.settings import Settings
from ltlf_ls.syntax.document import Document, parse
from ltlf_ls.syntax.files import dialect_of, language_of
from ltlf_ls.syntax.model import Edit, Span, apply_edits

_REMEMBERED = 64


class ProposedTexts:
    """Recognises that the editor has applied a quick fix, a rename or a formatting of ours.

    LSP does not tell the server, so this remembers what each edit would make of the text.
    """

    def __init__(self) -> None:
        self._fingerprints: deque[int] = deque(maxlen=_REMEMBERED)

    def add(self, text: str, edits: Iterable[Edit]) -> None:
        self._fingerprints.append(_fingerprint(apply_edits(text, edits)))

    def __contains__(self, text: str) -> bool:
        return bool(self._fingerprints) and _fingerprint(text) in self._fingerprints.copy()


def _fingerprint(text: str) -> int:
    # Editors give inserted lines their own line ends, and some add one at the end of the text.
    return hash(text.replace("\r", "").rstrip("\n"))


@dataclass(frozen=True, eq=False)
class Snapshot:
    uri: str
    version: int
    findings: Findings
    settings: Settings
    encoding: str
    """The unit of columns that was agreed with the client."""
    versioned_edits: bool
    seconds: float = 0
    """What each question of the last check was given."""
    proposed: ProposedTexts = field(default_factory=ProposedTexts)
    """Shared by all snapshots of the document."""

    @staticmethod
    def opened(
        item: types.TextDocumentItem, settings: Settings, encoding: str, versioned_edits: bool
    ) -> Snapshot:
        # No other format can be edited. One that is opened all the same gets an error naming it.
        model = item.language_id == "declare" or language_of(item.uri.partition("?")[0]) == "decl"
        findings = Findings(
            parse(item.text, "decl" if model else "ltlf", _dialect(item.uri, settings))
        )
        return Snapshot(item.uri, item.version, findings, settings, encoding, versioned_edits)

    def configured(self, settings: Settings) -> Snapshot:
        if settings.dialect == self.settings.dialect:
            return replace(self, settings=settings)
        document = parse(self.document.text, self.document.language, _dialect(self.uri, settings))
        findings = self.findings.edited(document, ())
        return replace(self, settings=settings, findings=findings)

    def stopped(self) -> Snapshot:
        return replace(self, findings=self.findings.stopped())

    @property
    def document(self) -> Document:
        return self.findings.document

    @property
    def folder(self) -> str | None:
        """What its paths are relative to. `None` unless it is a file on disk."""
        path = to_fs_path(self.uri) if self.uri.startswith("file:") else None
        return os.path.dirname(path) if path else None

    def offset(self, position: types.Position) -> int:
        return self.document.lines.offset(position.line, position.character, self.encoding)

    def span(self, where: types.Range) -> Span:
        return Span(*sorted((self.offset(where.start), self.offset(where.end))))

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.document.lines.position(offset, self.encoding))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))

    def text_edits(self, edits: Sequence[Edit]) -> list[types.TextEdit]:
        """Every edit for the client is made here, so that it is recognised once it is applied."""
        if edits:
            self.proposed.add(self.document.text, edits)
        return [types.TextEdit(self.range(span), text) for span, text in edits]

    def workspace_edit(self, edits: Sequence[Edit]) -> types.WorkspaceEdit:
        """Carries the version, if the client can, so that it is never applied to other text."""
        if not self.versioned_edits:
            return types.WorkspaceEdit(changes={self.uri: self.text_edits(edits)})
        target = types.OptionalVersionedTextDocumentIdentifier(uri=self.uri, version=self.version)
        change = types.TextDocumentEdit(target, self.text_edits(edits))
        return types.WorkspaceEdit(document_changes=[change])


def _dialect(uri: str, settings: Settings) -> str | None:
    return dialect_of(uri.partition("?")[0]) if settings.dialect == "auto" else settings.dialect
