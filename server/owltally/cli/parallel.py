"""Checks files in several processes. One that dies costs only the file that it had."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from multiprocessing.connection import Connection, wait

from owltally.cli.check import Checked, check_file
from owltally.findings import failures
from owltally.pipeline.settings import Settings


class _Helper:
    def __init__(self, settings: Settings) -> None:
        self.connection, theirs = multiprocessing.Pipe()
        self.process = multiprocessing.Process(target=_serve, args=(theirs, settings), daemon=True)
        self.process.start()
        theirs.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def check_in_parallel(files: Sequence[str], settings: Settings, count: int) -> Iterator[Checked]:
    """In the order of `files`, so that the output is the same from run to run."""
    waiting = list(reversed(files))
    busy: dict[_Helper, str] = {}
    idle: list[_Helper] = []
    done: dict[str, Checked] = {}
    try:
        for file in files:
            while file not in done:
                while waiting and len(busy) < count:
                    helper = idle.pop() if idle else _Helper(settings)
                    busy[helper] = waiting.pop()
                    helper.connection.send(busy[helper])
                ready = wait([helper.connection for helper in busy])
                for helper in [each for each in busy if each.connection in ready]:
                    finished = busy.pop(helper)
                    try:
                        done[finished] = helper.connection.recv()
                        idle.append(helper)
                    except (EOFError, OSError):
                        helper.stop()
                        lost = failures.stopped(failures.start_of(finished), "died")
                        done[finished] = Checked(failures.unanswered(lost), {})
            yield done.pop(file)
    finally:
        for helper in (*busy, *idle):
            helper.stop()


def _serve(connection: Connection, settings: Settings) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        while True:
            connection.send(check_file(connection.recv(), settings))
    except (EOFError, OSError):
        pass


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
