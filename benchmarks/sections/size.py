"""Memory on the largest real ontology, and growth with the size of a file."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from benchmarks.measuring import cases, runs
from benchmarks.measuring.cases import Outcome
from benchmarks.measuring.plan import Plan
from benchmarks.measuring.runs import OURS, Run
from benchmarks.measuring.variations import one_axiom_edits, renamed_copies, with_a_disjointness
from benchmarks.reporting import tables
from benchmarks.reporting.results import Results
from benchmarks.reporting.targets import Target
from benchmarks.sections.edits import in_the_server

NEEDS = (cases.REAL,)
LIMIT = 60
COPIES = 10
ROWS = {
    "dice": "`check` on dice",
    "dice-served": "`serve` on dice: opened, edited once and saved",
    "galen": "`check` on galen",
    "galen-copies": "`check` on ten renamed copies of galen",
    "galen-disjoint": "`check` on galen and one disjointness",
    "galen-disjoint-copies": "`check` on ten renamed copies of that",
}


def measure(plan: Plan) -> Iterator[Run]:
    real = {case.name: case for case in plan.pick(cases.real_ontologies())}
    if dice := real.get("dice"):
        yield runs.check(OURS, dice, LIMIT)
        opening, verdicts = in_the_server(dice, [next(one_axiom_edits(dice))], plan)
        outcome = opening.outcome if verdicts else Outcome.FAILED
        yield replace(opening, name="dice-served", outcome=outcome, whole=None)
    if galen := real.get("galen"):
        for case in (galen, with_a_disjointness(galen, plan.scratch / "galen-disjoint.omn")):
            yield runs.repeated(partial(runs.check, OURS, case, LIMIT))
            copies = renamed_copies(case, COPIES, plan.scratch / f"{case.name}-copies.omn")
            yield runs.check(OURS, copies, LIMIT)


def targets(results: Results) -> Iterator[Target]:
    yield _memory(results.get(OURS, "dice"), results.get(OURS, "dice-served"))
    yield _growth(*(results.get(OURS, f"galen-disjoint{each}") for each in ("", "-copies")))


def text(results: Results) -> str:
    rows = [
        (
            ROWS[run.name],
            f"{run.axioms:,}" if run.axioms else tables.MISSING,
            tables.cell(run, "reading"),
            tables.cell(run, "reasoning"),
            tables.whole(run),
            tables.megabytes(run),
            tables.count(run.nodes),
        )
        for run in results.runs
    ]
    return tables.table(
        ("work", "axioms", "reading", "reasoning", "whole process", "MB", "nodes"), rows
    )


def pictures(results: Results) -> Iterator[tuple[str, str]]:
    return iter(())


def _memory(checked: Run | None, served: Run | None) -> Target:
    target = Target("dice (27,939 axioms)", "at most 600 MB, all processes together")
    if unanswered := target.unless_answered([checked, served]):
        return unanswered
    if not (checked.megabytes and served.megabytes):
        return target
    measured = f"`check` {tables.megabytes(checked)} MB, `serve` {tables.megabytes(served)} MB"
    return target.found(measured, max(checked.megabytes, served.megabytes) <= 600)


def _growth(one: Run | None, ten: Run | None) -> Target:
    target = Target(
        "galen with one disjointness, against ten renamed copies in one file, whole process",
        "time and memory grow at most 12-fold",
    )
    if unanswered := target.unless_answered([one, ten]):
        return unanswered
    time = ten.whole / one.whole
    measured = f"time {time:.1f}-fold (reasoning alone {ten.reasoning / one.reasoning:.1f}-fold)"
    if not (one.megabytes and ten.megabytes):
        return target.found(measured, None)
    memory = ten.megabytes / one.megabytes
    return target.found(f"{measured}, memory {memory:.1f}-fold", max(time, memory) <= 12)
