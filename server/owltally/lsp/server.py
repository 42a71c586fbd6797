"""The server's state, and what its handlers may ask of it."""

from __future__ import annotations

import asyncio
import logging
import os
from collections.abc import Callable, Coroutine, Hashable
from contextlib import suppress
from typing import TYPE_CHECKING, Any, BinaryIO, NoReturn, TypeVar, cast

from lsprotocol import types
from owltally_grammars.document import Span
from pygls.exceptions import FeatureRequestError, JsonRpcInternalError
from pygls.io_ import StdoutWriter
from pygls.lsp.server import LanguageServer

from owltally import __version__
from owltally.lsp.abilities import Abilities
from owltally.lsp.checks import Checks
from owltally.lsp.conflict_hover import conflict_hover
from owltally.lsp.files import File, Files
from owltally.lsp.preferences import Preferences
from owltally.lsp.projects import Offers
from owltally.lsp.protocol import Protocol, lenient_converter
from owltally.lsp.publishing import Publisher
from owltally.lsp.wire import bodies
from owltally.worker.handle import Worker
from owltally.worker.supervisor import Supervisor

if TYPE_CHECKING:
    from pygls.server import ServerErrors

T = TypeVar("T")
log = logging.getLogger("owltally")


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self, worker: Worker | None = None) -> None:
        super().__init__(
            "owltally", __version__, protocol_cls=Protocol, converter_factory=lenient_converter
        )
        self.protocol.leave_documents_to_us()
        self.abilities = Abilities()
        self.preferences = Preferences()
        self.is_trusted = True  # unless the editor says otherwise when it starts the server
        self.offers = Offers(self)
        self.files = Files()
        self.checks = Checks(self, Supervisor(worker))
        self.publisher = Publisher(self)
        self._tasks: set[asyncio.Task[Any]] = set()

    def serve(self, incoming: BinaryIO, outgoing: BinaryIO) -> NoReturn:
        """Until the editor says to exit, or its end of either stream closes."""

        async def listen() -> None:
            messages = bodies(incoming)
            with suppress(OSError):
                while (body := await asyncio.to_thread(next, messages, None)) is not None:
                    self.protocol.receive(body)
            self.leave()

        self.protocol.set_writer(StdoutWriter(outgoing))
        try:
            asyncio.new_event_loop().run_until_complete(listen())
        except Exception:
            log.exception("the server failed")
        self.leave()

    async def ask(
        self, file: File, question: Callable[..., T], *arguments: Hashable, wait: float = 0.03
    ) -> T | None:
        """`question(version, *arguments)`, run in the worker on the version last checked.

        None if it has no answer within `wait` seconds. A later answer is kept for the next asker.
        """
        watch = self.checks.watches.get(file.uri)
        return cast("T | None", await watch.ask(question, arguments, wait)) if watch else None

    async def with_imports(self, uri: str) -> File | None:
        """The open file, once its imports are loaded: for requests that would be wrong without."""
        file = self.files.get(uri)
        if file is not None and file.document.imports:
            await self.checks.imports_loaded(uri)
        return self.files.get(uri)

    def is_busy(self, file: File) -> bool:
        watch = self.checks.watches.get(file.uri)
        return self.checks.supervisor.is_busy or (watch is not None and watch.is_due)

    def conflict_hover(self, file: File, offset: int) -> tuple[str, Span] | None:
        return conflict_hover(self, file, offset)

    def later(self, seconds: float, action: Callable[[], object]) -> asyncio.TimerHandle:
        return asyncio.get_running_loop().call_later(seconds, action)

    def spawn(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        def finished(task: asyncio.Task[T]) -> None:
            self._tasks.discard(task)
            if not task.cancelled() and isinstance(error := task.exception(), Exception):
                self.report_server_error(error, JsonRpcInternalError)

        task = asyncio.create_task(work)
        self._tasks.add(task)  # the loop holds it only weakly
        task.add_done_callback(finished)
        return task

    def warn(self, message: str) -> None:
        self.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))

    def report_server_error(self, error: Exception, source: ServerErrors) -> None:
        if source is not FeatureRequestError or isinstance(error, JsonRpcInternalError):
            log.error("a handler failed", exc_info=True if error.__traceback__ is None else error)
        super().report_server_error(error, source)

    def leave(self) -> NoReturn:
        """Ends the process now: a thread that reads the input or parses a file would hold it up."""
        self.checks.supervisor.close()
        os._exit(0 if self.protocol.was_shut_down else 1)
