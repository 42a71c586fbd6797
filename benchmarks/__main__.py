"""Times owltally and its rivals, checks every answer, and rewrites docs/benchmarks.md.

    python -m benchmarks                        everything
    python -m benchmarks real edits             these sections; the others keep their figures
    python -m benchmarks real --only 'pizza'    a few files; nothing is written

The exit status is 1 if owltally gave a wrong answer.
"""

from __future__ import annotations

import argparse
import compileall
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

from benchmarks.measuring import runs
from benchmarks.measuring.cases import Case, Outcome
from benchmarks.measuring.plan import Plan
from benchmarks.measuring.runs import OURS, Run
from benchmarks.peers import RIVALS
from benchmarks.reporting import page, results, tables, targets
from benchmarks.reporting.results import Conditions, Results
from benchmarks.sections import SECTIONS

DOCS = Path(__file__).resolve().parents[1] / "docs"
RESULTS = Path(page.PLOTS, "results.jsonl")
# Starts the LP solver, so that no timed run is the first to load it from the disk.
PROBE = """Prefix: : <http://example.org/probe#>
Ontology: <http://example.org/probe>
ObjectProperty: r
Class: B
Class: A SubClassOf: r min 2 B, r min 2 (not B), r max 3 owl:Thing
"""


def main(arguments: list[str] | None = None) -> int:
    options = _options(arguments)
    folder = options.into or (None if options.only else DOCS)
    kept = results.load(folder / RESULTS) if folder else {}
    measured: dict[str, Results] = {}
    conditions = Conditions.now()
    with tempfile.TemporaryDirectory() as scratch:
        if not options.redraw:
            _compile()
            rivals = _installed(options.rivals, Path(scratch))
            plan = Plan(rivals, Path(scratch), tuple(options.only or ["*"]), options.serial)
            for name in options.sections or SECTIONS:
                if section := _measure(name, plan, conditions):
                    measured[name] = section
                    if folder:  # now, so that an interruption loses only one section
                        _publish(kept | measured, folder)
        elif folder:
            _publish(measured := kept, folder)
    reached = (each for name, done in measured.items() for each in SECTIONS[name].targets(done))
    print(f"\n{targets.as_text(reached)}")
    wrong = [r for done in measured.values() for r in done.of(OURS) if r.outcome is Outcome.WRONG]
    for run in wrong:
        print(f"owltally is WRONG on {run.name}")
    return int(bool(wrong))


def _options(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "python -m benchmarks", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    add(
        "--rivals",
        nargs="*",
        choices=RIVALS,
        default=["hermit", "konclude"],
        metavar="NAME",
        help=f"{', '.join(RIVALS)} (default: the first two;\nno name: owltally alone)",
    )
    add("--only", nargs="+", metavar="PATTERN", help="file names without their extension")
    add("--into", type=Path, metavar="FOLDER", help="write the page there, not to docs/")
    add("--serial", action="store_true", help="never run two rivals side by side")
    add("--redraw", action="store_true", help="measure nothing; write the page from the kept runs")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]!r}; choose from {', '.join(SECTIONS)}")
    return options


def _compile() -> None:
    """To bytecode, as pip does when it installs: a checkout may have none, or stale files."""
    for package in ("owltally", "owltally_grammars", "owltally_reasoner"):
        compileall.compile_dir(import_module(package).__path__[0], quiet=1)


def _installed(rivals: list[str], scratch: Path) -> tuple[str, ...]:
    probe = Case(scratch / "probe.omn", "consistent", frozenset({"http://example.org/probe#A"}))
    probe.path.write_text(PROBE, encoding="utf-8")
    if not runs.is_installed(OURS, probe):
        sys.exit(f"`{' '.join(runs.OWLTALLY)} check` does not work: install owltally first")
    found = tuple(rival for rival in dict.fromkeys(rivals) if runs.is_installed(rival, probe))
    for rival in rivals:
        if rival not in found:
            print(f"{RIVALS[rival]} is left out: it needs ../shared/tools/peers and `peers setup`")
    return found


def _measure(name: str, plan: Plan, conditions: Conditions) -> Results | None:
    if missing := [path for path in SECTIONS[name].NEEDS if not path.exists()]:
        print(f"{name} is left out: it needs {missing[0]}")
        return None
    start, done = time.perf_counter(), []
    for run in SECTIONS[name].measure(plan):
        done.append(run)
        if run.outcome is not Outcome.NOT_TRIED:
            print(f"{name:15}{_progress(run)}", flush=True)
    seconds = time.perf_counter() - start
    return Results(done, conditions._replace(seconds=seconds)) if done else None


def _progress(run: Run) -> str:
    times = {"to the verdict": run.reasoning, "in all": run.whole}
    figures = [f"{tables.seconds(time)} s {what}" for what, time in times.items() if time]
    figures += [f"{run.megabytes:.0f} MB"] if run.megabytes else []
    figures += ["not all pinpointed"] if run.pinpointed is False else []
    return f"{run.name:24} {run.reasoner:10}{run.outcome:10}{', '.join(figures)}"


def _publish(sections: dict[str, Results], folder: Path) -> None:
    (folder / page.PLOTS).mkdir(parents=True, exist_ok=True)
    results.save(sections, folder / RESULTS)
    page.write(sections, (DOCS / page.PAGE).read_text(encoding="utf-8"), folder)


if __name__ == "__main__":
    sys.exit(main())
