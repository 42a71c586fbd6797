"""Garbage collection, for the processes that are ours alone."""

import atexit
import gc


def collect_seldom() -> None:
    """An ontology is millions of lasting objects, which the default settings scan over and over."""
    gc.set_threshold(50_000, 10, 10)
    atexit.register(gc.freeze)  # or Python would collect them all once more on its way out
