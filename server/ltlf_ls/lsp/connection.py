"""The editor at the other end: what it can do, and ways to tell it things."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Sequence
from typing import IO
from urllib.parse import unquote

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from ltlf_ls.lsp.rpc.decoding import tolerant_converter
from ltlf_ls.lsp.rpc.protocol import Protocol
from ltlf_ls.lsp.rpc.transport import Transport
from ltlf_ls.version import __version__

_REFRESH_DELAY = 0.05


class Connection(LanguageServer):
    protocol: Protocol

    def __init__(self, source: IO[bytes], sink: IO[bytes]) -> None:
        super().__init__(
            "ltlf-ls", __version__, protocol_cls=Protocol, converter_factory=tolerant_converter
        )
        self.transport = Transport(self.protocol, source, sink)
        self.cancellable: dict[int | str, Callable[[], None]] = {}
        """For the token of each progress on show, what the user's cancelling it does."""
        self._refresh_due = False

    @property
    def encoding(self) -> str:
        return types.PositionEncodingKind(self.workspace.position_encoding).value

    def supports(self, capability: str) -> bool:
        """A path of attributes, such as "workspace.apply_edit"."""
        found: object = self.client_capabilities
        for name in capability.split("."):
            found = found and getattr(found, name)
        return bool(found)

    def understands(self, extension: str) -> bool:
        """A name among the client's `experimental` capabilities."""
        experimental = self.client_capabilities.experimental
        return isinstance(experimental, dict) and bool(experimental.get(extension))

    def say(self, message: str, kind: types.MessageType = types.MessageType.Info) -> None:
        self.window_show_message(types.ShowMessageParams(kind, message))

    def warn(self, message: str) -> None:
        self.say(message, types.MessageType.Warning)

    async def choose(self, question: str, choices: Sequence[str]) -> str | None:
        """None if the user declines."""
        items = [types.MessageActionItem(choice) for choice in choices]
        request = types.ShowMessageRequestParams(types.MessageType.Info, question, items)
        answer = await self.window_show_message_request_async(request)
        return answer.title if answer and answer.title in choices else None

    def refresh_decorations(self) -> None:
        """Has the client ask for code lenses and inlay hints again, soon and once."""

        def refresh() -> None:
            self._refresh_due = False
            if self.supports("workspace.code_lens.refresh_support"):
                self.workspace_code_lens_refresh(None)
            if self.supports("workspace.inlay_hint.refresh_support"):
                self.workspace_inlay_hint_refresh(None)

        if not self._refresh_due:
            self._refresh_due = True
            asyncio.get_running_loop().call_later(_REFRESH_DELAY, refresh)


def file_name(uri: str) -> str:
    return unquote(uri.rpartition("/")[2]).removeprefix("untitled:")
