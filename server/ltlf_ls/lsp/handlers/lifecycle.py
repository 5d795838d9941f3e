"""The beginning and the end."""

from __future__ import annotations

import asyncio

from lsprotocol import types

from ltlf_ls.lsp.rpc.watchdog import watch_process
from ltlf_ls.lsp.server import Server
from ltlf_ls.syntax.document import parse


def register(server: Server) -> None:
    asyncio.get_running_loop().run_in_executor(None, parse, "warm")  # Loads the grammar.

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        server.initial_settings = params.initialization_options
        if params.process_id is not None:
            watch_process(params.process_id, server.leave)

    @server.feature(types.SHUTDOWN)
    def shutdown(_: None) -> None:
        server.shutting_down = True
        for uri in list(server.sessions):
            server.close_session(uri)
        server.worker.close()

    @server.feature(types.EXIT)
    def exit_(_: None) -> None:
        server.leave()
