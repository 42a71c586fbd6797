"""Time and memory of a command together with the processes that it starts. Memory needs Linux."""

from __future__ import annotations

import os
import re
import signal
import subprocess
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

SAMPLE_SECONDS = 0.02


class Finished(NamedTuple):
    output: str
    status: int
    seconds: float
    megabytes: float | None


def family_of(pid: int) -> Iterator[int]:
    """A process and its living descendants."""
    yield pid
    children: list[str] = []
    with suppress(OSError):
        for thread in os.listdir(f"/proc/{pid}/task"):
            children += _read(f"/proc/{pid}/task/{thread}/children").split()
    for child in children:
        yield from family_of(int(child))


class MemoryWatch:
    """Adds up the resident peaks of the processes that are alive at the same time."""

    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._kibibytes = 0
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self._thread.start()

    def stop(self) -> float | None:
        """The most seen, in megabytes."""
        self._stopped.set()
        self._thread.join()
        return self._kibibytes * 1024 / 1e6 or None

    def _watch(self) -> None:
        while not self._stopped.wait(SAMPLE_SECONDS):
            statuses = "".join(_read(f"/proc/{each}/status") for each in family_of(self._pid))
            peaks = re.findall(r"VmHWM:\s*(\d+)", statuses)
            self._kibibytes = max(self._kibibytes, sum(map(int, peaks)))


def run(command: Sequence[str], patience: float) -> Finished:
    """Runs a command to its end, or kills it and its descendants after `patience` seconds."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        watch = MemoryWatch(process.pid)
        try:
            output = process.communicate(timeout=patience)[0]
        except subprocess.TimeoutExpired:
            kill_family(process.pid)
            output = process.communicate()[0]
        seconds = time.perf_counter() - start
    return Finished(output.decode(errors="replace"), process.returncode, seconds, watch.stop())


def resident_megabytes(pids: Sequence[int]) -> float:
    statuses = "".join(_read(f"/proc/{pid}/status") for pid in pids)
    return sum(map(int, re.findall(r"VmRSS:\s*(\d+)", statuses))) * 1024 / 1e6


def kill_family(pid: int) -> None:
    for each in list(family_of(pid)):
        with suppress(ProcessLookupError):
            os.kill(each, signal.SIGKILL)


def _read(path: str) -> str:
    try:
        return Path(path).read_text(errors="replace")
    except OSError:  # the process has just ended
        return ""
