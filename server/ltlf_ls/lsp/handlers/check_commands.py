"""Starting and stopping a check on request."""

from __future__ import annotations

from lsprotocol import types

from ltlf_ls.lsp.jobs.checks import start_check
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot

CHECK = "ltlf.check"
STOP = "ltlf.stop"
FIND_MORE = "ltlf.findMore"


def search_further(snapshot: Snapshot) -> types.Command:
    """For findings that `can_go_further`."""
    more = snapshot.findings.conflicts.stopped_by == "limit"
    title = "Find more conflicts" if more else "Search further"
    return types.Command(title, FIND_MORE, arguments=[snapshot.uri])


def register(server: Server) -> None:
    @server.command(CHECK)
    def check(uri: str) -> None:
        start_check(server, server.session(uri))

    @server.command(STOP)
    def stop(uri: str) -> None:
        server.session(uri).stop()

    @server.command(FIND_MORE)
    def find_more(uri: str) -> None:
        start_check(server, server.session(uri), further=True)

    @server.feature(types.WINDOW_WORK_DONE_PROGRESS_CANCEL)
    def progress_cancelled(params: types.WorkDoneProgressCancelParams) -> None:
        if cancel := server.cancellable.get(params.token):
            cancel()
