"""A pytest-lsp client that behaves like an editor, talking to a real server process."""

import asyncio
import os
import re
import sys
from contextlib import asynccontextmanager
from itertools import count

import psutil
import pytest_lsp
from lsprotocol import types
from pygls.protocol import default_converter
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES, register_lsp_features

COMMAND = [sys.executable, "-m", "ltlf_ls", "server", "--stdio"]
PATIENCE = 30
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_numbers = count()


def full_capabilities(encoding="utf-16"):
    capabilities = pytest_lsp.client_capabilities("neovim@v0.11.0")
    capabilities.general.position_encodings = [encoding]
    capabilities.workspace.workspace_edit.document_changes = True
    capabilities.workspace.code_lens = types.CodeLensWorkspaceClientCapabilities(True)
    capabilities.experimental = {"ltlfStatus": True, "ltlfReport": True}
    return capabilities


@asynccontextmanager
async def start_editor(capabilities=None, options=None, env=None, process_id=None):
    editor = Editor()
    await editor.start_io(*COMMAND, env={**os.environ, **(env or {})})
    try:
        params = types.InitializeParams(
            capabilities or full_capabilities(),
            process_id=process_id,
            initialization_options=options,
        )
        editor.offered = (await editor.initialize_session(params)).capabilities
        yield editor
    finally:
        if editor.process.returncode is None:
            editor.process.kill()
        await editor.stop()


def _converter():
    """lsprotocol takes a code action that has a command for a bare command."""
    converter = default_converter()
    converter.register_structure_hook(
        types.Command | types.CodeAction,
        lambda data, _: converter.structure(
            data, types.Command if isinstance(data.get("command"), str) else types.CodeAction
        ),
    )
    return converter


class Editor(pytest_lsp.LanguageClient):
    def __init__(self):
        super().__init__(converter_factory=_converter)
        self.offered = None
        self.files = {}
        self.reports = []
        self.refreshes = []
        self.choose = lambda titles: titles[0]
        self._news = asyncio.Event()

        def published(params):
            if file := self.files.get(params.uri):
                file.publications.append(params)

        def status(params):
            if file := self.files.get(params.uri):
                file.statuses.append(params)

        def apply_edit(params):
            self.files[_only_change(params.edit)[0]].apply(params.edit)
            return types.ApplyWorkspaceEditResult(applied=True)

        def asked(params):
            title = self.choose([action.title for action in params.actions])
            return title and types.MessageActionItem(title)

        features = {
            types.WINDOW_SHOW_MESSAGE_REQUEST: asked,
            types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS: published,
            types.WORKSPACE_APPLY_EDIT: apply_edit,
            types.WORKSPACE_CODE_LENS_REFRESH: lambda _: self.refreshes.append("lenses"),
            types.WORKSPACE_INLAY_HINT_REFRESH: lambda _: self.refreshes.append("hints"),
            types.CLIENT_REGISTER_CAPABILITY: lambda _: None,
            "ltlf/status": status,
            "ltlf/report": lambda params: self.reports.append(params),
        }
        register_lsp_features(self, DEFAULT_CLIENT_FEATURES | features)
        handle = self.protocol.handle_message

        def handle_and_wake(message):
            handle(message)
            self._news.set()

        self.protocol.handle_message = handle_and_wake

    @property
    def process(self):
        return self._server

    def workers(self):
        children = psutil.Process(self.process.pid).children(recursive=True)
        return [child for child in children if child.status() != psutil.STATUS_ZOMBIE]

    async def until(self, condition):
        """Waits for messages until `condition()` is true, and returns it."""
        async with asyncio.timeout(PATIENCE):
            while not (result := condition()):
                self._news.clear()
                await self._news.wait()
        return result

    def open(self, text, suffix=".ltlf", uri=None):
        file = File(self, uri or f"file:///specs/{next(_numbers)}{suffix}", text)
        self.files[file.uri] = file
        language = "declare" if suffix == ".decl" else "ltlf"
        item = types.TextDocumentItem(file.uri, language, file.version, text)
        self.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return file

    async def checked(self, text, suffix=".ltlf"):
        """Opens a file and waits for the end of its check."""
        file = self.open(text, suffix)
        await file.settled()
        return file

    async def finished(self, text, suffix=".ltlf"):
        """Opens a file and waits for its dead ends, scenarios, assertions and lints too."""
        file = self.open(text, suffix)
        await file.finished()
        return file

    async def report(self, command, *arguments):
        self.reports.clear()
        await self.run(command, *arguments)
        [found] = await self.until(lambda: self.reports)
        return found

    def configure(self, **settings):
        self.set_configuration(settings, section="ltlf")
        self.workspace_did_change_configuration(
            types.DidChangeConfigurationParams({"ltlf": settings})
        )

    async def run(self, command, *arguments):
        params = types.ExecuteCommandParams(command, list(arguments))
        return await self.workspace_execute_command_async(params)


class File:
    """Keeps its own text and counts its own columns, sharing no code with the server."""

    def __init__(self, editor, uri, text):
        self.editor = editor
        self.uri = uri
        self.id = types.TextDocumentIdentifier(uri)
        self.text = text
        self.version = 1
        self.publications = []
        self.statuses = []
        self._codec, self._unit = _CODECS[editor.offered.position_encoding]

    @property
    def diagnostics(self):
        return list(self.publications[-1].diagnostics)

    @property
    def status(self):
        return self.statuses[-1]

    def marked(self, code="conflict"):
        """The text under each diagnostic with that code."""
        return [self.text_in(found.range) for found in self.diagnostics if found.code == code]

    def messages(self, code="conflict"):
        return [found.message for found in self.diagnostics if found.code == code]

    def position(self, where):
        """Of an offset, or of the first occurrence of a string."""
        offset = self.text.index(where) if isinstance(where, str) else where
        lines = re.split(r"\r\n?|\n", self.text[:offset])
        return types.Position(len(lines) - 1, len(lines[-1].encode(self._codec)) // self._unit)

    def range(self, text):
        start = self.text.index(text)
        return types.Range(self.position(start), self.position(start + len(text)))

    def offset(self, position):
        start = [0, *(end.end() for end in re.finditer(r"\r\n?|\n", self.text))][position.line]
        encoded = self.text[start : start + position.character].encode(self._codec)
        return start + len(encoded[: position.character * self._unit].decode(self._codec))

    def text_in(self, where):
        return self.text[self.offset(where.start) : self.offset(where.end)]

    def replace(self, old, new):
        start = self.text.index(old)
        self.edit((start, start + len(old), new))

    def edit(self, *edits):
        """One notification of (start, end, text) changes, each on what the last one left."""
        changes = []
        for start, end, text in edits:
            where = types.Range(self.position(start), self.position(end))
            changes.append(types.TextDocumentContentChangePartial(where, text))
            self.text = self.text[:start] + text + self.text[end:]
        self.send(changes)

    def send(self, changes):
        self.version += 1
        target = types.VersionedTextDocumentIdentifier(uri=self.uri, version=self.version)
        self.editor.text_document_did_change(types.DidChangeTextDocumentParams(target, changes))

    def apply(self, workspace_edit):
        uri, version, edits = _only_change(workspace_edit)
        assert uri == self.uri
        assert version in (None, self.version)
        spans = [(self.offset(e.range.start), self.offset(e.range.end), e.new_text) for e in edits]
        self.edit(*sorted(spans, key=lambda span: span[:2])[::-1])

    def save(self):
        self.statuses.clear()
        self.editor.text_document_did_save(types.DidSaveTextDocumentParams(self.id))

    def close(self):
        self.editor.text_document_did_close(types.DidCloseTextDocumentParams(self.id))

    async def reaches(self, *states):
        """Waits until the status of the current text is one of these, or any if none is named."""

        def reached():
            current = self.statuses and self.status.version == self.version
            return current and (not states or self.status.state in states) and self.status

        return await self.editor.until(reached)

    async def settled(self):
        return await self.reaches("consistent", "inconsistent", "partial", "undecided", "invalid")

    async def finished(self):
        await self.settled()
        return await self.editor.until(lambda: not self.status.searching and self.status)

    async def recheck(self):
        await self.reaches()
        self.save()
        return await self.settled()

    async def actions(self, text, trigger=None):
        """The code actions on that text, by title."""
        context = types.CodeActionContext([], trigger_kind=trigger)
        params = types.CodeActionParams(self.id, self.range(text), context)
        found = await self.editor.text_document_code_action_async(params)
        return {action.title: action for action in found}

    async def offered(self, text, start):
        """The actions on that text, once the title of one has that start. No message says when."""
        async with asyncio.timeout(PATIENCE):
            while True:
                found = await self.actions(text)
                if any(title.startswith(start) for title in found):
                    return found
                await asyncio.sleep(0.02)

    async def hints(self):
        """The inlay hints, by line."""
        params = types.InlayHintParams(self.id, self.range(self.text))
        found = await self.editor.text_document_inlay_hint_async(params)
        return {h.position.line: getattr(h.label[0], "value", h.label) for h in found}

    async def disabling(self, text):
        """The first action there that disables. Weakenings join the list a moment after a check."""
        return next(item for item in (await self.actions(text)).items() if "Disable" in item[0])

    async def lenses(self):
        found = await self.editor.text_document_code_lens_async(types.CodeLensParams(self.id))
        return {lens.command.title: lens.command.command for lens in found}


def _only_change(workspace_edit):
    if workspace_edit.changes:
        [(uri, edits)] = workspace_edit.changes.items()
        return uri, None, edits
    [change] = workspace_edit.document_changes
    return change.text_document.uri, change.text_document.version, change.edits
