"""`ltlf server`."""

from __future__ import annotations

import gc
import os
import sys
from typing import NoReturn

from ltlf_ls.worker.launch import Child
from ltlf_ls.worker.wire import claim_output


def serve() -> NoReturn:
    """Speaks LSP on standard input and output until the client leaves, then ends the process."""
    output = claim_output()
    try:
        child = Child()  # It warms up while the libraries below load.
    except OSError:
        child = None  # The first check tries again, and tells the user.

    gc.disable()
    import asyncio
    from importlib import import_module
    from pkgutil import iter_modules

    from ltlf_ls.lsp import handlers
    from ltlf_ls.lsp.server import Server

    names = [module.name for module in iter_modules(handlers.__path__)]
    features = [import_module(f"{handlers.__name__}.{name}") for name in names]

    # Collecting garbage stops every thread, and a large file is millions of objects.
    gc.freeze()
    gc.set_threshold(10_000, 5, 500)
    gc.enable()
    # A thread that is parsing must hand the interpreter back to the event loop promptly.
    sys.setswitchinterval(0.0005)

    async def run() -> NoReturn:
        server = Server(child, sys.stdin.buffer, output)
        for feature in features:
            feature.register(server)
        await server.transport.serve(on_lost_text=server.abandon)
        server.leave()

    try:
        asyncio.run(run())
    except KeyboardInterrupt:
        os._exit(130)
