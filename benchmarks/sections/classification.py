"""`owltally infer` against HermiT on real ontologies, and against ELK on large ones."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median

from benchmarks.measuring import cases, classifying
from benchmarks.measuring.cases import Case, Outcome
from benchmarks.measuring.plan import Plan
from benchmarks.measuring.runs import OURS, Run, check
from benchmarks.reporting import tables
from benchmarks.reporting.results import Results
from benchmarks.reporting.targets import Target, outcomes

NEEDS = (cases.REAL, classifying.SHAPES)
LIMIT, LONG_LIMIT = 60, 300
LARGE = [
    f"{name}.{syntax}"
    for name, syntaxes in (
        ("hp", "obo ofn ttl rdf"),
        ("go", "obo ofn ttl rdf"),
        ("chebi", "obo ofn"),
    )
    for syntax in syntaxes.split()
]
SHAPED = ("el", "clinical", "roots")
SMALL, FULL = 2000, 20_000
EDITS = 200
GO_EDITED, FIRST_CHECK, MANY_EDITS = "go.ofn edited", "worker at first", "worker after edits"


def measure(plan: Plan) -> Iterator[Run]:
    for case in plan.pick(cases.real_ontologies()):
        rivals = [each for each in ("hermit", "konclude") if each in plan.rivals]
        yield from classifying.race(case.name, case.path, rivals, LIMIT)
    elk = ["elk"] if "hermit" in plan.rivals else []  # they come with the same installation
    for name in filter(plan.wants, LARGE):
        if path := classifying.large_file(name):
            yield from classifying.race(name, path, elk, LONG_LIMIT)
    for shape in SHAPED:
        if plan.wants(name := f"{shape}-{FULL}"):
            full = classifying.shaped(shape, FULL, plan.scratch)
            yield from classifying.race(name, full.path, elk, LONG_LIMIT)
            yield from map(_checked, (classifying.shaped(shape, SMALL, plan.scratch), full))
    if plan.wants(f"anatomy-{FULL}"):
        yield _checked(classifying.shaped("anatomy", FULL, plan.scratch))
    if plan.wants("go.ofn") and (go := classifying.large_file("go.ofn")):
        yield classifying.edit_to_hierarchy(GO_EDITED, go, plan.scratch, LONG_LIMIT)
    if plan.wants(f"el-{SMALL}"):
        edited: Path = classifying.shaped("el", SMALL, plan.scratch).path
        sizes = classifying.worker_memory(edited, EDITS, LIMIT)
        for name, megabytes in zip((FIRST_CHECK, MANY_EDITS), sizes, strict=True):
            yield Run(OURS, name, Outcome.RIGHT, LIMIT, megabytes=megabytes)


def _checked(case: Case) -> Run:
    return replace(check(OURS, case, LONG_LIMIT), name=f"check {case.name}")


def targets(results: Results) -> Iterator[Target]:
    real = [run.name for run in results.of("hermit")]
    work = "`infer` on the real ontologies, whole process"
    yield _against(Target(work, "HermiT's hierarchy, never slower"), results, real, "hermit", 1)
    goal = "ELK's hierarchy, no slower, in no more memory"
    work = "`infer` on HPO, GO and ChEBI, in each syntax"
    yield _against(Target(work, goal), results, LARGE, "elk", 1, with_memory=True)
    work, goal = (
        "`infer` on three shapes of 20,000 classes",
        "ELK's hierarchy, in 1.5 times its time",
    )
    yield _against(Target(work, goal), results, [f"{s}-{FULL}" for s in SHAPED], "elk", 1.5)
    yield _growth(results)
    yield _anatomy(results.get(OURS, f"check anatomy-{FULL}"))
    yield _edit(results.get(OURS, GO_EDITED), results.get("elk", "go.ofn"))
    yield _worker(results.get(OURS, FIRST_CHECK), results.get(OURS, MANY_EDITS))


def text(results: Results) -> str:
    rows = []
    for run in results.of(OURS):
        rival = results.get("hermit", run.name) or results.get("elk", run.name)
        ours, theirs = tables.race([run, rival], "whole")
        cells = ours if rival else tables.cell(run, "whole"), tables.megabytes(run)
        name = tables.title(rival.reasoner) if rival else tables.MISSING
        rows.append((run.name, name, *cells, theirs, tables.megabytes(rival)))
    header = ("work", "rival", "owltally, s", "MB", "rival, s", "MB")
    return tables.table(header, rows, words=2)


def pictures(results: Results) -> Iterator[tuple[str, str]]:
    return iter(())


def _against(
    target: Target,
    results: Results,
    names: list[str],
    rival: str,
    factor: float,
    with_memory: bool = False,
) -> Target:
    pairs = [(results.get(OURS, name), results.get(rival, name)) for name in names]
    measured = [(ours, theirs) for ours, theirs in pairs if ours and theirs]
    times = {
        ours.name: ours.whole / seconds
        for ours, theirs in measured
        if ours.whole and (seconds := tables.at_least(theirs, "whole"))
    }
    if not times:
        return target
    worst = max(times, key=times.__getitem__)
    found = (
        f"{outcomes(ours for ours, _ in measured)}; time {median(times.values()):.2f} of the "
        f"rival's in the median, {times[worst]:.2f} at worst ({worst})"
    )
    holds = all(ours.is_right for ours, _ in measured) and times[worst] <= factor
    sizes = [a.megabytes / b.megabytes for a, b in measured if a.megabytes and b.megabytes]
    if with_memory and sizes:
        found, holds = f"{found}; memory {max(sizes):.2f} at worst", holds and max(sizes) <= 1
    return target.found(found, None if holds and len(measured) < len(names) else holds)


def _growth(results: Results) -> Target:
    work = "`check` on those shapes, from 2,000 to 20,000 classes"
    target = Target(work, "time grows at most 15-fold, memory 12-fold")
    small, full = ([results.get(OURS, f"check {s}-{n}") for s in SHAPED] for n in (SMALL, FULL))
    if unanswered := target.unless_answered([*small, *full]):
        return unanswered
    time, memory = (
        max((getattr(b, it) or 0) / (getattr(a, it) or 1) for a, b in zip(small, full, strict=True))
        for it in ("whole", "megabytes")
    )
    measured = f"at worst, time {time:.1f}-fold and memory {memory:.1f}-fold"
    return target.found(measured, time <= 15 and memory <= 12)


def _anatomy(run: Run | None) -> Target:
    work = "`check` on 20,000 classes with an inverse of a transitive property"
    target = Target(work, "decided in 300 s and 4 GB")
    return target.unless_answered([run]) or target.found(
        f"{tables.cell(run, 'whole')} s, {tables.megabytes(run)} MB", (run.megabytes or 0) <= 4000
    )


def _edit(ours: Run | None, elk: Run | None) -> Target:
    work = "GO in the editor, from a one-axiom edit to the verdict and the new superclasses"
    target = Target(work, "a tenth of ELK's whole process")
    if unanswered := target.unless_answered([ours, elk]):
        return unanswered
    share = ours.whole / elk.whole
    return target.found(f"{tables.cell(ours, 'whole')} s, {share:.2f} of ELK's", share <= 0.1)


def _worker(first: Run | None, later: Run | None) -> Target:
    target = Target(f"the worker's memory over {EDITS} edits of 2,000 classes", "under twofold")
    if not (first and later and first.megabytes and later.megabytes):
        return target
    measured = f"{tables.megabytes(first)} MB at first, {tables.megabytes(later)} MB at most"
    return target.found(measured, later.megabytes < 2 * first.megabytes)
