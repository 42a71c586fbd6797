"""Answers the editor's questions in a thread, so that they need not wait for a check to end."""

from __future__ import annotations

import queue
import threading
import traceback
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from owltally_reasoner.budget import Budget, Undecided

from owltally.findings.model import Report, Verdict
from owltally.language.inference import Version
from owltally.worker.messages import Answer, Ask, Reply

if TYPE_CHECKING:
    from owltally_reasoner.inference.hierarchy import Prepared
    from owltally_reasoner.inference.queries import Queries

    from owltally.findings.knowledge import Knowledge

SECONDS_FOR_A_QUESTION = 10.0


class _Version:
    """The axioms of a file at one check. It is replaced only when they change."""

    def __init__(self, knowledge: Knowledge, baseline: Queries | None) -> None:
        self.knowledge = knowledge
        self.baseline = baseline
        self.is_sound = False  # it was read whole, and has no conflict
        self.prepared: Prepared | None = None
        self.is_ready = threading.Event()  # the check has got as far as it will help

    @cached_property
    def queries(self) -> Queries:
        from owltally_reasoner.inference.queries import Queries

        known = self.knowledge
        declared = [entity for unit in known.closure.units for entity in unit.document.declared]
        return Queries(known.axioms, declared=declared, prepared=self.prepared)


class Questions:
    def __init__(self, reply: Callable[[Reply], None]) -> None:
        self._reply = reply
        self._versions: dict[str, _Version] = {}
        self._baselines: dict[str, Queries] = {}
        # The newest first: it is about what the user is looking at.
        self._waiting: queue.LifoQueue[Ask] = queue.LifoQueue()
        threading.Thread(target=self._serve, daemon=True).start()

    def learn(self, file: str, knowledge: Knowledge) -> None:
        latest = self._versions.get(file)
        if latest is not None and _is_alike(latest.knowledge, knowledge):
            latest.knowledge = knowledge
        else:
            self._versions[file] = _Version(knowledge, self._baselines.get(file))

    def take_over(self, file: str, prepared: Prepared | None) -> None:
        """Lets the questions go ahead, with what the check has worked out, if anything."""
        if (version := self._versions.get(file)) and not version.is_ready.is_set():
            version.prepared = prepared
            version.is_ready.set()

    def judge(self, file: str, report: Report) -> None:
        """An edit is compared with the last sound version, but never across a conflict."""
        if (version := self._versions.get(file)) is None:
            return
        version.is_sound = report.verdict is not Verdict.INVALID and not report.has_conflict
        if report.has_conflict:
            self._baselines.pop(file, None)
        elif version.is_sound:
            self._baselines[file] = version.queries

    def forget(self, file: str) -> None:
        self._versions.pop(file, None)
        self._baselines.pop(file, None)

    def add(self, request: Ask) -> None:
        self._waiting.put(request)

    def _serve(self) -> None:
        while True:
            request = self._waiting.get()
            try:
                self._reply(Answer(request.number, self._answer(request)))
            except Exception as error:
                if not isinstance(error, Undecided):
                    traceback.print_exception(error)
                    self.forget(request.file)
                self._reply(Answer(request.number, None))

    def _answer(self, request: Ask) -> object:
        version = self._versions.get(request.file)
        if version is None:
            return None

        def is_outdated() -> bool:
            return self._versions.get(request.file) is not version

        while not version.is_ready.wait(0.1):
            if is_outdated():
                return None
        queries = version.queries
        queries.budget = Budget(SECONDS_FOR_A_QUESTION, is_outdated)
        baseline = version.baseline if version.is_sound else None
        return request.question(Version(queries, version.knowledge, baseline), *request.arguments)


def _is_alike(one: Knowledge, other: Knowledge) -> bool:
    return one.axioms == other.axioms and one.classes == other.classes
