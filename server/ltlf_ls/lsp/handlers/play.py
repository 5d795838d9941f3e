"""The commands for playing a specification. The editor holds the run, and sends it each time."""

from __future__ import annotations

from collections.abc import Awaitable
from typing import TYPE_CHECKING, Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from ltlf_ls.lsp.server import Server

if TYPE_CHECKING:
    from ltlf_ls.lsp.playing import Playing

T = TypeVar("T")


def register(server: Server) -> None:
    async def playing(uri: str) -> Playing:
        from ltlf_ls.lsp.playing import Playing  # Most sessions never play.

        session = server.session(uri)
        return Playing(server, session, await session.current())

    @server.command("ltlf.play")
    async def play(uri: str, request: Any) -> object:
        return await _answer((await playing(uri)).play(request))

    @server.command("ltlf.playSources")
    async def play_sources(uri: str) -> object:
        return await _answer((await playing(uri)).sources())

    @server.command("ltlf.savePlay")
    async def save_play(uri: str, run: Any, kind: str) -> object:
        return await _answer((await playing(uri)).save(run, kind))


async def _answer(work: Awaitable[T]) -> T:
    from ltlf_ls.features.play.run import MalformedError, PlayError

    try:
        return await work
    except PlayError as error:
        raise JsonRpcException(str(error), types.LSPErrorCodes.RequestFailed) from None
    except MalformedError as error:
        raise JsonRpcInvalidParams(str(error)) from None
