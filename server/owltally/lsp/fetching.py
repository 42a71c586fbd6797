"""The command `owltally.fetch`, which is the quick fix on a missing import."""

from __future__ import annotations

import asyncio
import threading
from typing import TYPE_CHECKING

from lsprotocol import types
from owltally_grammars.text.decoding import Unreadable
from owltally_reasoner.budget import Cancelled
from pygls.exceptions import JsonRpcException

from owltally.findings.model import Finding, counted
from owltally.lsp.progress import Progress
from owltally.lsp.watch import Watch

if TYPE_CHECKING:
    from owltally.lsp.server import Server
    from owltally.workspace.fetching.download import OnBytes
    from owltally.workspace.fetching.fetcher import Outcome

FETCH = "owltally.fetch"
FETCH_TITLE = "Download the missing imports, and list them in the catalog"
_SECONDS_FOR_EACH = 300.0
_MOST_NAMED = 3
_one_at_a_time = threading.Lock()


def is_fetchable(finding: Finding) -> bool:
    return finding.code == "missing-import" and "`owltally fetch`" in finding.message


def may_fetch(server: Server, watch: Watch) -> bool:
    return server.is_trusted and watch.buffer.text.uri.startswith("file:")


async def fetch(server: Server, watch: Watch) -> None:
    from owltally.workspace.fetching.fetcher import Fetcher
    from owltally.workspace.fetching.listing import BadCatalog

    if not may_fetch(server, watch):
        message = "Imports are downloaded only for a saved file in a trusted workspace."
        raise JsonRpcException(message, code=types.LSPErrorCodes.RequestFailed)
    loop, cancelled = asyncio.get_running_loop(), threading.Event()
    progress = Progress(server, "Fetching imports", cancelled.set)

    def announce(url: str) -> OnBytes:
        def report(received: int, length: int | None) -> None:
            if cancelled.is_set():
                raise Cancelled
            percentage = 100 * received // length if length else 0
            loop.call_soon_threadsafe(progress.say, url, percentage)

        report(0, None)
        return report

    file, files = watch.root or watch.buffer.text.path, server.files
    fetcher = Fetcher(file, files.folders, _SECONDS_FOR_EACH, announce, files.texts())
    outcomes: list[Outcome] = []

    def run() -> None:
        with _one_at_a_time:
            outcomes.extend(fetcher.outcomes())

    try:
        await asyncio.to_thread(run)
    except (Unreadable, BadCatalog) as error:
        server.warn(f"owltally: {error}")
    except Cancelled:
        pass
    finally:
        cancelled.set()  # the request itself may have been cancelled
        progress.end()
        server.checks.changed_on_disk([fetcher.catalog])
    if failed := [f"<{it.iri}>: {it.why_not.removesuffix('.')}." for it in outcomes if not it.path]:
        lacking = counted(len(failed), "import")
        server.warn(f"owltally: {lacking} could not be fetched. {' '.join(failed[:_MOST_NAMED])}")
