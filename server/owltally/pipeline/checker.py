"""The stages of a check, in order: load, screen, reason, explain, repair."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace

from owltally_grammars.text.decoding import Unreadable
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.diagnosis import Session, Stage

from owltally.findings import failures
from owltally.findings.model import Report, Seconds
from owltally.findings.problems import syntax_findings
from owltally.pipeline.knowledge import Knowledge
from owltally.pipeline.run import Run
from owltally.pipeline.settings import Settings
from owltally.workspace.closure import Loader


class Checker:
    """Checks successive versions of one file, and keeps what an edit leaves true."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.loader = Loader()
        self._session = Session()
        self._latest: Run | None = None

    def read(self, settings: Settings, budget: Budget) -> Knowledge:
        """Raises `Unreadable`, or `Undecided` when the budget ends."""
        closure = self.loader.load(self.file, budget, settings.folders, not settings.ignore_imports)
        self.loader.store.keep_only(unit.file for unit in closure.units)
        return Knowledge(closure)

    def start(
        self, settings: Settings, cancelled: Callable[[], bool] | None = None
    ) -> Run | Report:
        """Reads the file and its imports. Gives the report at once if that fails."""
        if self._latest is not None and self._latest.failed:
            self._session = Session()
        self._latest = None
        budget, began = Budget(settings.timeout), time.perf_counter()
        try:
            knowledge = self.read(settings, budget)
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
            self._latest = Run(knowledge, self._session, budget, settings.timeout, parsed_in)
            return self._latest
        return replace(failures.unanswered(finding), seconds=Seconds(time.perf_counter() - began))

    def check(self, settings: Settings, on_stage: Callable[[Stage], None] | None = None) -> Report:
        run = self.start(settings)
        if isinstance(run, Report):
            return run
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
        lacking = bool(knowledge.closure.missing) or (
            settings.ignore_imports and bool(knowledge.main.document.imports)
        )
        syntax = tuple(syntax_findings(knowledge.main, lacking, settings.fixes != 0))
        return replace(run.report(syntax), logical_axioms=knowledge.logical_axioms)

    def texts(self) -> dict[str, str]:
        """Those of the files that the last check read, for excerpts."""
        units = self._latest.knowledge.closure.units if self._latest else ()
        return {unit.file: unit.document.text for unit in units}
