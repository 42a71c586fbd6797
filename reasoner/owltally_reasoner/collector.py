"""Keeps the garbage collector out of work that makes many lasting objects."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_MANY = 200_000  # objects


@contextmanager
def collector_paused() -> Iterator[None]:
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@contextmanager
def making_lasting_objects() -> Iterator[None]:
    """For work that leaves little garbage. If it makes many objects, they go to the oldest
    generation unseen: the collector would search them once in each of the others."""
    with collector_paused():
        yield
        # A program that has frozen its heap wants it to stay so.
        if gc.get_count()[0] > _MANY and gc.get_freeze_count() < _MANY // 100:
            gc.freeze()
            gc.unfreeze()
