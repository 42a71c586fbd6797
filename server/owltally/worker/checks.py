"""Checks in the worker. Their checkers stay warm between them."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from owltally_reasoner.budget import Cancelled
from owltally_reasoner.diagnosis import Stage

from owltally.findings.model import Report
from owltally.pipeline.run import Run
from owltally.worker.messages import Check, Decided, Finished, Found, Loaded, Reply, Started
from owltally.worker.questions import Questions
from owltally.worker.roots import Checkers, part_in, worst

# The verdict, then a first tally: the step after those may be long.
_PROMPT_REPORTS = 2
# Axioms. To show more with the bare verdict tells nothing, and holds up the tally.
_LARGEST_ROUGH = 1000


class Checks:
    def __init__(self, reply: Callable[[Reply], None], questions: Questions) -> None:
        self.cancelled = threading.Event()
        self._reply = reply
        self._questions = questions
        self._checkers = Checkers()

    def run(self, request: Check) -> None:
        self._reply(Started())
        runs, depends_on = self._checkers.start(request, self.cancelled.is_set)
        if isinstance(runs, Report):
            self._questions.forget(request.file)
            self._reply(Loaded(depends_on))
            self._reply(Found(runs, Stage.DONE, complete=True))
        else:
            self._questions.learn(request.file, runs[0].knowledge)
            self._reply(Loaded(depends_on, part_in(runs[0])))
            with suppress(Cancelled):
                runs[0].on_prepared = partial(self._questions.take_over, request.file)
                run = worst(runs)
                self._report(run, self._reasoning(request.file, run), complete=False)
                self._send(run, complete=True)
                fixes = run.repair(request.settings.fixes, run.budget_for_fixes())
                if self._report(run, fixes, complete=True):
                    self._send(run, complete=True)
            self._questions.take_over(request.file, None)
        self._reply(Finished())

    def forget(self, file: str) -> None:
        self._checkers.forget(file)
        self._questions.forget(file)

    def _reasoning(self, file: str, run: Run) -> Iterator[Stage]:
        if self.cancelled.is_set():  # while the file was read
            raise Cancelled
        for count, stage in enumerate(run.reason()):
            if count == 0:
                self._questions.judge(file, run.verdict())
                self._reply(Decided(run.verdict()))
                if any(len(each.axioms) > _LARGEST_ROUGH for each in run.diagnosis.conflicts):
                    continue
            yield stage

    def _report(self, run: Run, steps: Iterator[object], complete: bool) -> bool:
        """Reports after each step, if that takes under a third of the time. True if one is owed."""
        not_before, owed = 0.0, False
        for count, _ in enumerate(steps):
            began = time.monotonic()
            owed = began < not_before and count >= _PROMPT_REPORTS
            if not owed:
                self._send(run, complete)
                not_before = began + 3 * (time.monotonic() - began)
        return owed

    def _send(self, run: Run, complete: bool) -> None:
        if self.cancelled.is_set():
            raise Cancelled
        self._reply(Found(run.report(), run.diagnosis.stage, complete))
