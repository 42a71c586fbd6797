"""The server's end of a worker process. Nothing here blocks the caller."""

from __future__ import annotations

import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO

from owltally.worker.deltas import Deltas
from owltally.worker.messages import Reply, Request


class Worker:
    def __init__(self) -> None:
        # Neither flag lets the working folder, which is the user's project, supply modules.
        command = [sys.executable, "-I" if sys.flags.isolated else "-P", "-m", "owltally.worker"]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._outbox: queue.SimpleQueue[Request | None] = queue.SimpleQueue()
        threading.Thread(target=self._write, args=(self._process.stdin,), daemon=True).start()

    def listen(self, receive: Callable[[Reply | None], object]) -> None:
        """`receive` is called from another thread; with None once the process has ended."""
        arguments = (self._process.stdout, receive)
        threading.Thread(target=self._read, args=arguments, daemon=True).start()

    def send(self, request: Request) -> None:
        self._outbox.put(request)

    def kill(self) -> None:
        self._outbox.put(None)
        self._process.kill()

    def wait(self) -> None:
        self._process.wait()

    def _write(self, stream: IO[bytes]) -> None:
        deltas = Deltas()
        with suppress(OSError), stream:
            while (request := self._outbox.get()) is not None:
                stream.write(pickle.dumps(deltas.shortened(request)))
                stream.flush()

    def _read(self, stream: IO[bytes], receive: Callable[[Reply | None], object]) -> None:
        try:
            with stream, suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    receive(pickle.load(stream))
        finally:
            self.kill()
            self.wait()
            receive(None)
