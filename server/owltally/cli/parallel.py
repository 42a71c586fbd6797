"""Checks files in several processes. One that dies or hangs costs only the file that it had."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import TypeVar

from owltally.cli.guard import OUT_OF_MEMORY, SECONDS_BETWEEN_LOOKS, Loss, Vigil, loss_from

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
    work: Callable[[Job], Done],
    jobs: Sequence[Job],
    count: int,
    timeout: Callable[[Job], float],
    lost: Callable[[Job, Loss], Done],
) -> Iterator[Done]:
    """In the order of `jobs`, so that the output is the same from run to run."""
    waiting = list(reversed(range(len(jobs))))
    busy: dict[_Helper, tuple[int, Vigil]] = {}
    idle: list[_Helper] = []
    done: dict[int, Done] = {}
    try:
        for number in range(len(jobs)):
            while number not in done:
                while waiting and len(busy) < count:
                    helper = idle.pop() if idle else _Helper(work)
                    job = jobs[waiting[-1]]
                    busy[helper] = waiting.pop(), Vigil(helper.process.pid or 0, timeout(job))
                    with suppress(OSError):  # it has died, which reading will show
                        helper.connection.send(job)
                ready = wait([helper.connection for helper in busy], SECONDS_BETWEEN_LOOKS)
                for helper, (finished, vigil) in list(busy.items()):
                    loss = None if helper.connection in ready else vigil.loss()
                    if helper.connection in ready:
                        try:
                            done[finished] = helper.connection.recv()
                            idle.append(helper)
                        except (EOFError, OSError):
                            helper.process.join(SECONDS_BETWEEN_LOOKS)
                            loss = loss_from(helper.process.exitcode)
                    if loss is not None:
                        helper.stop()
                        done[finished] = lost(jobs[finished], loss)
                    if finished in done:
                        del busy[helper]
            yield done.pop(number)
    finally:
        for helper in (*busy, *idle):
            helper.stop()


def _serve(connection: Connection, work: Callable[[Job], Done]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(RuntimeError):  # no memory for a thread
        threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        while True:
            connection.send(work(connection.recv()))
    except (EOFError, OSError):
        pass
    except MemoryError:
        os._exit(OUT_OF_MEMORY)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
