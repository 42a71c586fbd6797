"""Checks files in several processes. One that dies costs only the file that it had."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection, wait
from typing import TypeVar

Job = TypeVar("Job")
Done = TypeVar("Done")


class _Helper:
    def __init__(self, work: Callable[[Job], Done]) -> None:
        self.connection, theirs = multiprocessing.Pipe()
        self.process = multiprocessing.Process(target=_serve, args=(theirs, work), daemon=True)
        self.process.start()
        theirs.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def in_parallel(
    work: Callable[[Job], Done], jobs: Sequence[Job], count: int, lost: Callable[[Job], Done]
) -> Iterator[Done]:
    """In the order of `jobs`, so that the output is the same from run to run."""
    waiting = list(reversed(range(len(jobs))))
    busy: dict[_Helper, int] = {}
    idle: list[_Helper] = []
    done: dict[int, Done] = {}
    try:
        for number in range(len(jobs)):
            while number not in done:
                while waiting and len(busy) < count:
                    helper = idle.pop() if idle else _Helper(work)
                    busy[helper] = waiting.pop()
                    helper.connection.send(jobs[busy[helper]])
                ready = wait([helper.connection for helper in busy])
                for helper in [each for each in busy if each.connection in ready]:
                    finished = busy.pop(helper)
                    try:
                        done[finished] = helper.connection.recv()
                        idle.append(helper)
                    except (EOFError, OSError):
                        helper.stop()
                        done[finished] = lost(jobs[finished])
            yield done.pop(number)
    finally:
        for helper in (*busy, *idle):
            helper.stop()


def _serve(connection: Connection, work: Callable[[Job], Done]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        while True:
            connection.send(work(connection.recv()))
    except (EOFError, OSError):
        pass


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
