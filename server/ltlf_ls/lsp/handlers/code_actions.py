"""Quick fixes, and the commands that have the server apply one."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator, Sequence

from lsprotocol import types

from ltlf_ls.features.results.fixes.disabling import disabling_fixes, enabling_fixes
from ltlf_ls.features.results.status import stopped_at_limit
from ltlf_ls.lsp.handlers.check_commands import FIND_MORE
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Edit, Fix, Span
from ltlf_ls.syntax.writing.switching import disable

_DISABLE = "ltlf.disable"
_APPLY_FIX = "ltlf.applyFix"
_QUICK_FIX = types.CodeActionKind.QuickFix
_MOST_ACTIONS = 50

Offer = Fix | types.Command


def register(server: Server) -> None:
    server.actions += [
        lambda snapshot, span: disabling_fixes(snapshot.findings, span),
        lambda snapshot, span: enabling_fixes(snapshot.findings, span),
    ]

    @server.query(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([_QUICK_FIX]))
    def code_actions(
        snapshot: Snapshot, params: types.CodeActionParams
    ) -> list[types.Command | types.CodeAction]:
        if params.context.only and _QUICK_FIX not in params.context.only:
            return []
        by_effect: dict[object, Offer] = {}
        for offer in _offers(server, snapshot, snapshot.span(params.range)):
            by_effect.setdefault(offer.edits if isinstance(offer, Fix) else offer.title, offer)
            if len(by_effect) == _MOST_ACTIONS:
                break
        offers = by_effect.values()
        if server.supports("text_document.code_action.code_action_literal_support"):
            return [_as_action(offer, snapshot) for offer in offers]
        if server.supports("workspace.apply_edit"):
            return [_as_command(offer, snapshot) for offer in offers]
        # No command could edit in this client, so the edit itself is the only thing of use.
        return [_as_action(o, snapshot) if isinstance(o, Fix) else o for o in offers]

    @server.command(_DISABLE)
    async def disable_at(uri: str, version: int, position: types.Position) -> None:
        if snapshot := await _unchanged(server, uri, version):
            conjunct = snapshot.document.conjunct_at(snapshot.offset(position))
            if conjunct is None or conjunct.off:
                server.warn("There is no enabled conjunct there.")
            elif conjunct.fixed:
                server.warn("A fixed conjunct is always assumed. Remove its @fixed first.")
            else:
                name = await asyncio.to_thread(snapshot.findings.names.of, conjunct)
                _apply(server, snapshot, f"Disable {name}", disable(snapshot.document, conjunct))

    @server.command(_APPLY_FIX)
    async def apply_fix(
        uri: str, version: int, title: str, edits: list[tuple[int, int, str]]
    ) -> None:
        if snapshot := await _unchanged(server, uri, version):
            _apply(server, snapshot, title, [Edit(Span(a, b), text) for a, b, text in edits])


def _offers(server: Server, snapshot: Snapshot, span: Span) -> Iterator[Offer]:
    for source in server.actions:
        yield from source(snapshot, span)
    for diagnostic in server.diagnostics_on(snapshot):
        if diagnostic.span.touches(span):
            yield from diagnostic.fixes
            if diagnostic.code == "partial" and stopped_at_limit(snapshot.findings):
                yield types.Command("Find more conflicts", FIND_MORE, arguments=[snapshot.uri])


def _as_action(offer: Offer, snapshot: Snapshot) -> types.CodeAction:
    if isinstance(offer, types.Command):
        return types.CodeAction(offer.title, kind=_QUICK_FIX, command=offer)
    return types.CodeAction(offer.title, kind=_QUICK_FIX, edit=snapshot.workspace_edit(offer.edits))


def _as_command(offer: Offer, snapshot: Snapshot) -> types.Command:
    """For clients that cannot take an edit in a code action."""
    if isinstance(offer, types.Command):
        return offer
    edits = [[span.start, span.end, text] for span, text in offer.edits]
    arguments = [snapshot.uri, snapshot.version, offer.title, edits]
    return types.Command(offer.title, _APPLY_FIX, arguments=arguments)


async def _unchanged(server: Server, uri: str, version: int) -> Snapshot | None:
    snapshot = await server.session(uri).current()
    if snapshot.version == version:
        return snapshot
    server.warn("The file has changed in the meantime, so nothing was edited.")
    return None


def _apply(server: Server, snapshot: Snapshot, title: str, edits: Sequence[Edit]) -> None:
    if server.supports("workspace.apply_edit"):
        params = types.ApplyWorkspaceEditParams(snapshot.workspace_edit(edits), title)
        server.workspace_apply_edit(params)
    else:
        server.warn(f"This editor does not let a server edit files. Do it by hand: {title}.")
