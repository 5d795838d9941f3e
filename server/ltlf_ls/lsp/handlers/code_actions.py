"""Quick fixes, and the commands that have the server apply one."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator, Sequence
from math import inf
from time import monotonic

from lsprotocol import types

from ltlf_ls.features.editing.respelling import respelling_fixes
from ltlf_ls.features.results.fixes.ranking import Explain, Repairs, quick_fixes
from ltlf_ls.lsp.handlers.check_commands import search_further
from ltlf_ls.lsp.handlers.reports import explain_command
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Edit, Fix, Span
from ltlf_ls.syntax.writing.switching import disable

_DISABLE = "ltlf.disable"
_APPLY_FIX = "ltlf.applyFix"
_CHOOSE_FIX = "ltlf.chooseFix"
_AWAIT_FIXES = "ltlf.awaitFixes"
_PATIENCE = 1.5
_TICK = 0.05
_LEFT_OPEN = {"partial", "undecided", "lint-unfinished"}
_QUICK_FIX = types.CodeActionKind.QuickFix

Offer = Fix | types.Command
Actions = list[types.Command | types.CodeAction]
EncodedEdits = list[tuple[int, int, str]]


def register(server: Server) -> None:

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([_QUICK_FIX]))
    async def code_actions(params: types.CodeActionParams) -> Actions | None:
        session, context = server.sessions.get(params.text_document.uri), params.context
        if session is None:
            return None
        if context.only and _QUICK_FIX not in context.only:
            return []
        # Someone who asks for the menu is about to take its first entry, so that is waited for.
        asked = context.trigger_kind == types.CodeActionTriggerKind.Invoked
        coming = asked and await _fixes_are_coming(session, params.range, _PATIENCE)
        return await asyncio.to_thread(actions, await session.current(), params.range, coming)

    def actions(snapshot: Snapshot, where: types.Range, coming: bool) -> Actions:
        offers = list(_menu(server, snapshot, snapshot.span(where)))
        if coming:
            arguments = [snapshot.uri, snapshot.version, where]
            title = "More fixes are being worked out: wait for them…"
            offers.insert(0, types.Command(title, _AWAIT_FIXES, arguments=arguments))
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
    async def apply_fix(uri: str, version: int, title: str, edits: EncodedEdits) -> None:
        if snapshot := await _unchanged(server, uri, version):
            _apply(server, snapshot, title, [Edit(Span(a, b), text) for a, b, text in edits])

    async def choose(uri: str, version: int, fixes: dict[str, EncodedEdits]) -> None:
        if title := await server.choose("Which fix?", list(fixes)):
            await apply_fix(uri, version, title, fixes[title])

    @server.command(_CHOOSE_FIX)
    def choose_fix(uri: str, version: int, fixes: list[tuple[str, EncodedEdits]]) -> None:
        server.session(uri).spawn("choice", choose(uri, version, dict(fixes)))

    @server.command(_AWAIT_FIXES)
    def await_fixes(uri: str, version: int, where: types.Range) -> None:
        async def wait_and_choose(session: Session) -> None:
            await _fixes_are_coming(session, where, inf)
            if snapshot := await _unchanged(server, uri, version):
                menu = await asyncio.to_thread(list, _menu(server, snapshot, snapshot.span(where)))
                fixes = {fix.title: _encoded(fix) for fix in menu if isinstance(fix, Fix)}
                await choose(uri, version, fixes)

        server.session(uri).spawn("choice", wait_and_choose(server.session(uri)))


async def _fixes_are_coming(session: Session, where: types.Range, patience: float) -> bool:
    """For a finding there, and also after waiting that many seconds."""
    until = monotonic() + patience
    while True:
        snapshot = await session.current()
        span, outcomes = snapshot.span(where), snapshot.findings.outcomes.values()
        coming = any(
            outcome.running or finding.number in session.unmended.get(outcome.kind, ())
            for outcome in outcomes
            for finding in outcome.at(span)
        )
        if not coming or monotonic() > until:
            return coming
        await asyncio.sleep(_TICK)


def _menu(server: Server, snapshot: Snapshot, span: Span) -> Iterator[Offer]:
    for entry in quick_fixes(snapshot.findings, span, _other_offers(server, snapshot, span)):
        if isinstance(entry, Explain):
            yield explain_command(snapshot.uri, *entry)
        elif not isinstance(entry, Repairs):
            yield entry
        elif server.supports("workspace.apply_edit"):
            choices = [[fix.title, _encoded(fix)] for fix in entry.fixes]
            arguments = [snapshot.uri, snapshot.version, choices]
            yield types.Command(entry.title, _CHOOSE_FIX, arguments=arguments)
        else:
            yield entry.fixes[0]


def _other_offers(server: Server, snapshot: Snapshot, span: Span) -> Iterator[Offer]:
    yield from respelling_fixes(snapshot.document, span)
    for source in server.actions:
        yield from source(snapshot, span)
    here = [found for found in server.diagnostics_on(snapshot) if found.span.touches(span)]
    yield from (fix for found in here for fix in found.fixes)
    if snapshot.findings.can_go_further and any(found.code in _LEFT_OPEN for found in here):
        yield search_further(snapshot)


def _encoded(fix: Fix) -> EncodedEdits:
    return [(span.start, span.end, text) for span, text in fix.edits]


def _as_action(offer: Offer, snapshot: Snapshot) -> types.CodeAction:
    if isinstance(offer, types.Command):
        return types.CodeAction(offer.title, kind=_QUICK_FIX, command=offer)
    return types.CodeAction(offer.title, kind=_QUICK_FIX, edit=snapshot.workspace_edit(offer.edits))


def _as_command(offer: Offer, snapshot: Snapshot) -> types.Command:
    """For clients that cannot take an edit in a code action."""
    if isinstance(offer, types.Command):
        return offer
    arguments = [snapshot.uri, snapshot.version, offer.title, _encoded(offer)]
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
