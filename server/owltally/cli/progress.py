"""A progress bar on standard error. It appears only once the work has lasted a moment."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from owltally_reasoner.diagnosis import Stage

from owltally.cli.formats.excerpts import printable
from owltally.pipeline.stages import DOING

_QUIET_SECONDS = 0.7
_WIDTH = 20


class Progress:
    def __init__(self, files: Sequence[str]) -> None:
        self._files = files
        self._done = 0
        self._stage: Stage | None = None
        self._said: tuple[str, float] | None = None
        self._began = time.monotonic()
        self._drawn = 0
        self._lock = threading.Lock()
        self._over = threading.Event()
        self._thread = threading.Thread(target=self._tick, daemon=True)

    def __enter__(self) -> Progress:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._over.set()
        self._thread.join()
        self._draw("")

    def reach(self, stage: Stage) -> None:
        self._stage = stage

    def say(self, doing: str, share: float) -> None:
        """For work on one file that is no check, and has no stages."""
        self._said = doing, share

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """Keeps the bar off the screen while a file's result is printed."""
        with self._lock:
            self._draw("")
            self._done, self._stage = self._done + 1, None
            yield

    def line(self) -> str:
        total = len(self._files)
        filled = int(_WIDTH * (self._done + (self._stage or 0) / (Stage.DONE + 1)) / total)
        doing = f"{self._done}/{total} files" if total > 1 else DOING[self._stage]
        if self._said:
            doing, filled = self._said[0], int(_WIDTH * self._said[1])
        file = printable(os.path.basename(self._files[min(self._done, total - 1)]))
        seconds = time.monotonic() - self._began
        return f"[{'#' * filled:-<{_WIDTH}}] {seconds:.0f} s, {doing}: {file}"

    def _tick(self) -> None:
        pause = _QUIET_SECONDS
        while not self._over.wait(pause):
            pause = 0.2
            with self._lock:
                self._draw(self.line())

    def _draw(self, line: str) -> None:
        with suppress(OSError):
            line = line[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
        if line or self._drawn:
            print(f"\r{line:<{self._drawn}}\r", end="", file=sys.stderr, flush=True)
        self._drawn = len(line)
