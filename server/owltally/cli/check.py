"""`owltally check`."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import asdict
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple, Protocol

from owltally_reasoner.diagnosis import Stage

from owltally.findings.model import Report, Verdict
from owltally.pipeline.checker import Checker
from owltally.pipeline.settings import Settings
from owltally.workspace.folders import EXTENSIONS, ontologies_in, workspace

if TYPE_CHECKING:
    from collections.abc import Generator


class Checked(NamedTuple):
    report: Report
    texts: dict[str, str]  # of the files that the findings stand in


class Format(Protocol):
    def of(self, checked: Checked) -> str:
        """What to print as soon as a file is done."""

    def ending(self) -> str: ...


def check(options: Namespace) -> int:
    files, barren = _files(options.paths)
    for folder in barren:
        kinds = ", ".join(EXTENSIONS)
        print(f"owltally: there is no ontology ({kinds}) in {folder}", file=sys.stderr)
    settings = Settings(
        options.timeout,
        options.ignore_imports,
        workspace(options.paths),
        fixes=0 if options.format == "json" else 1,
    )
    output = _format(options.format, options.stats)
    statuses = {2} if barren else set()
    for checked in checked_files(files, settings):
        print(output.of(checked), end="", flush=True)
        if options.stats and options.format != "json":
            # Standard output holds a document in the formats for machines.
            stream = sys.stdout if options.format == "text" else sys.stderr
            print(_stats(checked.report), file=stream, flush=True)
        statuses.add(exit_status(checked.report))
    print(output.ending(), end="", flush=True)
    if options.exit_zero:
        return 2 if barren else 0
    return min(statuses - {0}, default=0)


def _stats(report: Report) -> str:
    lines = [f"  {name:<18}{count:>12,}" for name, count in asdict(report.stats).items()]
    return "\n".join([f"{report.file}: the reasoner's work", *lines])


def exit_status(report: Report) -> int:
    if report.has_conflict:
        return 1
    return {Verdict.INVALID: 2, Verdict.UNKNOWN: 3}.get(report.verdict, 0)


def check_file(
    file: str, settings: Settings, on_stage: Callable[[Stage], None] | None = None
) -> Checked:
    checker = Checker(file)
    report = checker.check(settings, on_stage)
    return Checked(report, checker.texts() if report.findings and settings.fixes != 0 else {})


def _files(paths: Sequence[str]) -> tuple[list[str], list[str]]:
    """The files to check, and the folders that hold none."""
    found = {path: list(ontologies_in(path)) if os.path.isdir(path) else [path] for path in paths}
    files: dict[str, str] = {}
    for file in chain.from_iterable(found.values()):
        files.setdefault(os.path.normpath(file), file)
    return list(files.values()), [path for path, each in found.items() if not each]


def _format(name: str, stats: bool) -> Format:
    if name == "json":
        from owltally.cli.formats.json_lines import JsonLines

        return JsonLines(stats)
    if name == "sarif":
        from owltally.cli.formats.sarif import Sarif

        return Sarif()
    if name == "github":
        from owltally.cli.formats.github import GitHub

        return GitHub()
    from owltally.cli.formats.text import Text, wants_colour

    return Text(wants_colour(sys.stdout))


def checked_files(files: Sequence[str], settings: Settings) -> Iterator[Checked]:
    if not sys.stderr.isatty():
        with closing(_results(files, settings, None)) as results:
            yield from results
        return
    from owltally.cli.progress import Progress

    with Progress(files) as progress, closing(_results(files, settings, progress.reach)) as results:
        for checked in results:
            with progress.finishing():
                yield checked


def _results(
    files: Sequence[str], settings: Settings, on_stage: Callable[[Stage], None] | None
) -> Generator[Checked]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    processes = min(len(files), cores or 1)
    if processes > 1:
        from owltally.cli.parallel import check_in_parallel

        yield from check_in_parallel(files, settings, processes)
    else:
        for file in files:
            yield check_file(file, settings, on_stage)
