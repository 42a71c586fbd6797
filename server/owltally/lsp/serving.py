"""`owltally serve`: the life of the server's process."""

from __future__ import annotations

import logging
import signal
import sys
from typing import NoReturn

from owltally.pipeline.memory import collect_seldom
from owltally.worker.handle import Worker
from owltally.worker.streams import take_standard_streams


def serve() -> NoReturn:
    if sys.stdin.isatty():
        print("owltally: waiting for an editor to speak LSP; Ctrl-C quits", file=sys.stderr)
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s %(name)s: %(message)s")
    # pygls logs refused and cancelled requests as errors. `Server` logs the real ones.
    logging.getLogger("pygls.protocol").setLevel(logging.CRITICAL)
    collect_seldom()
    incoming, outgoing = take_standard_streams()
    worker = Worker()  # it warms up while pygls is imported

    from owltally.lsp import features, handlers
    from owltally.lsp.server import Server

    server = Server(worker)
    handlers.register(server)
    features.register(server)
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, lambda *_: server.leave())
    server.serve(incoming, outgoing)
