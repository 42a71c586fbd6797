"""Checks in the worker. Each open file has a checker, which stays warm between them."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress

from owltally_reasoner.budget import Cancelled
from owltally_reasoner.diagnosis import Stage
from owltally_reasoner.diagnosis.blame.versions import History

from owltally.findings.model import Report
from owltally.pipeline.checker import Checker
from owltally.pipeline.run import Run
from owltally.worker.messages import Check, Decided, Finished, Found, Loaded, Reply, Started
from owltally.worker.questions import Questions
from owltally.workspace.units import identity


class Checks:
    def __init__(self, reply: Callable[[Reply], None], questions: Questions) -> None:
        self.cancelled = threading.Event()
        self._reply = reply
        self._questions = questions
        self._checkers: dict[str, Checker] = {}

    def run(self, request: Check) -> None:
        self._reply(Started())
        if request.file not in self._checkers:
            self._checkers[request.file] = Checker(request.file, History())
        checker = self._checkers[request.file]
        checker.loader.store.buffers = request.buffers
        run = checker.start(request.settings, self.cancelled.is_set)
        if isinstance(run, Report):
            self._questions.forget(request.file)
            self._reply(Loaded(frozenset()))
            self._reply(Found(run, Stage.DONE, complete=True))
        else:
            self._questions.learn(request.file, run.knowledge.axioms)
            self._reply(Loaded(frozenset(map(identity, run.knowledge.closure.consulted))))
            with suppress(Cancelled):
                self._report(run, self._reasoning(run), complete=False)
                self._send(run, complete=True)
                fixes = run.repair(request.settings.fixes, run.budget_for_fixes())
                if self._report(run, fixes, complete=True):
                    self._send(run, complete=True)
        self._reply(Finished())

    def forget(self, file: str) -> None:
        self._checkers.pop(file, None)
        self._questions.forget(file)

    def _reasoning(self, run: Run) -> Iterator[Stage]:
        if self.cancelled.is_set():  # while the file was read
            raise Cancelled
        for count, stage in enumerate(run.reason()):
            if count == 0:
                self._reply(Decided(run.verdict()))
            yield stage

    def _report(self, run: Run, steps: Iterator[object], complete: bool) -> bool:
        """Reports after each step, if that takes under a third of the time. True if one is owed."""
        not_before, owed = 0.0, False
        for _ in steps:
            began = time.monotonic()
            owed = began < not_before
            if not owed:
                self._send(run, complete)
                not_before = began + 3 * (time.monotonic() - began)
        return owed

    def _send(self, run: Run, complete: bool) -> None:
        if self.cancelled.is_set():
            raise Cancelled
        self._reply(Found(run.report(), run.diagnosis.stage, complete))
