"""Every handler. Diagnostics are listed in this order."""

from __future__ import annotations

from ltlf_ls.lsp.handlers import (
    check_commands,
    code_actions,
    code_lens,
    completion,
    configuration,
    documents,
    folding_and_selection,
    formatting,
    hover,
    import_fret,
    inlay_hints,
    lifecycle,
    navigation,
    near_misses,
    play,
    rename,
    reports,
    review,
    run_files,
    semantic_tokens,
    symbols,
)
from ltlf_ls.lsp.server import Server

HANDLERS = (
    lifecycle,
    configuration,
    documents,
    check_commands,
    code_actions,
    reports,
    review,
    code_lens,
    inlay_hints,
    near_misses,
    hover,
    completion,
    navigation,
    run_files,
    rename,
    symbols,
    folding_and_selection,
    semantic_tokens,
    formatting,
    import_fret,
    play,
)


def register_all(server: Server) -> None:
    for handler in HANDLERS:
        handler.register(server)
