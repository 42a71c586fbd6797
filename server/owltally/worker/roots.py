"""The checkers of the open files. The modules of one root share that root's."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from owltally_reasoner.diagnosis.blame.versions import History

from owltally.findings import failures
from owltally.findings.model import Report
from owltally.pipeline.checker import Checker
from owltally.pipeline.run import Run
from owltally.worker.messages import Check, Part
from owltally.workspace.focus import Focus, NotAPart
from owltally.workspace.kinds import clues_for_each
from owltally.workspace.units import identity


class Start(NamedTuple):
    runs: Sequence[Run] | Report  # one for each root that the file is part of, or for it alone
    depends_on: frozenset[str]  # identities


class Checkers:
    def __init__(self) -> None:
        self._checkers: dict[str, Checker] = {}
        self._used_by: dict[str, set[str]] = {}  # for each open file, the keys of its checkers

    def start(self, request: Check, cancelled: Callable[[], bool]) -> Start:
        file, project = request.file, request.settings.project
        self._used_by[file] = set()
        runs: list[Run] = []
        consulted = {*project.roots, project.file} if project else set()
        try:
            for root in project.roots if project else ():
                root = file if identity(root) == identity(file) else root
                try:
                    run = self._start(root, request, cancelled)
                except NotAPart as error:
                    consulted |= error.consulted
                    continue
                if isinstance(run, Report):
                    return Start(_seen_from(file, run), frozenset(map(identity, consulted)))
                runs.append(run)
            if not runs:
                alone = self._start(file, request, cancelled)
                if isinstance(alone, Report):
                    return Start(alone, frozenset(map(identity, consulted)))
                runs.append(alone)
            consulted.update(*(run.knowledge.closure.consulted for run in runs))
            return Start(runs, frozenset(map(identity, consulted)))
        finally:
            self._drop_unused()

    def forget(self, file: str) -> None:
        self._used_by.pop(file, None)
        self._drop_unused()

    def _start(self, root: str, request: Check, cancelled: Callable[[], bool]) -> Run | Report:
        self._used_by[request.file].add(root)
        if root not in self._checkers:
            self._checkers[root] = Checker(root, History())
        checker = self._checkers[root]
        checker.loader.store.buffers = request.buffers
        focus = Focus((request.file,), opened=frozenset(request.buffers))
        return checker.start(request.settings, cancelled, focus)

    def _drop_unused(self) -> None:
        for key in self._checkers.keys() - set[str]().union(*self._used_by.values()):
            del self._checkers[key]


def part_in(run: Run) -> Part | None:
    knowledge = run.knowledge
    units, root = knowledge.closure.units, knowledge.parts.root
    if knowledge.main.file == root:
        return None
    return Part(root, clues_for_each(units)[units.index(knowledge.main)])


def worst(runs: Sequence[Run]) -> Run:
    """Of a module's roots, the one to report on. Raises `Cancelled`."""
    for run in runs if len(runs) > 1 else ():
        next(run.reason(), None)  # as far as the verdict, which the session then remembers
        if run.verdict().has_conflict:
            return run
    return min(runs, key=lambda run: run.verdict().gravity)


def _seen_from(file: str, report: Report) -> Report:
    """That of a root that could not be read."""
    if report.file == file:
        return report
    place = failures.start_of(file)
    findings = (
        replace(each, place=place, message=f"The project's root, {report.file}: {each.message}")
        for each in report.findings
    )
    return replace(report, file=file, findings=tuple(findings), root=report.file)
