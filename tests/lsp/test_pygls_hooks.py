"""Each private part of pygls that `Protocol` relies on. A failure means that pygls has changed."""

import asyncio
import json

import pytest
from lsprotocol import types
from pygls.lsp.server import LanguageServer

from ltlf_ls.lsp.rpc.protocol import Protocol

URI = "file:///a.ltlf"
SYMBOLS = {"method": types.WORKSPACE_SYMBOL, "params": {"query": ""}}


@pytest.fixture
def server():
    return LanguageServer("test", "0", protocol_cls=Protocol)


def receive(server, **message):
    server.protocol.handle_message(server.protocol.structure_message({"jsonrpc": "2.0", **message}))


def sent(server):
    message = server.protocol.outgoing.get_nowait()
    return json.loads(message if isinstance(message, bytes) else server.protocol.encode(message))


def test_send_data_gets_notifications_requests_and_responses(server):
    server.feature(types.WORKSPACE_SYMBOL)(lambda _: [])
    server.protocol.notify("ltlf/status", {})
    server.workspace_code_lens_refresh(None)
    receive(server, id=1, **SYMBOLS)
    methods = [sent(server).get("method") for _ in range(3)]
    assert methods == ["ltlf/status", "workspace/codeLens/refresh", None]


def test_serialize_message_writes_lsp_names_and_enums(server):
    server.window_show_document(types.ShowDocumentParams(URI, take_focus=True))
    server.window_show_message(types.ShowMessageParams(types.MessageType.Warning, "é"))
    assert sent(server)["params"] == {"uri": URI, "takeFocus": True}
    assert sent(server)["params"] == {"type": 2, "message": "é"}


def test_send_response_gets_a_handlers_result_untouched(server):
    server.feature(types.WORKSPACE_SYMBOL)(lambda _: b'[{"name":"a"}]')
    receive(server, id="one", **SYMBOLS)
    assert sent(server) == {"jsonrpc": "2.0", "id": "one", "result": [{"name": "a"}]}


def test_send_response_passes_errors_on(server):
    receive(server, id=1, **SYMBOLS)
    assert sent(server)["error"]["code"] == types.ErrorCodes.MethodNotFound


async def test_request_futures_hold_what_can_still_be_cancelled(server, caplog):
    @server.feature(types.WORKSPACE_SYMBOL)
    async def never(_):
        await asyncio.Event().wait()

    receive(server, id=1, **SYMBOLS)
    receive(server, method=types.CANCEL_REQUEST, params={"id": 1})
    await asyncio.sleep(0.01)
    assert sent(server)["error"]["code"] == types.LSPErrorCodes.RequestCancelled
    receive(server, method=types.CANCEL_REQUEST, params={"id": 1})
    assert not caplog.records


@pytest.mark.parametrize(
    ("method", "params"),
    [
        (types.EXIT, None),
        (types.TEXT_DOCUMENT_DID_CLOSE, {"textDocument": {"uri": URI}}),
        (types.WINDOW_WORK_DONE_PROGRESS_CANCEL, {"token": 1}),
        (
            types.TEXT_DOCUMENT_DID_OPEN,
            {"textDocument": {"uri": URI, "languageId": "ltlf", "version": 1, "text": ""}},
        ),
        (
            types.TEXT_DOCUMENT_DID_CHANGE,
            {"textDocument": {"uri": URI, "version": 2}, "contentChanges": []},
        ),
    ],
)
def test_removing_a_builtin_feature_has_ours_called_with_nothing_left_behind(
    server, method, params
):
    calls = []
    server.feature(method)(lambda params: calls.append(params))
    receive(server, method=method, params=params)
    assert len(calls) == 1
    assert not server.protocol._request_futures
    assert server.protocol.outgoing.empty()
