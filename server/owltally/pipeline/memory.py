"""Garbage collection, for the processes that are ours alone."""

import atexit
import gc
import sys
from contextlib import suppress

# The share by which the heap may grow before it is searched for garbage.
SLACK = 0.25


def collect_seldom() -> None:
    """An ontology is millions of lasting objects, which the default settings scan over and over."""
    gc.set_threshold(50_000, 10, 10)
    atexit.register(gc.freeze)  # or Python would collect them all once more on its way out


class Sweeper:
    """For a process that lives long. A search leaves its graph behind as one large cycle, made
    while the collector was off, and so seldom seen by it."""

    def __init__(self) -> None:
        self._blocks = sys.getallocatedblocks()

    def sweep_if_grown(self) -> None:
        if sys.getallocatedblocks() > (1 + SLACK) * self._blocks:
            self.sweep()

    def sweep(self) -> None:
        gc.collect()
        self._blocks = sys.getallocatedblocks()
        if sys.platform == "linux":
            with suppress(ImportError, OSError, AttributeError):  # only glibc has it, or needs it
                import ctypes

                ctypes.CDLL(None).malloc_trim(0)
