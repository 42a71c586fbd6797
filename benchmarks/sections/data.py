"""Many individuals, many mistakes and long conflicts."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.measuring import runs
from benchmarks.measuring.cases import Case, Outcome
from benchmarks.measuring.plan import Plan
from benchmarks.measuring.runs import OURS, Run
from benchmarks.peers import SHARED
from benchmarks.reporting import tables
from benchmarks.reporting.results import Results
from benchmarks.reporting.targets import Target

SHAPES = SHARED / "tools" / "shapes"
FIBO = SHARED / "corpus" / "projects" / "fibo" / "AboutFIBOProd.rdf"
NEEDS = (SHAPES,)
LIMIT, FIBO_LIMIT = 300, 60
LARGE = ("university-100000", "graph-100000")
GROWING = {"graph-twins": 3000, "graph-dirty": 3000, "conflicts": 100, "deep-wrong": 500}
PAIRS = [(f"{shape}-{size}", f"{shape}-{10 * size}") for shape, size in GROWING.items()]


def measure(plan: Plan) -> Iterator[Run]:
    for name in filter(plan.wants, (*LARGE, *(name for pair in PAIRS for name in pair))):
        case, mistakes = _shape(name, plan.scratch)
        run = runs.check(OURS, case, LIMIT)
        yield replace(run, pinpointed=run.pinpointed and run.conflicts == mistakes)
        if name in LARGE and "konclude" in plan.rivals:
            yield from runs.in_one_process("konclude", [_without_keys(case)], LIMIT)
    if plan.wants("fibo") and FIBO.exists():
        yield _fibo()


def _shape(name: str, folder: Path) -> tuple[Case, int]:
    command = [sys.executable, str(SHAPES), *name.rsplit("-", 1)]
    path = folder / f"{name}.ofn"
    path.write_bytes(subprocess.check_output([*command, "ofn"]))
    answer = json.loads(subprocess.check_output([*command, "answer"]))
    return Case(path, answer["verdict"], frozenset(answer["unsatisfiable"])), answer["mistakes"]


def _without_keys(case: Case) -> Case:
    """Konclude skips them, and `peers` then refuses its answer."""
    lines = case.path.read_bytes().splitlines(keepends=True)
    case.path.write_bytes(b"".join(line for line in lines if not line.startswith(b"HasKey")))
    return case


def _fibo() -> Run:
    """No rival answers it, and some of its imports are absent: it is judged by what is found."""
    report, finished = runs.report_of(OURS, FIBO, FIBO_LIMIT, imports=True)
    if report is None:
        return Run(OURS, "fibo", Outcome.FAILED, FIBO_LIMIT)
    findings, empty = report["findings"], set(report["unsatisfiable"])
    conflicts = [each for each in findings if "minimal" in each]
    is_late = any(each["code"] == "timeout" for each in findings)
    is_found = any(iri.endswith("/SubsidiaryOfADomesticEntity") for iri in empty)
    return Run(
        OURS,
        "fibo",
        Outcome.TIMEOUT if is_late else Outcome.RIGHT if is_found else Outcome.WRONG,
        FIBO_LIMIT,
        report["seconds"]["parse"],
        report["seconds"]["reason"],
        finished.seconds,
        finished.megabytes,
        pinpointed=all(each["minimal"] for each in conflicts)
        and empty <= {each.get("class") for each in findings},
        conflicts=len(conflicts),
        nodes=report["stats"]["nodes"],
    )


def targets(results: Results) -> Iterator[Target]:
    yield _against_konclude(results)
    yield _growth(results)
    target = Target(f"FIBO with its individuals, {FIBO_LIMIT} s", "no timeout; all explained")
    fibo = results.get(OURS, "fibo")
    yield target.unless_answered([fibo]) or target.found(
        f"{tables.seconds(fibo.reasoning)} s of reasoning to the verdict", bool(fibo.pinpointed)
    )


def text(results: Results) -> str:
    rows = [
        (
            run.name,
            tables.count(run.axioms),
            tables.count(run.conflicts),
            tables.cell(run, "reading"),
            tables.cell(run, "reasoning"),
            tables.whole(run),
            tables.megabytes(run),
            tables.seconds(time) if (time := _with_parsing(results, run.name)) else tables.MISSING,
        )
        for run in results.of(OURS)
    ]
    header = ("shape", "axioms", "conflicts", "reading", "reasoning", "whole process", "MB")
    return tables.table((*header, "Konclude, with parsing"), rows)


def pictures(results: Results) -> Iterator[tuple[str, str]]:
    return iter(())


def _with_parsing(results: Results, name: str) -> float | None:
    run = results.get("konclude", name)
    return run.reading + run.reasoning if run and run.is_right else None


def _against_konclude(results: Results) -> Target:
    target = Target(
        "`university` and `graph` at 100,000 individuals, whole process",
        "at most twice Konclude's time with parsing, in 1.5 GB",
    )
    ours = [results.get(OURS, name) for name in LARGE]
    if unanswered := target.unless_answered(ours):
        return unanswered
    theirs = [_with_parsing(results, name) for name in LARGE]
    if not all(theirs) or not all(run.megabytes for run in ours):
        return target
    ratios = [run.whole / time for run, time in zip(ours, theirs, strict=True)]
    most = max(run.megabytes for run in ours)
    measured = f"{' and '.join(f'{ratio:.1f}' for ratio in ratios)} times; at most {most:,.0f} MB"
    return target.found(measured, max(ratios) <= 2 and most <= 1500)


def _growth(results: Results) -> Target:
    target = Target(
        f"{', '.join(f'`{shape}`' for shape in GROWING)} at ten times the size, whole process",
        "time grows at most 15-fold, and every planted mistake is reported",
    )
    pairs = [[results.get(OURS, name) for name in pair] for pair in PAIRS]
    ours = [run for pair in pairs for run in pair]
    if unanswered := target.unless_answered(ours):
        return unanswered
    folds = [large.whole / small.whole for small, large in pairs]
    measured = ", ".join(f"{fold:.1f}-fold" for fold in folds)
    if lacking := [run.name for run in ours if not run.pinpointed]:
        return target.found(f"{measured}; not all reported: {', '.join(lacking)}", False)
    return target.found(measured, max(folds) <= 15)
