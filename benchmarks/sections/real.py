"""Ontologies that people use."""

from __future__ import annotations

from collections.abc import Iterator
from statistics import median

from benchmarks.measuring import cases, runs
from benchmarks.measuring.plan import Plan
from benchmarks.measuring.runs import OURS, Run
from benchmarks.reporting import plots, tables
from benchmarks.reporting.results import Results
from benchmarks.reporting.targets import Target

NEEDS = (cases.REAL,)
LIMIT = 60
CORPUS_SIZE = 20


def measure(plan: Plan) -> Iterator[Run]:
    ontologies = plan.pick(cases.real_ontologies())
    for case in ontologies:
        yield runs.check(OURS, case, LIMIT)
        if "hermit" in plan.rivals:
            yield runs.check("hermit", case, LIMIT)
    for rival in plan.rivals:
        if rival != "hermit":
            yield from runs.in_one_process(rival, ontologies, LIMIT)


def targets(results: Results) -> Iterator[Target]:
    ours = results.of(OURS)
    work = f"the {CORPUS_SIZE} real ontologies, {LIMIT} s each"
    yield Target(work, "all right").all_right(ours, CORPUS_SIZE)
    yield _against_hermit(results)


def text(results: Results) -> str:
    header = ["ontology", "axioms", *map(tables.title, results.reasoners)]
    header += ["owltally, whole", "HermiT, whole", "ratio", "owltally, MB", "HermiT, MB", "nodes"]
    ratios = _ratios(results)
    rows = []
    for ours in results.of(OURS):
        hermit = results.get("hermit", ours.name)
        rows.append(
            (
                ours.name,
                f"{ours.axioms:,}",
                *tables.race([results.get(r, ours.name) for r in results.reasoners], "reasoning"),
                tables.whole(ours),
                tables.cell(hermit, "whole"),
                f"{'<' * (not hermit.is_right)}{ratios[ours.name]:.2f}"
                if ours.name in ratios
                else tables.MISSING,
                tables.megabytes(ours),
                tables.megabytes(hermit),
                tables.count(ours.nodes),
            )
        )
    return tables.table(header, rows)


def pictures(results: Results) -> Iterator[tuple[str, str]]:
    for stem, heading, reasoners, which in (
        ("real-whole", "Real ontologies, smallest first: whole process", (OURS, "hermit"), "whole"),
        ("real-reasoning", "Real ontologies: reasoning alone", results.reasoners, "reasoning"),
    ):
        rows = {
            ours.name: [run for each in reasoners if (run := results.get(each, ours.name))]
            for ours in results.of(OURS)
        }
        yield stem, plots.comparison(heading, rows, which)


def _hermit_times(results: Results) -> dict[str, float]:
    times = {run.name: tables.at_least(run, "whole") for run in results.of("hermit")}
    return {name: time for name, time in times.items() if time}


def _ratios(results: Results) -> dict[str, float]:
    theirs = _hermit_times(results)
    right = [run for run in results.of(OURS) if run.is_right and run.name in theirs]
    return {run.name: run.whole / theirs[run.name] for run in right}


def _against_hermit(results: Results) -> Target:
    target = Target(
        "the same, whole process, every root conflict pinpointed",
        "median no more than HermiT's, which pinpoints nothing; never over 3 times",
    )
    ours, ratios = results.of(OURS), _ratios(results)
    if not ratios:
        return target.unless_answered(ours) or target
    our_median = median(run.whole if run.is_right else run.limit for run in ours)
    their_median = median(_hermit_times(results).values())
    worst = max(ratios, key=ratios.__getitem__)
    measured = (
        f"median {tables.seconds(our_median)} s against {tables.seconds(their_median)} s; "
        f"at most {ratios[worst]:.2f} times ({worst})"
    )
    if unfinished := [run.name for run in ours if not (run.is_right and run.pinpointed)]:
        return target.found(f"{measured}; not finished: {', '.join(unfinished)}", False)
    holds = our_median <= their_median and ratios[worst] <= 3
    return target.found(measured, holds if len(ratios) == CORPUS_SIZE else None)
