"""Starting and stopping a check on request."""

from __future__ import annotations

from lsprotocol import types

from ltlf_ls.lsp.jobs.checks import start_check
from ltlf_ls.lsp.server import Server

CHECK = "ltlf.check"
STOP = "ltlf.stop"
FIND_MORE = "ltlf.findMore"


def register(server: Server) -> None:
    @server.command(CHECK)
    def check(uri: str) -> None:
        start_check(server, server.session(uri))

    @server.command(STOP)
    def stop(uri: str) -> None:
        server.session(uri).stop()

    @server.command(FIND_MORE)
    def find_more(uri: str) -> None:
        start_check(server, server.session(uri), more=True)

    @server.feature(types.WINDOW_WORK_DONE_PROGRESS_CANCEL)
    def progress_cancelled(params: types.WorkDoneProgressCancelParams) -> None:
        if cancel := server.cancellable.get(params.token):
            cancel()
