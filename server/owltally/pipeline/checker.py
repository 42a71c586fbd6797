"""The stages of a check, in order: load, screen, reason, explain, repair."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from owltally_grammars.text.decoding import Unreadable
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.diagnosis import Session, Stage
from owltally_reasoner.diagnosis.blame.versions import History, Version

from owltally.findings import failures
from owltally.findings.knowledge import Knowledge
from owltally.findings.model import Report, Seconds
from owltally.findings.problems import text_findings
from owltally.pipeline.run import Run
from owltally.workspace.closure import Loader
from owltally.workspace.focus import Focus, NotAPart
from owltally.workspace.settings import Settings
from owltally.workspace.units import identity


class Checker:
    """Checks successive versions of one file, and keeps what an edit leaves true.

    With a `history`, it also blames what the edits have changed.
    """

    def __init__(self, file: str, history: History | None = None) -> None:
        self._history = history
        self.file = file
        self.loader = Loader()
        self._session = Session()
        self._latest: Run | None = None

    def read(self, settings: Settings, budget: Budget, focus: Focus | None = None) -> Knowledge:
        """Raises `Unreadable`, `NotAPart`, or `Undecided` when the budget ends."""
        self.loader.store.spellings = {identity(it): it for it in focus.files} if focus else {}
        closure = self.loader.load(self.file, budget, settings.folders, not settings.ignore_imports)
        self.loader.store.keep_only(unit.file for unit in closure.units)
        return Knowledge(closure, settings, focus)

    def start(
        self,
        settings: Settings,
        cancelled: Callable[[], bool] | None = None,
        focus: Focus | None = None,
    ) -> Run | Report:
        """Reads the file and its imports. Gives the report at once if that fails.

        Raises `NotAPart` if the file is a root that imports none of `focus`.
        """
        if self._latest is not None and self._latest.failed:
            self._session = Session()
        if self._history and self._latest and (version := self._latest.version()):
            self._history.record(version)
        self._latest = None
        budget, began = Budget(settings.timeout), time.perf_counter()
        try:
            knowledge = self.read(settings, budget, focus)
        except NotAPart:
            raise
        except Unreadable as error:
            return failures.unreadable(self.file, str(error))
        except Undecided:
            finding = failures.out_of_time(
                failures.start_of(self.file), settings.timeout, "reading"
            )
        except Exception as error:
            finding = failures.internal_error(failures.start_of(self.file), error, "reading")
        else:
            # Not before: a parse that is cut short loses its cache, which the next check needs.
            budget.cancelled = cancelled
            parsed_in = time.perf_counter() - began
            earlier = partial(self._earlier, knowledge, settings, budget)
            self._latest = Run(knowledge, self._session, budget, settings, parsed_in, earlier)
            return self._latest
        return replace(failures.unanswered(finding), seconds=Seconds(time.perf_counter() - began))

    def _earlier(
        self, knowledge: Knowledge, settings: Settings, budget: Budget, flaws: int
    ) -> list[Version]:
        """The versions to compare with. A revision is checked only once there is a conflict."""
        if settings.since is None:
            return self._history.before(flaws) if self._history else []
        from owltally.workspace import revisions

        old = Checker(self.file)
        with suppress(revisions.NoRevision, Unreadable):
            commit = revisions.commit_of(settings.since, self.file)
            for unit in knowledge.closure.units:
                if text := revisions.text_at(commit, unit.file):
                    old.loader.store.pinned[identity(unit.file)] = text
        if not old.loader.store.pinned:
            return []
        run = old.start(settings._replace(since=None, timeout=budget.remaining() / 2))
        if isinstance(run, Report):
            return []
        for stage in run.reason():
            if stage >= Stage.FURTHER:
                break
        return [version] if (version := run.version()) else []

    def check(self, settings: Settings, on_stage: Callable[[Stage], None] | None = None) -> Report:
        return self.check_parts(settings, None, on_stage)[0]

    def check_parts(
        self, settings: Settings, focus: Focus | None, on_stage: Callable[[Stage], None] | None
    ) -> list[Report]:
        """One check, and a report for each file of `focus` that is a part. Raises `NotAPart`."""
        run = self.start(settings, focus=focus)
        if isinstance(run, Report):
            return [run]
        if on_stage:
            on_stage(Stage.CONSISTENCY)
        for stage in run.reason():
            if on_stage:
                on_stage(stage)
        if settings.fixes != 0:
            run.report()  # words come before fixes when time is short
            for _ in run.repair(settings.fixes, run.budget_for_fixes()):
                pass
        knowledge = run.knowledge
        shares = knowledge.parts.shares(run.report(tuple(text_findings(knowledge))))
        return [replace(it, logical_axioms=knowledge.logical_axioms(it.file)) for it in shares]

    def texts(self) -> dict[str, str]:
        """Those of the files that the last check read, for excerpts."""
        units = self._latest.knowledge.closure.units if self._latest else ()
        return {unit.file: unit.document.text for unit in units}
