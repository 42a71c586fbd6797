"""One file with its imports, read once, for the questions that go beyond a check."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from owltally_grammars.document import Effect
from owltally_reasoner.budget import Budget

from owltally.findings.knowledge import Knowledge
from owltally.findings.model import Finding, Verdict
from owltally.findings.names.vocabulary import Vocabulary
from owltally.findings.problems import import_findings, text_findings, violation_findings
from owltally.pipeline.checker import Checker
from owltally.workspace.settings import Settings

if TYPE_CHECKING:
    from owltally_reasoner.inference.queries import Queries

    from owltally.explain.wording import Wording
    from owltally.library.phrases import Phrases

# Told what is being done, and what share of all the work is behind.
Progress: TypeAlias = Callable[[str, float], None]


class Inquiry:
    """Whatever needs the file raises `Unreadable`, or `Undecided` when the budget ends."""

    def __init__(self, checker: Checker, settings: Settings) -> None:
        self.checker = checker
        self.settings = settings
        self.budget = Budget(settings.timeout)

    @cached_property
    def knowledge(self) -> Knowledge:
        return self.checker.read(self.settings, self.budget)

    @property
    def queries(self) -> Queries:
        self._queries.budget = self.budget
        return self._queries

    @cached_property
    def phrases(self) -> Phrases:
        from owltally.library.phrases import Phrases

        return Phrases([unit.document for unit in self.knowledge.closure.units])

    @cached_property
    def words(self) -> Wording:
        from owltally.explain.wording import Wording

        return Wording(self.knowledge.sources)

    def verdict(self, consistent: bool | None, is_decided: bool = True) -> Verdict:
        if consistent is False:
            return Verdict.INCONSISTENT
        if self.knowledge.gap is Effect.INVALID:
            return Verdict.INVALID
        is_whole = self.knowledge.gap is Effect.NONE
        return Verdict.CONSISTENT if consistent and is_decided and is_whole else Verdict.UNKNOWN

    def omission(self) -> str | None:
        """What keeps the axioms from being all that the author wrote, if anything does."""
        knowledge = self.knowledge
        if knowledge.gap is Effect.NONE:
            return None
        findings: list[Finding] = [*text_findings(knowledge), *import_findings(knowledge)]
        findings += [
            finding
            for _, finding in violation_findings(knowledge, Vocabulary(knowledge.closure.units))
        ]
        for finding in findings:
            if finding.code in (*knowledge.gap_codes, "broken-import"):
                return f"line {finding.place.line}: {finding.message}"
        return "a part of it could not be read or used"

    @cached_property
    def _queries(self) -> Queries:
        from owltally_reasoner.inference.queries import Queries

        units = self.knowledge.closure.units
        declared = [entity for unit in units for entity in unit.document.declared]
        return Queries(self.knowledge.axioms, declared=declared)
