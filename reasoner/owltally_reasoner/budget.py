"""How long work may go on, and how it ends when it may not."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from math import inf

from owltally_reasoner.stats import Stats


class Undecided(Exception):
    """The question has no answer yet. The message says why, in the user's words."""


class OutOfTime(Undecided):
    pass


class OutOfSteps(OutOfTime):
    """A part of the work has used the steps that it was given."""


class Cancelled(Undecided):
    pass


@contextmanager
def until_undecided() -> Iterator[None]:
    """Ends a block quietly when a question stays open, but lets a cancellation through."""
    try:
        yield
    except Cancelled:
        raise
    except Undecided:
        pass


class Budget:
    """A deadline and a cancellation flag that long loops poll through `check`.

    The clock only ends work. What steers it is counted in steps, so that a run can be replayed.
    """

    def __init__(
        self, seconds: float | None = None, cancelled: Callable[[], bool] | None = None
    ) -> None:
        self.deadline = inf if seconds is None else time.monotonic() + seconds
        self.cancelled = cancelled
        self.stats = Stats()  # shared with its slices
        self._last_step = inf

    def check(self, steps: int = 1) -> None:
        """Count that many steps as taken, and raise if the work may not go on."""
        stats = self.stats
        stats.steps += steps
        if time.monotonic() > self.deadline:
            raise OutOfTime("the time limit was reached")
        if self.cancelled is not None and self.cancelled():
            raise Cancelled("the check was cancelled")
        if stats.steps > self._last_step:
            raise OutOfSteps("the question takes too many steps")

    def remaining(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def remaining_steps(self) -> float:
        return max(0.0, self._last_step - self.stats.steps)

    def slice(self, seconds: float = inf, *, steps: float = inf) -> Budget:
        """A budget that ends after `seconds` or `steps`, or with this one if that is sooner."""
        part = copy(self)
        part.deadline = min(self.deadline, time.monotonic() + seconds)
        part._last_step = min(self._last_step, self.stats.steps + steps)
        return part

    def with_new_stats(self) -> Budget:
        """The same deadline, for work whose steps are counted apart."""
        part = copy(self)
        part.stats, part._last_step = Stats(), inf
        return part
