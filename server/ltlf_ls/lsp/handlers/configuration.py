"""Settings: from `initializationOptions`, and then asked of the client or pushed by it."""

from __future__ import annotations

import asyncio
from collections.abc import Mapping
from concurrent.futures import Future
from typing import Any

from lsprotocol import types

from ltlf_ls.lsp.jobs.checks import start_check
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.settings import read_settings

_SECTION = "ltlf"
_PATIENCE = 2.0


def register(server: Server) -> None:
    complained: list[str] = []

    def apply(section: object) -> None:
        initial = server.initial_settings
        if isinstance(initial, Mapping):
            initial = initial.get(_SECTION, initial)
        new, complaints = read_settings(initial, section)
        for complaint in complaints:
            if complaint not in complained:
                server.warn(complaint)
        complained[:] = complaints
        old, server.settings = server.settings, new
        server.configured.set()
        for session in server.sessions.values() if new != old else ():
            session.configure(old, new)
            if new._replace(inlay_hints=old.inlay_hints) != old:
                start_check(server, session)

    def answered(answer: Future[Any]) -> None:
        if not answer.cancelled():
            sections = None if answer.exception() else answer.result()
            apply(sections[0] if sections else None)

    def ask() -> None:
        request = types.ConfigurationParams([types.ConfigurationItem(section=_SECTION)])
        server.workspace_configuration(request).add_done_callback(answered)

    @server.feature(types.INITIALIZED)
    def initialized(_: types.InitializedParams) -> None:
        if server.supports("workspace.did_change_configuration.dynamic_registration"):
            method = types.WORKSPACE_DID_CHANGE_CONFIGURATION
            registration = types.Registration(method, method, {"section": _SECTION})
            server.client_register_capability(types.RegistrationParams([registration]))
        if server.supports("workspace.configuration"):
            ask()
            asyncio.get_running_loop().call_later(_PATIENCE, give_up)
        else:
            apply(None)

    def give_up() -> None:
        if not server.configured.is_set():
            apply(None)

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def changed(params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, Mapping) and _SECTION in params.settings:
            apply(params.settings[_SECTION])
        elif server.supports("workspace.configuration"):
            ask()
