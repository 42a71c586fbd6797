"""`owltally check`."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, replace
from typing import Protocol

from owltally.cli.formats.excerpts import printable
from owltally.cli.jobs import Checked, Plan
from owltally.cli.output import complain, inert, inert_json, inert_within, write
from owltally.codes import ANY_WARNING
from owltally.findings.model import Report, Severity, Verdict
from owltally.workspace import project
from owltally.workspace.folders import EXTENSIONS

# Of the findings that are sought after the verdict, and so may be missed.
_NEVER_WARNINGS = {"derived-unsatisfiable-class", "derived-unsatisfiable-property", "forced-merge"}


class Format(Protocol):
    def of(self, checked: Checked) -> str:
        """What to print as soon as a file is done."""

    def ending(self) -> str: ...


def check(options: Namespace) -> int:
    paths = options.paths or [*filter(os.path.isfile, project.places_for(os.curdir))][:1]
    if not paths:
        complain(f"name a file or a folder to check, or list roots in {project.NAME}")
        return 2
    plan = Plan(paths, options, fixes=0 if options.format == "json" else 1)
    for folder in plan.barren:
        complain(f"there is no ontology ({', '.join(EXTENSIONS)}) in {folder}")
    if options.since is not None and (complaint := _unknown_revision(options.since, plan.files)):
        complain(f"--since: {complaint}")
        return 2
    output = _format(options.format, options.stats)
    made_inert = {"text": inert, "github": inert_within}.get(options.format, inert_json)
    statuses = {2} if plan.barren else set()
    for checked in checked_files(plan):
        if options.format != "json":  # where a finding's place is always in the report's file
            findings = tuple(each.at_origin for each in checked.report.findings)
            checked = checked._replace(report=replace(checked.report, findings=findings))
        write(made_inert(output.of(checked)))
        if options.stats and options.format != "json":
            # Standard output holds a document in the formats for machines.
            stream = sys.stdout if options.format == "text" else sys.stderr
            write(inert(_stats(checked.report)) + "\n", stream)
        statuses.add(exit_status(checked.report, checked.fail_on))
    write(made_inert(output.ending()))
    if options.exit_zero:
        return 2 if plan.barren else 0
    return min(statuses - {0}, default=0)


def _unknown_revision(revision: str, files: Sequence[str]) -> str | None:
    from owltally.workspace.revisions import NoRevision, commit_of

    try:
        for file in {
            os.path.dirname(each): each for each in files if os.path.isfile(each)
        }.values():
            commit_of(revision, file)
    except NoRevision as error:
        return str(error)
    return None


def _stats(report: Report) -> str:
    lines = [f"  {name:<18}{count:>12,}" for name, count in asdict(report.stats).items()]
    return "\n".join([f"{printable(report.file)}: the reasoner's work", *lines])


def exit_status(report: Report, fail_on: frozenset[str] = frozenset()) -> int:
    """Says why on standard error, if it is for the sake of `fail_on`."""
    if report.has_conflict:
        return 1
    found, unfinished = {each.code for each in report.findings}, set(report.unfinished)
    if ANY_WARNING in fail_on:
        fail_on |= {each.code for each in report.findings if each.severity is Severity.WARNING}
        fail_on |= unfinished - _NEVER_WARNINGS
    if failing := sorted(found & fail_on):
        complain(f"{report.file} fails on {', '.join(failing)}")
        return 1
    status = {Verdict.INVALID: 2, Verdict.UNKNOWN: 3}.get(report.verdict, 0)
    if not status and (open_codes := sorted(unfinished & fail_on)):
        complain(
            f"{report.file} cannot pass: the search for {', '.join(open_codes)} did not finish"
        )
        return 3
    return status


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


def checked_files(plan: Plan) -> Iterator[Checked]:
    if not (sys.stderr.isatty() and plan.files):
        with closing(plan.results()) as results:
            yield from results
        return
    from owltally.cli.progress import Progress

    with Progress(plan.files) as progress, closing(plan.results(progress.reach)) as results:
        for checked in results:
            with progress.finishing():
                yield checked
