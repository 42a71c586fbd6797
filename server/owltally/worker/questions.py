"""Answers the editor's questions in a thread, so that they need not wait for a check to end."""

from __future__ import annotations

import queue
import threading
import traceback
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.owl import Axiom

from owltally.worker.messages import Answer, Ask, Reply

if TYPE_CHECKING:
    from owltally_reasoner.inference.queries import Queries

SECONDS_FOR_A_QUESTION = 10.0


class _Version:
    def __init__(self, axioms: tuple[Axiom, ...]) -> None:
        self.axioms = axioms

    @cached_property
    def queries(self) -> Queries:
        from owltally_reasoner.inference.queries import Queries

        return Queries(self.axioms)


class Questions:
    def __init__(self, reply: Callable[[Reply], None]) -> None:
        self._reply = reply
        self._versions: dict[str, _Version] = {}
        # The newest first: it is about what the user is looking at.
        self._waiting: queue.LifoQueue[Ask] = queue.LifoQueue()
        threading.Thread(target=self._serve, daemon=True).start()

    def learn(self, file: str, axioms: tuple[Axiom, ...]) -> None:
        if file not in self._versions or self._versions[file].axioms != axioms:
            self._versions[file] = _Version(axioms)

    def forget(self, file: str) -> None:
        self._versions.pop(file, None)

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
        queries = version.queries
        queries.budget = Budget(
            SECONDS_FOR_A_QUESTION, lambda: self._versions.get(request.file) is not version
        )
        return request.question(queries, *request.arguments)
