"""Rosters and the like, and how soon the editor shows a tally."""

from __future__ import annotations

import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks.allocations import ALLOCATIONS, allocation
from benchmarks.measuring import cases, runs
from benchmarks.measuring.cases import Case, Outcome
from benchmarks.measuring.plan import Plan
from benchmarks.measuring.runs import OURS, Run
from benchmarks.measuring.session import Session
from benchmarks.phrasings import PHRASINGS, written
from benchmarks.reporting import tables
from benchmarks.reporting.results import Results
from benchmarks.reporting.targets import Target

NEEDS = (cases.ALLOCATIONS, cases.FAMILIES)
LIMIT = 3
EDITOR_LIMIT = 30
FILES = 35 + 2 * len(ALLOCATIONS)
PLACES = 120
YARDSTICK = "testont-7-unsat"
TALLY = "tally/"


def measure(plan: Plan) -> Iterator[Run]:
    files = plan.pick([*cases.listed(cases.ALLOCATIONS / "expected.tsv"), *_own(plan)])
    for case in files:
        yield runs.check(OURS, case, LIMIT)
    for name in PHRASINGS:
        if plan.wants(name):
            yield _tally(name, plan)
    if "hermit" in plan.rivals:
        yardstick = cases.family_member(YARDSTICK, plan.scratch)
        yield runs.repeated(partial(runs.check, "hermit", yardstick, EDITOR_LIMIT), 10)
    with ThreadPoolExecutor(1 if plan.serial else 2) as pool:
        for done in pool.map(lambda each: [*runs.in_one_process(each, files, LIMIT)], plan.rivals):
            yield from done


def targets(results: Results) -> Iterator[Target]:
    yardstick = tables.at_least(results.get("hermit", YARDSTICK), "reasoning")
    for work, ours, total, times in (
        (f"{FILES} allocations, all right", _files(results, OURS), FILES, 3),
        (f"the tally in the editor at n = {PLACES}", _tallies(results), len(PHRASINGS), 5),
    ):
        target = Target(work, f"each within {times} times HermiT's time on TestOnt at n = 7")
        if unanswered := target.unless_answered(ours):
            yield unanswered
            continue
        time, name = max((run.reasoning, run.name.removeprefix(TALLY)) for run in ours)
        measured, holds = f"at most {tables.seconds(time)} s ({name})", None
        if yardstick:
            measured += f": {time / yardstick:.1f} times {tables.seconds(yardstick)} s"
            holds = time <= times * yardstick if len(ours) == total else None
        yield target.found(measured, holds)


def text(results: Results) -> str:
    reasoners = list(map(tables.title, results.reasoners))
    right = [str(sum(run.is_right for run in _files(results, each))) for each in results.reasoners]
    rows = [(f"right, of {FILES}", *right)]
    for ours in _files(results, OURS):
        race = [results.get(each, ours.name) for each in results.reasoners]
        rows.append((ours.name, *tables.race(race, "reasoning")))
    tallies = [(r.name.removeprefix(TALLY), tables.cell(r, "reasoning")) for r in _tallies(results)]
    return "\n\n".join(
        [tables.table(("file", *reasoners), rows), tables.table(("phrasing", "tally"), tallies)]
    )


def pictures(results: Results) -> Iterator[tuple[str, str]]:
    yield from ()


def _own(plan: Plan) -> Iterator[Case]:
    for name in ALLOCATIONS:
        for variant, verdict in (("fits", "consistent"), ("short", "inconsistent")):
            path = plan.scratch / f"{name}-{variant}.omn"
            path.write_text(allocation(name, variant == "fits"), encoding="utf-8")
            yield Case(path, verdict)


def _tally(name: str, plan: Plan) -> Run:
    """From opening the file to a diagnostic that has both of the right totals."""
    path = plan.scratch / f"{name}.omn"
    path.write_text(written(name, PLACES + 1, PLACES), encoding="utf-8")
    session = Session(path, EDITOR_LIMIT)
    try:
        seconds = session.open_until(re.compile(rf"\b{PLACES + 1}\b.*\b{PLACES}\b"))
    except (TimeoutError, ConnectionError):
        return Run(OURS, TALLY + name, Outcome.TIMEOUT, EDITOR_LIMIT)
    finally:
        session.close()
    return Run(OURS, TALLY + name, Outcome.RIGHT, EDITOR_LIMIT, reasoning=seconds)


def _files(results: Results, reasoner: str) -> list[Run]:
    return [run for run in results.of(reasoner) if run.name.endswith(("-fits", "-short"))]


def _tallies(results: Results) -> list[Run]:
    return [run for run in results.of(OURS) if run.name.startswith(TALLY)]
