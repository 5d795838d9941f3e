"""From a message's bytes to pygls's objects, or to the error that the specification prescribes."""

from __future__ import annotations

import json
from enum import Enum
from typing import Any, Literal, NamedTuple

from cattrs import Converter
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.protocol import JsonRPCProtocol, default_converter

_Codes = types.ErrorCodes


class Refusal(NamedTuple):
    """The answer to a message that no handler will see."""

    id: int | str | None
    code: int
    message: str

    def encoded(self) -> bytes:
        error = {"code": self.code, "message": self.message}
        return json.dumps({"jsonrpc": "2.0", "id": self.id, "error": error}).encode()


class LostText(NamedTuple):
    """A document's text, or a change to it, could not be read. Our copy is not the editor's."""

    uri: str


def tolerant_converter() -> Converter:
    """Keeps an enum value from a later version of LSP as it came, so that it matches nothing."""

    def member(value: object, kind: type[Enum]) -> object:
        try:
            return kind(value)
        except ValueError:
            return value

    converter: Converter = default_converter()  # type: ignore[no-untyped-call]
    for kind in vars(types).values():
        if isinstance(kind, type) and issubclass(kind, Enum):
            converter.register_structure_hook(kind, member)
    return converter


class Decoder:
    """Must see every message, in order, since what is allowed depends on what came before."""

    def __init__(self, protocol: JsonRPCProtocol) -> None:
        self._protocol = protocol
        self._phase: Literal["new", "running", "shut down"] = "new"

    def decode(self, body: bytes) -> object:
        """A message for pygls, a `Refusal`, a `LostText`, or None for one that is ignored."""
        try:
            data = json.loads(body)
        except (ValueError, RecursionError) as error:
            return Refusal(None, _Codes.ParseError, f"The message is not JSON: {error}")
        if refusal := _malformed(data):
            return refusal
        method = data.get("method")
        if refusal := self._untimely(data.get("id"), method):
            return refusal if "id" in data else None
        try:
            message = self._protocol.structure_message(_normalised(data))
        except JsonRpcException:
            if method and "id" in data:
                reason = f"The parameters of {method} are not as LSP defines them."
                return Refusal(data["id"], _Codes.InvalidParams, reason)
            return _lost_text(data)
        if "id" in data and method in (types.INITIALIZE, types.SHUTDOWN):
            self._phase = "running" if method == types.INITIALIZE else "shut down"
        return message

    def _untimely(self, number: int | str | None, method: str | None) -> Refusal | None:
        if method is None or method == types.EXIT:
            return None
        if self._phase == "new" and method != types.INITIALIZE:
            return Refusal(number, _Codes.ServerNotInitialized, "Send initialize first.")
        if self._phase == "running" and method == types.INITIALIZE:
            return Refusal(number, _Codes.InvalidRequest, "The server is initialized already.")
        if self._phase == "shut down":
            return Refusal(number, _Codes.InvalidRequest, "The server has shut down.")
        return None


def _malformed(data: Any) -> Refusal | None:
    if not isinstance(data, dict):
        return Refusal(None, _Codes.InvalidRequest, "A message must be one JSON object.")
    number = data.get("id") if type(data.get("id")) in (int, str) else None
    if data.get("jsonrpc") != "2.0":
        reason = 'A message needs "jsonrpc": "2.0".'
    elif "method" not in data and ("result" in data or "error" in data):
        return None
    elif not isinstance(data.get("method"), str):
        reason = 'A request needs a "method" that is a string.'
    elif "id" in data and number is None:
        reason = 'The "id" of a request must be a whole number or a string.'
    else:
        return None
    return Refusal(number, _Codes.InvalidRequest, reason)


def _normalised(data: dict[str, Any]) -> dict[str, Any]:
    """Clients differ in how they write "nothing", and pygls takes only one way in each place."""
    method, params = data.get("method"), data.get("params")
    if method in (types.SHUTDOWN, types.EXIT):
        data.pop("params", None)
    elif method == types.INITIALIZED:
        data["params"] = {}
    elif method is None:
        if data.get("error") is None:
            data.pop("error", None)
    elif not isinstance(params, dict):
        data["params"] = None
    elif method == types.WORKSPACE_EXECUTE_COMMAND:
        params["arguments"] = params.get("arguments") or []
    elif method == types.TEXT_DOCUMENT_DID_CHANGE:
        changes = params.get("contentChanges")
        for change in changes if isinstance(changes, list) else ():
            if isinstance(change, dict) and change.get("range") is None:
                change.pop("range", None)
                change.pop("rangeLength", None)
    return data


def _lost_text(data: dict[str, Any]) -> LostText | None:
    match data:
        case {
            "method": types.TEXT_DOCUMENT_DID_OPEN | types.TEXT_DOCUMENT_DID_CHANGE,
            "params": {"textDocument": {"uri": str(uri)}},
        }:
            return LostText(uri)
    return None
