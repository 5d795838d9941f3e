"""Completion, and help with a template's arguments."""

from __future__ import annotations

from lsprotocol import types

from ltlf_ls.features.editing.completion import complete
from ltlf_ls.features.editing.completion_items import Item, Kind
from ltlf_ls.features.editing.run_paths import complete_path
from ltlf_ls.features.editing.signature import signature_at
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot

# Only kinds that the first version of the protocol had, which every client knows.
_KINDS: dict[Kind, types.CompletionItemKind] = {
    "atom": types.CompletionItemKind.Variable,
    "constant": types.CompletionItemKind.Value,
    "file": types.CompletionItemKind.File,
    "folder": types.CompletionItemKind.File,
    "keyword": types.CompletionItemKind.Keyword,
    "operator": types.CompletionItemKind.Keyword,
    "pattern": types.CompletionItemKind.Snippet,
    "template": types.CompletionItemKind.Function,
}
_IN_CONDITIONS = (".", "|")
"""They start a completion only in a Declare model. In a formula it would be in the way."""
_IN_PATHS = ('"', "/")


def register(server: Server) -> None:
    @server.query(
        types.TEXT_DOCUMENT_COMPLETION,
        types.CompletionOptions(["@", "[", *_IN_CONDITIONS, *_IN_PATHS]),
    )
    def completed(snapshot: Snapshot, params: types.CompletionParams) -> types.CompletionList:
        trigger = params.context and params.context.trigger_character
        document, offset = snapshot.document, snapshot.offset(params.position)
        paths = complete_path(document, offset, snapshot.folder)
        in_the_way = trigger in _IN_CONDITIONS and document.language != "decl"
        if not paths and (in_the_way or trigger in _IN_PATHS):
            return types.CompletionList(is_incomplete=False, items=[])
        span, items, incomplete = paths or complete(document, offset)
        snippets = server.supports("text_document.completion.completion_item.snippet_support")
        where = snapshot.range(span)
        listed = [_item(item, rank, where, snippets) for rank, item in enumerate(items)]
        return types.CompletionList(is_incomplete=incomplete, items=listed)

    @server.query(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(["(", "[", ","]))
    def signature(
        snapshot: Snapshot, params: types.SignatureHelpParams
    ) -> types.SignatureHelp | None:
        found = signature_at(snapshot.document, snapshot.offset(params.position))
        if found is None:
            return None
        offsets = server.supports(
            "text_document.signature_help.signature_information.parameter_information"
            ".label_offset_support"
        )
        parameters = [
            types.ParameterInformation((span.start, span.end) if offsets else span.of(found.label))
            for span in found.parameters
        ]
        information = types.SignatureInformation(found.label, found.meaning, parameters)
        return types.SignatureHelp([information], 0, found.active)


def _item(item: Item, rank: int, where: types.Range, snippets: bool) -> types.CompletionItem:
    snippet = item.snippet if snippets else ""
    return types.CompletionItem(
        item.label,
        kind=_KINDS[item.kind],
        detail=item.detail or None,
        documentation=item.meaning or None,
        sort_text=f"{rank:04}",
        filter_text=item.match or item.label,  # Without one, Neovim does not filter the item.
        insert_text_format=types.InsertTextFormat.Snippet if snippet else None,
        text_edit=types.TextEdit(where, snippet or item.text),
    )
