"""What JSON-RPC and LSP prescribe for messages that are early, late, malformed or too new."""

import re
import typing
from enum import Enum

import attrs
import pytest
from lsprotocol import types

from ltlf_ls.lsp.rpc.decoding import tolerant_converter
from tests.lsp.editor import PATIENCE
from tests.lsp.wire import start_wire

URI = "file:///specs/a.ltlf"
HOVER = {"textDocument": {"uri": URI}, "position": {"line": 0, "character": 5}}
FROM_THE_FUTURE = {
    "experimental": {"ltlfStatus": True},
    "general": {"positionEncodings": ["utf-7", "utf-8"]},
    "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "retry"}},
    "textDocument": {
        "hover": {"contentFormat": ["html", "markdown"]},
        "documentSymbol": {"symbolKind": {"valueSet": [1, 27]}},
    },
}


@pytest.fixture(scope="module")
def wire():
    with start_wire() as wire:
        wire.initialize(FROM_THE_FUTURE, trace="compact", processId=None, rootUri=None)
        yield wire


def test_requests_are_refused_before_initialize_and_after_shutdown():
    with start_wire() as wire:
        wire.open(URI, "G p")
        assert wire.request("textDocument/hover", HOVER)["error"]["code"] == -32002
        assert wire.request("shutdown")["error"]["code"] == -32002
        assert wire.request("initialize", {})["error"]["code"] == -32602
        wire.initialize({})
        assert wire.request("textDocument/hover", HOVER)["result"] is None  # It is not open.
        assert wire.request("initialize", {"capabilities": {}})["error"]["code"] == -32600
        assert wire.request("shutdown", {})["result"] is None
        assert wire.request("textDocument/hover", HOVER)["error"]["code"] == -32600
        assert wire.request("shutdown")["error"]["code"] == -32600
        wire.notify("exit", {})
        assert wire.process.wait(PATIENCE) == 0


@pytest.mark.parametrize(
    ("body", "number", "code"),
    [
        (b'{"jsonrpc": "2.0", "id": 7, "meth', None, -32700),
        (b"", None, -32700),
        (b'"\xff"', None, -32700),
        pytest.param(b"[" * 100_000, None, -32700, id="deep"),
        (b"[]", None, -32600),
        (b"null", None, -32600),
        (b'{"id": "a", "method": "shutdown"}', "a", -32600),
        (b'{"jsonrpc": "2.0", "id": "a"}', "a", -32600),
        (b'{"jsonrpc": "2.0", "id": "a", "method": 5}', "a", -32600),
        (b'{"jsonrpc": "2.0", "id": [], "method": "shutdown"}', None, -32600),
        (b'{"jsonrpc": "2.0", "id": "a", "method": "no/such"}', "a", -32601),
        (b'{"jsonrpc": "2.0", "id": "a", "method": "textDocument/hover"}', "a", -32602),
    ],
)
def test_a_bad_message_gets_its_error_and_does_no_harm(wire, body, number, code):
    wire.write(body, header=b"content-length")
    answer = wire.until(lambda message: "error" in message)
    assert (answer["id"], answer["error"]["code"]) == (number, code)
    assert "result" in wire.request("workspace/symbol", {"query": ""})


def test_unknown_enum_values_are_ignored(wire):
    wire.open(URI, "A: G p\nB: F !p\n")
    wire.status("inconsistent")
    assert wire.request("textDocument/hover", HOVER)["result"]["contents"]["kind"] == "markdown"
    completion = {**HOVER, "context": {"triggerKind": 9}}
    assert wire.request("textDocument/completion", completion)["result"]["items"]


def enums_under(kind, seen):
    if isinstance(kind, type) and issubclass(kind, Enum):
        yield kind
    elif attrs.has(kind) and kind not in seen:
        seen.add(kind)
        for field in attrs.fields(kind):
            yield from enums_under(field.type, seen)
    else:
        for argument in typing.get_args(kind):
            yield from enums_under(argument, seen)


def camel_case(name):
    return re.sub("_(.)", lambda found: found[1].upper(), name)


def with_unknown_enums(kind):
    """JSON of that type, with every field that leads to an enum, and an unknown value in each."""
    if isinstance(kind, type) and issubclass(kind, Enum):
        return 99 if issubclass(kind, int) else "unheard-of"
    if attrs.has(kind):
        return {
            camel_case(field.name): with_unknown_enums(field.type)
            for field in attrs.fields(kind)
            if field.default is attrs.NOTHING or any(enums_under(field.type, set()))
        }
    if arguments := typing.get_args(kind):
        inner = with_unknown_enums(arguments[0])
        return inner if typing.get_origin(kind) is typing.Union else [inner]
    return kind()


def test_every_enum_in_initialize_takes_an_unknown_value():
    tolerant_converter()  # Resolves the types of the fields.
    assert len(set(enums_under(types.InitializeParams, set()))) > 10
    with start_wire() as wire:
        params = with_unknown_enums(types.InitializeParams)
        params["capabilities"]["experimental"] = {"ltlfStatus": True}
        assert "unheard-of" in str(params["capabilities"]["textDocument"]["hover"])
        wire.initialize(**params)
        wire.open(URI, "A: G p\nB: F !p\n")
        wire.status("inconsistent")
        assert (
            wire.request("textDocument/hover", HOVER)["result"]["contents"]["kind"] == "plaintext"
        )


def test_a_change_with_a_null_range_replaces_the_text(wire):
    wire.open(URI, "G p\n")
    wire.status("consistent")
    wire.change(URI, 2, {"range": None, "rangeLength": None, "text": "G q\nF !q\n"})
    wire.notify("textDocument/didSave", {"textDocument": {"uri": URI}})
    assert wire.status("inconsistent")["version"] == 2


@pytest.mark.parametrize("change", [{"range": {"start": 0}, "text": "x"}, {"range": None}, 5])
def test_nothing_is_said_of_a_text_after_a_change_to_it_was_lost(wire, change):
    wire.open(URI, "A: G p\n")
    wire.status("consistent")
    wire.change(URI, 2, change)
    assert "Close it and open it again" in wire.notification("window/showMessage")["message"]
    assert wire.request("textDocument/rename", {**HOVER, "newName": "q"})["result"] is None
