"""The sections of the benchmark, in the order of the page."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Protocol

from benchmarks.measuring.plan import Plan
from benchmarks.measuring.runs import Run
from benchmarks.reporting.results import Results
from benchmarks.reporting.targets import Target
from benchmarks.sections import (
    allocation,
    classification,
    counting,
    data,
    edits,
    real,
    size,
    startup,
)


class Section(Protocol):
    NEEDS: tuple[Path, ...]

    def measure(self, plan: Plan) -> Iterator[Run]: ...

    def targets(self, results: Results) -> Iterator[Target]: ...

    def text(self, results: Results) -> str: ...

    def pictures(self, results: Results) -> Iterator[tuple[str, str]]:
        """File stems with their SVG."""


SECTIONS: dict[str, Section] = {
    "counting": counting,
    "real": real,
    "edits": edits,
    "startup": startup,
    "size": size,
    "data": data,
    "classification": classification,
    "allocation": allocation,
}
