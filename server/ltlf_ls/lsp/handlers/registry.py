"""Every handler. Diagnostics and code actions are listed in this order."""

from __future__ import annotations

from ltlf_ls.lsp.handlers import (
    code_actions,
    code_lens,
    commands,
    completion,
    configuration,
    documents,
    formatting,
    hover,
    inlay_hints,
    lifecycle,
    lints,
    navigation,
    near_misses,
    rename,
    reports,
    semantic_tokens,
    structure,
    symbols,
    weakenings,
)
from ltlf_ls.lsp.server import Server

HANDLERS = (
    lifecycle,
    configuration,
    documents,
    commands,
    code_actions,
    weakenings,
    lints,
    reports,
    code_lens,
    inlay_hints,
    near_misses,
    hover,
    completion,
    navigation,
    rename,
    symbols,
    structure,
    semantic_tokens,
    formatting,
)


def register_all(server: Server) -> None:
    for handler in HANDLERS:
        handler.register(server)
