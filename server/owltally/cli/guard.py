"""Runs work in a child process, so that a crash, a lack of memory or a hang still gets a report.

Only on Linux, where a fork is safe and costs a millisecond, and where the kernel kills a process
that takes too much memory.
"""

from __future__ import annotations

import os
import pickle
import select
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from enum import Enum
from typing import IO, Any, NoReturn, TypeVar, cast

Result = TypeVar("Result")

SECONDS_BETWEEN_LOOKS = 0.5
SECONDS_OF_GRACE = 3.0
OUT_OF_MEMORY = 71  # a child's exit status
_LOOKS_WHILE_STARVED = 4
_LEAST_ROOM = 1 << 20  # Python takes memory in pieces of this size


class Loss(Enum):
    DEATH = "died"
    KILL = "was killed, most likely for lack of memory"
    MEMORY = "ran out of memory"
    TIME = "ran past its time limit, which --timeout raises"


class Lost(Exception):
    def __init__(self, loss: Loss) -> None:
        super().__init__(loss)
        self.loss = loss


class Vigil:
    """Tells when a child is past hope."""

    def __init__(self, process: int, timeout: float) -> None:
        self._process = process
        # A check ends by itself at its limit, and then needs a moment to put its findings in words.
        self._deadline = time.monotonic() + 1.2 * timeout + SECONDS_OF_GRACE
        self._starved_since: float | None = None

    def loss(self) -> Loss | None:
        now = time.monotonic()
        # With no memory left at all, Python can go round its handler of that error for ever.
        self._starved_since = (self._starved_since or now) if self._is_starved() else None
        if now - (self._starved_since or now) > _LOOKS_WHILE_STARVED * SECONDS_BETWEEN_LOOKS:
            return Loss.MEMORY
        return Loss.TIME if now > self._deadline else None

    def _is_starved(self) -> bool:
        if sys.platform != "linux":
            return False
        import resource

        with suppress(OSError), open(f"/proc/{self._process}/statm") as file:
            pages = file.read().split()
            for kind, used in ((resource.RLIMIT_AS, pages[0]), (resource.RLIMIT_DATA, pages[5])):
                limit = resource.getrlimit(kind)[0]
                if 0 <= limit < int(used) * resource.getpagesize() + 2 * _LEAST_ROOM:
                    return True
        return False


def loss_from(status: int | None) -> Loss:
    """That of a child which ended with no result; a negative status is a signal."""
    if status == OUT_OF_MEMORY:
        return Loss.MEMORY
    if sys.platform == "linux":
        import resource

        # Native code aborts or crashes where Python would raise an error.
        limits = (
            resource.getrlimit(each)[0] for each in (resource.RLIMIT_AS, resource.RLIMIT_DATA)
        )
        if max(limits) >= 0:
            return Loss.MEMORY
        if status == -signal.SIGKILL:
            return Loss.KILL
    return Loss.DEATH


def guarded(
    work: Callable[[Callable[[Any], None]], Result],
    timeout: float,
    on_news: Callable[[Any], None] | None = None,
) -> Result:
    """`work` is given a function that passes news to `on_news`. Raises `Lost`."""
    if sys.platform != "linux":
        return work(on_news or (lambda _: None))
    (reading, writing), (lifeline, held) = os.pipe(), os.pipe()
    sys.stdout.flush()
    try:
        child = os.fork()
    except OSError:
        for each in (reading, writing, lifeline, held):
            os.close(each)
        return work(on_news or (lambda _: None))
    if child == 0:
        os.close(reading)
        os.close(held)
        _serve(work, open(writing, "wb"), lifeline, on_news is not None)  # noqa: SIM115
    os.close(writing)
    os.close(lifeline)
    is_over = False
    try:
        with open(reading, "rb", buffering=0) as stream:
            vigil = Vigil(child, timeout)
            while True:
                while not select.select([stream], [], [], SECONDS_BETWEEN_LOOKS)[0]:
                    if loss := vigil.loss():
                        raise Lost(loss)
                is_result, value = pickle.loads(_read(stream, int.from_bytes(_read(stream, 8))))
                if is_result:
                    return cast(Result, value)
                if on_news:
                    on_news(value)
    except EOFError:
        is_over = True
        raise Lost(loss_from(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))) from None
    finally:
        if not is_over:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
        os.close(held)


def _read(stream: IO[bytes], size: int) -> bytearray:
    data = bytearray()
    while len(data) < size:
        if not (chunk := stream.read(min(size - len(data), 1 << 16))):
            raise EOFError
        data += chunk
    return data


def _serve(
    work: Callable[[Callable[[Any], None]], object], stream: IO[bytes], lifeline: int, tells: bool
) -> NoReturn:
    def send(is_result: bool, value: object) -> None:
        if is_result or tells:
            data = pickle.dumps((is_result, value))
            stream.write(len(data).to_bytes(8))
            stream.write(data)
            stream.flush()

    status = 1
    try:
        if sys.platform == "linux":
            import fcntl

            # When the parent is gone its end closes, and the signal that tells of it is fatal.
            fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
            fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        send(True, work(lambda news: send(False, news)))
    except MemoryError:
        status = OUT_OF_MEMORY
    except Exception:
        sys.excepthook(*sys.exc_info())
    finally:
        os._exit(status)
