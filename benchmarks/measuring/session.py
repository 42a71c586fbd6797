"""A real `owltally serve`, driven as an editor drives it."""

from __future__ import annotations

import queue
import re
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from owltally_grammars.document import TextEdit

from benchmarks.editor import Client, Message
from benchmarks.measuring import processes
from benchmarks.measuring.cases import DECIDED, Case, Outcome
from benchmarks.measuring.runs import GRACE_SECONDS

STATUS = "owltally/status"


class Verdict(NamedTuple):
    seconds: float
    summary: str  # as in the status bar: "consistent, but with 3 unsatisfiable classes"

    def outcome(self, case: Case) -> Outcome:
        verdict = re.split(r"\W", self.summary)[0]
        if verdict not in DECIDED:
            return Outcome.UNDECIDED if verdict == "unknown" else Outcome.FAILED
        count = re.search(r"([\d,]+) unsatisfiable", self.summary)
        found = verdict, int(count[1].replace(",", "")) if count else 0
        return Outcome.RIGHT if found == (case.verdict, len(case.unsatisfiable)) else Outcome.WRONG


class Session:
    """One server with one open file. The file is overwritten at each save."""

    def __init__(self, path: Path, limit: float) -> None:
        self._path = path
        self._text = path.read_text(encoding="utf-8")
        self._uri = path.as_uri()
        self._version = 0
        self._limit = limit
        self._is_busy = False
        self._messages: queue.SimpleQueue[tuple[float, Message | None]] = queue.SimpleQueue()
        self._started = time.perf_counter()
        self._client = Client()
        self._memory = processes.MemoryWatch(self._client.server.pid)
        threading.Thread(target=self._listen, daemon=True).start()

    def open(self) -> Verdict:
        """Timed from the start of the process."""
        self._open()
        return self._verdict(self._started)

    def open_until(self, words: re.Pattern[str]) -> float:
        """The seconds from opening the file until a diagnostic has these words."""
        start = self._open()
        arrived, _ = self._await(
            lambda message: (
                self._is_current(message, "textDocument/publishDiagnostics")
                and any(words.search(each["message"]) for each in message["params"]["diagnostics"])
            ),
            self._limit,
        )
        return arrived - start

    def _open(self) -> float:
        settings = {"timeout": self._limit, "reasonOn": "save"}
        self._client.ask("initialize", capabilities={}, initializationOptions=settings)
        self._await(lambda message: "result" in message)
        self._notify("initialized")
        item = {"uri": self._uri, "languageId": "", "version": 0, "text": self._text}
        self._notify("textDocument/didOpen", textDocument=item)
        return time.perf_counter()

    def save(self, edits: list[TextEdit]) -> Verdict:
        """Types the edits and saves. Timed from the save."""
        changes = []
        for edit in sorted(edits, reverse=True):
            place = {"start": self._position(edit.span.start), "end": self._position(edit.span.end)}
            changes.append({"range": place, "text": edit.text})
        self._text = edited(self._text, edits)
        self._version += 1
        document = {"uri": self._uri, "version": self._version}
        self._notify("textDocument/didChange", textDocument=document, contentChanges=changes)
        self._await(lambda message: self._is_current(message, "textDocument/publishDiagnostics"))
        self._path.write_text(self._text, encoding="utf-8")
        start = time.perf_counter()
        self._notify("textDocument/didSave", textDocument={"uri": self._uri})
        return self._verdict(start)

    def rest(self, most_seconds: float) -> None:
        """Waits while the server goes on to pinpoint and to look for fixes."""
        if self._is_busy:
            with suppress(TimeoutError):
                self._await(
                    lambda each: self._is_current(each, STATUS) and not each["params"]["busy"],
                    most_seconds,
                )

    def supertypes(self, iri: str) -> list[str]:
        """The IRIs of a class's direct superclasses, as the type hierarchy has them."""
        start = {"start": {"line": 0, "character": 0}, "end": {"line": 0, "character": 0}}
        item = {"name": iri, "kind": 5, "uri": self._uri, "range": start, "selectionRange": start}
        self._client.ask("typeHierarchy/supertypes", item={**item, "data": [self._uri, iri]})

        def is_answer(message: Message) -> bool:
            if self._is_current(message, STATUS):
                self._is_busy = message["params"]["busy"]
            return "method" not in message

        return [each["data"][1] for each in self._await(is_answer)[1].get("result") or ()]

    def worker_megabytes(self) -> float:
        """What it has resident now."""
        _, *others = processes.family_of(self._client.server.pid)
        return processes.resident_megabytes(others)

    def close(self) -> float | None:
        """The peak memory of the server and its worker, in megabytes."""
        megabytes = self._memory.stop()
        with suppress(OSError):
            self._client.ask("shutdown")
            self._client.send(method="exit")
        try:
            self._client.server.wait(5)
        except subprocess.TimeoutExpired:
            processes.kill_family(self._client.server.pid)
        return megabytes

    def _verdict(self, start: float) -> Verdict:
        arrived, message = self._await(
            lambda each: (
                self._is_current(each, STATUS)
                and each["params"]["state"] not in ("checking", "stale")
            )
        )
        self._is_busy = message["params"]["busy"]
        return Verdict(arrived - start, message["params"]["message"])

    def _is_current(self, message: Message, method: str) -> bool:
        return message.get("method") == method and message["params"].get("version") == self._version

    def _await(
        self, is_wanted: Callable[[Message], bool], seconds: float | None = None
    ) -> tuple[float, Message]:
        """Raises `ConnectionError` if the server dies, and `TimeoutError` if time runs out."""
        deadline = time.perf_counter() + (seconds or self._limit + GRACE_SECONDS)
        while True:
            try:
                arrived, message = self._messages.get(
                    timeout=max(deadline - time.perf_counter(), 0)
                )
            except queue.Empty:
                raise TimeoutError from None
            if message is None:
                raise ConnectionError
            if is_wanted(message):
                return arrived, message

    def _listen(self) -> None:
        def note(message: Message | None) -> bool:
            self._messages.put((time.perf_counter(), message))
            return False

        with suppress(SystemExit):  # how the client says that the pipe has closed
            self._client.until(note)
        note(None)

    def _notify(self, method: str, **params: object) -> None:
        self._client.send(method=method, params=params)

    def _position(self, offset: int) -> Message:
        before = self._text[self._text.rfind("\n", 0, offset) + 1 : offset]
        units = len(before.encode("utf-16-le")) // 2
        return {"line": self._text.count("\n", 0, offset), "character": units}


def edited(text: str, edits: list[TextEdit]) -> str:
    for span, replacement in sorted(edits, reverse=True):
        text = text[: span.start] + replacement + text[span.end :]
    return text
