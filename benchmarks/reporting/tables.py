"""Markdown tables, and the figures in them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from benchmarks.measuring.cases import Outcome
from benchmarks.measuring.runs import Run
from benchmarks.peers import RIVALS

MISSING = "–"


def table(header: Sequence[str], rows: Iterable[Sequence[str]], words: int = 1) -> str:
    """The first `words` columns are flush left, the others flush right."""
    rule = ["---" if column < words else "--:" for column in range(len(header))]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))


def title(reasoner: str) -> str:
    return RIVALS.get(reasoner, reasoner)


def seconds(value: float) -> str:
    return f"{value:.{3 if value < 0.1 else 2 if value < 10 else 1}f}"


def megabytes(run: Run | None) -> str:
    return f"{run.megabytes:,.0f}" if run and run.megabytes else MISSING


def count(number: int | None) -> str:
    return MISSING if number is None else f"{number:,}"


def figure(run: Run | None, which: str) -> float | None:
    """A figure counts only if the answer was right."""
    return getattr(run, which) if run and run.is_right else None


def cell(run: Run | None, which: str) -> str:
    if run is None or run.outcome is Outcome.NOT_TRIED:
        return MISSING
    if run.outcome is Outcome.TIMEOUT:
        return f">{run.limit:g}"
    value = getattr(run, which)
    if run.outcome is Outcome.UNCONFIRMED and value is not None:
        return f"{seconds(value)} (unconfirmed)"
    if not run.is_right:
        return str(run.outcome)
    return MISSING if value is None else seconds(value)


def race(runs: Sequence[Run | None], which: str) -> list[str]:
    """Cells for the same work, with the fastest right answer in bold."""
    times = [figure(run, which) for run in runs]
    best = min((time for time in times if time is not None), default=-1) if len(runs) > 1 else -1
    return [
        f"**{cell(run, which)}**" if time == best else cell(run, which)
        for run, time in zip(runs, times, strict=True)
    ]


def at_least(run: Run | None, which: str) -> float | None:
    """A rival's time to a right answer, or the limit that it ran into."""
    return run.limit if run and run.outcome is Outcome.TIMEOUT else figure(run, which)


def whole(run: Run) -> str:
    """Our whole process, marked if it ended before each conflict was shown to be minimal."""
    return cell(run, "whole") + " †" * (run.is_right and run.pinpointed is False)
