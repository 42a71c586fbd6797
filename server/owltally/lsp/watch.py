"""The checking of one open file: when it runs, what it has found, and whether that still holds."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from owltally_reasoner.diagnosis import Stage

from owltally.findings import failures
from owltally.findings.model import Finding, Report, counted
from owltally.lsp.files import Buffer
from owltally.lsp.marks import Marks
from owltally.lsp.progress import Progress
from owltally.worker.messages import Check, Decided, Finished, Found, Loaded
from owltally.workspace.project import BadProject, project_in
from owltally.workspace.settings import Settings
from owltally.workspace.units import identity

if TYPE_CHECKING:
    from owltally.lsp.server import Server

MOST_FIXES = 24  # for one conflict, in all the files that it stands in
_MOST_ANSWERS = 2_000
_CUT_SHORT = ("timeout", "incomplete")
_WORTH_ANOTHER_TRY = (*_CUT_SHORT, "internal-error", "missing-import")


class Watch:
    def __init__(self, server: Server, buffer: Buffer) -> None:
        self.buffer = buffer
        self.marks = Marks(buffer.text.path, buffer.key)
        self.report: Report | None = None  # of the current text
        self.is_running = False  # a check of the current text is under way or waits its turn
        self.is_complete = False  # only fixes can be added to the report
        self.was_edited = False
        self.depends_on: frozenset[str] | None = None  # None: not known for the current text
        self.depended_on: frozenset[str] = frozenset()  # when that was last known
        self.root: str | None = None  # that the file was last checked as part of
        self._server = server
        self._supervisor = server.checks.supervisor
        self._timer: asyncio.TimerHandle | None = None
        self._progress: Progress | None = None
        self._news = asyncio.Event()
        self._status: dict[str, object] = {}
        self._loaded_in: int | None = None  # the generation of the worker that has the axioms
        self._gave_up = False  # cancelled or lost: a mere hover is not to start it again
        self._answers: dict[Hashable, asyncio.Task[object]] = {}

    @property
    def is_due(self) -> bool:
        return self._timer is not None

    @property
    def lacks_something(self) -> bool:
        """Whether a file that the check did not find could change its outcome."""
        codes = [each.code for each in self.report.findings] if self.report else []
        codes += (code for code, _ in (self.report.left_out if self.report else ()))
        return "missing-import" in codes or "bad-project" in codes

    def check(self, urgent: bool = True) -> None:
        self.outdate()
        self.is_running, self.depends_on, self._loaded_in = True, None, None
        self._gave_up, self._answers = False, {}
        text = self.buffer.text
        try:
            is_file = text.uri.startswith("file:")
            self.buffer.project = project_in(os.path.dirname(text.path)) if is_file else None
        except BadProject as error:
            return self._refuse(error)
        title = f"Checking {os.path.basename(text.path)}"
        self._progress = Progress(self._server, title, self.cancel)
        self._say("checking", "checking")
        self._supervisor.submit(self, urgent)

    def _refuse(self, error: BadProject) -> None:
        """A check of the file alone would give a verdict that the project does not want."""
        text = self.buffer.text
        place = text.lines.place(text.path, failures.header_span(text.text))
        self.hear(Loaded(frozenset([identity(error.file)])))
        self.hear(Found(failures.bad_project(place, error), Stage.DONE, complete=True))
        self._gave_up, self._loaded_in = True, None
        self.hear(Finished())

    def ensure_checked(self) -> None:
        """Checks, unless that is under way or could only repeat what is on show."""
        findings = self.report.findings if self.report else ()
        may_differ = self.depends_on or any(each.code in _WORTH_ANOTHER_TRY for each in findings)
        if not self.is_running and (may_differ or not self.is_complete):
            self.check()

    def limit_raised(self) -> None:
        """A check that is under way has the old limit, so it too starts again."""
        was_cut_short = any(mark.finding.code in _CUT_SHORT for mark in self.marks.shown)
        if was_cut_short or (self.is_running and not self.is_complete):
            self.check(urgent=False)

    def edited(self, urgent: bool) -> None:
        self.outdate()
        self.was_edited = True
        preferences = self._server.preferences
        if preferences.on_pause:
            self._timer = self._server.later(preferences.delay, lambda: self.check(urgent))
        else:
            self._say("stale", "edited; save to check")

    def outdate(self) -> None:
        self._stop()
        self.report, self.is_complete = None, False
        self.marks.age()

    def cancel(self) -> None:
        if self.is_running or self.is_due:
            self._supervisor.withdraw(self, at_once=True)
            self._stop()
            self._gave_up = True
            if self.report is None:
                self._say("stale", "cancelled")
            else:
                self._say_verdict(self.report)

    def close(self) -> None:
        self._supervisor.withdraw(self, at_once=True)
        self._supervisor.forget(self.buffer.text.path)
        self.outdate()

    async def until(self, condition: Callable[[], object], seconds: float | None = None) -> None:
        """Returns also when the check ends, or the time is up."""
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while self.is_running and not condition():
                    await self._news.wait()

    async def ask(
        self, question: Callable[..., object], arguments: tuple[Hashable, ...], wait: float
    ) -> object:
        if self._loaded_in != self._supervisor.generation and not self.is_running:
            if self._gave_up:
                return None
            self.check()
        key = question, arguments
        if key not in self._answers:
            if len(self._answers) > _MOST_ANSWERS:
                self._answers.clear()
            self._answers[key] = self._server.spawn(self._answer(question, arguments))
        task = self._answers[key]
        await asyncio.wait([task], timeout=wait)
        return task.result() if task.done() else None

    def request(self) -> Check:
        files = self._server.files
        project = self.buffer.project
        settings = Settings(
            self._server.preferences.timeout,
            folders=tuple(dict.fromkeys([*files.folders, *([project.folder] if project else [])])),
            fixes=MOST_FIXES,
            ignore=project.ignore if project else frozenset(),
            project=project,
            mends_modules=True,
        )
        texts = files.texts() | {self.buffer.identity: self.buffer.text.text}
        return Check(self.buffer.text.path, texts, settings)

    def hear(self, reply: Loaded | Decided | Found | Finished) -> None:
        match reply:
            case Loaded(depends_on, part):
                if part != self.buffer.part:
                    self.buffer.part = part
                    self._server.checks.read_again(self.buffer)
                self.depends_on, self._loaded_in = depends_on, self._supervisor.generation
                self.depended_on = depends_on
                self._reach(Stage.CONSISTENCY)
            case Decided(report):
                self._say_verdict(report)
            case Found(report, stage, complete) if complete or not self.is_complete:
                self.report, self.is_complete, self.root = report, complete, report.root
                self.marks.show(report, stage, complete)
                self._server.publisher.soon()
                self._reach(Stage.DONE if complete else stage)
                self._say_verdict(report)
            case Finished():
                self._stop()
                self._server.publisher.now()
                if self.was_edited and self._server.abilities.refreshes_hints:
                    self._server.workspace_inlay_hint_refresh(None)
                if self.report is not None:
                    self._say_verdict(self.report)
        self._wake()

    def lose(self, out_of_time: bool) -> None:
        self._stop()
        self._gave_up = True
        if not self.is_complete:
            self.marks.add(self._loss(out_of_time))
        self.is_complete = False
        self._server.publisher.now()
        if self.report is None:
            self._say("unknown", "time ran out" if out_of_time else "the check failed")
        else:
            self._say_verdict(self.report)

    def _loss(self, out_of_time: bool) -> Finding:
        text = self.buffer.text
        place = text.lines.place(text.path, failures.header_span(text.text))
        if out_of_time:
            return failures.out_of_time(place, self._server.preferences.timeout, "checking")
        return failures.stopped(place, "died", advice="Save to check again.")

    async def _answer(
        self, question: Callable[..., object], arguments: tuple[Hashable, ...]
    ) -> object:
        await self.until(lambda: self._loaded_in == self._supervisor.generation)
        if self._loaded_in != self._supervisor.generation:
            return None
        return await self._supervisor.ask(self.buffer.text.path, question, arguments)

    def _stop(self) -> None:
        self._supervisor.withdraw(self)
        if self._timer is not None:
            self._timer.cancel()
        if self._progress is not None:
            self._progress.end()
        self._timer, self._progress, self.is_running = None, None, False
        self._wake()

    def _wake(self) -> None:
        self._news.set()
        self._news = asyncio.Event()

    def _reach(self, stage: Stage) -> None:
        if self._progress is not None:
            self._progress.reach(stage)

    def restate(self) -> None:
        """The check of an importer may have put a conflict in this file, or taken one away."""
        if self.report is not None:
            self._say_verdict(self.report)

    def _say_verdict(self, report: Report) -> None:
        summary = replace(report, root=report.root and os.path.basename(report.root)).summary
        if report.has_conflict:
            shown = sum(mark.finding.is_conflict for mark in self.marks.shown)
            return self._say("conflicts", summary, max(shown, 1))
        key = {self.buffer.key}
        for watch in self._server.checks.watches.values():
            marks = [it for it in watch.marks.shown if it.finding.is_conflict and it.is_fresh]
            if count := sum(mark.stands_in(key) for mark in marks):
                importer = os.path.basename(watch.buffer.text.path)
                summary += f" by itself, but in {counted(count, 'conflict')} of {importer}"
                return self._say("conflicts", summary, count)
        self._say(report.verdict, summary)

    def _say(self, state: str, message: str, conflicts: int = 0) -> None:
        text = self.buffer.text
        status = {"uri": text.uri, "version": text.version, "state": state, "message": message}
        status |= {"conflicts": conflicts, "busy": self.is_running}
        if status != self._status:
            self._status = dict(status)
            self._server.protocol.notify_plainly("owltally/status", status)
