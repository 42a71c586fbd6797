"""One reasoner on one file, through its command line."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks import peers
from benchmarks.measuring import processes
from benchmarks.measuring.cases import Case, Outcome
from benchmarks.measuring.processes import Finished

OURS = "owltally"
OWLTALLY = (sys.executable, "-m", "owltally")
GRACE_SECONDS = 30  # past its own limit, before a process is killed
REPEATS = 5
REPEAT_SECONDS = 2.5
FIGURES = ("reading", "reasoning", "whole", "megabytes")


@dataclass(frozen=True)
class Run:
    """Times are in seconds, and None where they were not measured."""

    reasoner: str
    name: str
    outcome: Outcome
    limit: float
    reading: float | None = None
    reasoning: float | None = None
    whole: float | None = None
    megabytes: float | None = None
    axioms: int | None = None
    pinpointed: bool | None = None
    conflicts: int | None = None
    nodes: int | None = None  # of the tableau; none if no search was needed

    @property
    def is_right(self) -> bool:
        return self.outcome is Outcome.RIGHT


def report_of(
    reasoner: str, file: Path, limit: float, imports: bool = False, task: str = "check"
) -> tuple[dict[str, Any] | None, Finished]:
    if reasoner == OURS:
        options = ["--format", "json", "--timeout", f"{limit:g}"]
        options += [] if imports else ["--ignore-imports"]
        options += ["--stats"] if task == "check" else []
        command = [*OWLTALLY, task, *options, str(file)]
    else:
        command = peers.peer_command(reasoner, [file], limit, task)
    finished = processes.run(command, limit + GRACE_SECONDS)
    try:
        return json.loads(finished.output), finished
    except ValueError:
        return None, finished


def check(reasoner: str, case: Case, limit: float) -> Run:
    """In a new process."""
    report, finished = report_of(reasoner, case.path, limit)
    if report is None:
        outcome = Outcome.TIMEOUT if finished.seconds > limit else Outcome.FAILED
        return Run(reasoner, case.name, outcome, limit, axioms=case.axioms)
    run = _ours(case, report, limit) if reasoner == OURS else theirs(case, report, limit)
    return replace(run, whole=finished.seconds, megabytes=finished.megabytes)


def repeated(measure: Callable[[], Run], seconds: float = REPEAT_SECONDS) -> Run:
    """The medians of as many runs as start within `seconds`. One bad answer spoils them all."""
    runs: list[Run] = []
    while len(runs) < REPEATS and sum(run.whole or 0 for run in runs) < seconds:
        runs.append(measure())
        if not runs[-1].is_right:
            return runs[-1]
    figures = {figure: [getattr(run, figure) for run in runs] for figure in FIGURES}
    medians = {figure: median(each) for figure, each in figures.items() if None not in each}
    return replace(min(runs, key=lambda run: bool(run.pinpointed)), **medians)


def in_one_process(rival: str, cases: Sequence[Case], limit: float) -> Iterator[Run]:
    """For a rival's reasoning time alone. Closing the iterator stops the rival."""
    with closing(peers.ask(rival, [case.path for case in cases], limit)) as reports:
        for case in cases:
            report = next(reports, None)
            failed = Run(rival, case.name, Outcome.FAILED, limit, axioms=case.axioms)
            yield theirs(case, report, limit) if report else failed


def until_timeout(rival: str, growing: Sequence[Case], limit: float) -> list[Run]:
    runs = []
    with closing(in_one_process(rival, growing, limit)) as stream:
        for run in stream:
            runs.append(run)
            if run.outcome is Outcome.TIMEOUT:
                break
    return runs + [Run(rival, case.name, Outcome.NOT_TRIED, limit) for case in growing[len(runs) :]]


def theirs(case: Case, report: dict[str, Any], limit: float) -> Run:
    if "error" in report:
        print(f"{report['reasoner']} on {case.name}: {report['error'][:200]}", file=sys.stderr)
    outcome, seconds = case.judge(report), report["seconds"]
    reading = report["with_parsing"] - seconds if "with_parsing" in report else None
    return Run(report["reasoner"], case.name, outcome, limit, reading, seconds, axioms=case.axioms)


def _ours(case: Case, report: dict[str, Any], limit: float) -> Run:
    conflicts = [finding for finding in report["findings"] if "minimal" in finding]
    reported = {finding.get("class") for finding in report["findings"]}
    pinpointed = (
        all(conflict["minimal"] for conflict in conflicts)
        and reported >= case.unsatisfiable
        and bool(conflicts) >= (case.verdict == "inconsistent" or bool(case.unsatisfiable))
    )
    return Run(
        OURS,
        case.name,
        case.judge(report),
        limit,
        reading=report["seconds"]["parse"],
        reasoning=report["seconds"]["reason"],
        axioms=case.axioms or report["logical_axioms"],
        pinpointed=pinpointed,
        conflicts=len(conflicts),
        nodes=report["stats"]["nodes"],
    )


def is_installed(rival: str, probe: Case) -> bool:
    """Also has the rival's files read once, so that its first timed run is like the others."""
    try:
        return check(rival, probe, GRACE_SECONDS).outcome is not Outcome.FAILED
    except OSError:
        return False
