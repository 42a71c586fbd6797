"""From paths to reports. A root is checked once, for all of its files that were asked about."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple, TypeAlias

from owltally_reasoner.diagnosis import Stage

from owltally.cli.guard import Loss, Lost, guarded
from owltally.cli.settings import settings_in
from owltally.findings import failures
from owltally.findings.model import Report, Verdict
from owltally.pipeline.checker import Checker
from owltally.workspace.focus import Focus, NotAPart
from owltally.workspace.folders import ontologies_in, workspace
from owltally.workspace.project import Project, is_project_file, project_in, read_project
from owltally.workspace.settings import Settings
from owltally.workspace.units import identity

OnStage: TypeAlias = Callable[[Stage], None] | None


class Checked(NamedTuple):
    report: Report
    texts: dict[str, str]  # of the files that the findings stand in
    fail_on: frozenset[str] = frozenset()


class Job(NamedTuple):
    file: str
    settings: Settings
    focus: Focus | None = None  # if the file is a root


class Done(NamedTuple):
    checked: list[Checked]
    covered: Sequence[str]  # the files that need no check of their own


def run_job(job: Job, on_stage: OnStage = None) -> Done:
    checker = Checker(job.file)
    try:
        reports = checker.check_parts(job.settings, job.focus, on_stage)
    except NotAPart:
        return Done([], [])
    is_quoted = job.settings.fixes != 0 and any(report.findings for report in reports)
    texts = checker.texts()
    checked = [Checked(it, texts if is_quoted else {}, job.settings.fail_on) for it in reports]
    return Done(checked, [job.file, *texts])


class Plan:
    """Raises `BadProject`."""

    def __init__(self, paths: Sequence[str], options: Namespace, fixes: int | None) -> None:
        self.barren: list[str] = []  # the folders that hold no ontology
        self._settings: dict[str, Settings] = {}  # by file
        self._named: set[str] = set()
        self._is_guarded: bool = options.is_guarded
        paths = list(with_wildcards(paths)) if os.name == "nt" else paths
        spellings: dict[str, str] = {}
        projects: dict[str, Project] = {}
        project_of, folders = cache(project_in), workspace(paths)
        for path in paths:
            given = read_project(path) if is_project_file(path) else None
            for file, is_named in self._files(path, given):
                if is_named:
                    self._named.add(spellings.get(identity(file), file))
                if spellings.setdefault(identity(file), file) == file:
                    project = given or project_of(os.path.dirname(file))
                    project = project and projects.setdefault(identity(project.file), project)
                    settings = settings_in(options, project, folders)
                    self._settings[file] = settings._replace(fixes=fixes)
        self._spellings = spellings

    @property
    def files(self) -> list[str]:
        return list(self._settings)

    def results(self, on_stage: OnStage = None) -> Generator[Checked]:
        """In a fixed order: the parts of each project's roots, and then the other files."""
        covered: set[str] = set()
        for jobs in self._root_jobs():
            by_file: dict[str, list[Checked]] = {}
            for done in self._run(jobs, on_stage):
                covered.update(done.covered)
                for checked in done.checked:
                    by_file.setdefault(checked.report.file, []).append(checked)
            yield from map(_merged, by_file.values())
        alone = [Job(file, its) for file, its in self._settings.items() if file not in covered]
        for done in self._run(alone, on_stage):
            yield from done.checked

    def _run(self, jobs: Sequence[Job], on_stage: OnStage) -> Iterator[Done]:
        if len(jobs) > 1:
            from owltally.cli.parallel import in_parallel

            has_affinity = hasattr(os, "sched_getaffinity")
            cores = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
            yield from in_parallel(run_job, jobs, cores, lambda it: it.settings.timeout, lost)
        elif jobs and not self._is_guarded:
            yield run_job(jobs[0], on_stage)
        elif jobs:
            try:
                yield guarded(partial(run_job, jobs[0]), jobs[0].settings.timeout, on_stage)
            except Lost as error:
                yield lost(jobs[0], error.loss)

    def _files(self, path: str, project: Project | None) -> list[tuple[str, bool]]:
        if project and project.roots:
            return [(root, True) for root in project.roots]
        if not project and not os.path.isdir(path):
            return [(path, True)]
        folder = project.folder if project else path
        if not (found := [(file, False) for file in ontologies_in(folder)]):
            self.barren.append(folder)
        return found

    def _root_jobs(self) -> Iterator[list[Job]]:
        members: dict[Project, list[str]] = {}
        for file, settings in self._settings.items():
            if settings.project and not settings.ignore_imports:
                members.setdefault(settings.project, []).append(file)
        for project, files in members.items():
            focus = Focus(tuple(files), frozenset(files) - self._named, with_modules=True)
            roots = (self._spellings.get(identity(root), root) for root in project.roots)
            yield [Job(root, self._settings[files[0]], focus) for root in roots]


def lost(job: Job, loss: Loss) -> Done:
    place = failures.start_of(job.file)
    if loss is Loss.TIME:
        finding = failures.out_of_time(place, job.settings.timeout, "checking")
    else:
        finding = failures.stopped(place, loss.value)
    return Done([Checked(failures.unanswered(finding), {})], [job.file])


def with_wildcards(paths: Sequence[str]) -> Iterator[str]:
    """As a shell would expand them, which those of Windows leave to each program."""
    from glob import glob

    for path in paths:
        is_pattern = ("*" in path or "?" in path) and not os.path.lexists(path)
        matches = glob(path.replace("[", "[[]"), recursive=True) if is_pattern else []
        yield from sorted(matches) or [path]


def _merged(alike: list[Checked]) -> Checked:
    """A file that several roots import has the worst of their verdicts, and all their findings."""
    worst, *others = sorted(alike, key=lambda each: each.report.gravity)
    report, texts = worst.report, worst.texts
    for other in others:
        known = {each.substance for each in report.findings}
        new = tuple(each for each in other.report.findings if each.substance not in known)
        empty = sorted({*report.unsatisfiable, *other.report.unsatisfiable})
        report = replace(
            report,
            findings=tuple(sorted(report.findings + new, key=lambda each: each.place.span.start)),
            unsatisfiable=() if report.verdict is Verdict.INCONSISTENT else tuple(empty),
            unfinished=report.unfinished | other.report.unfinished,
        )
        texts = other.texts | texts
    return worst._replace(report=report, texts=texts)
