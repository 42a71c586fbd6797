"""One check of one version of a file: reason, report, repair. A report can be had at any step."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, TypeVar

from owltally_grammars.document import Effect
from owltally_reasoner.budget import Budget, Cancelled, until_undecided
from owltally_reasoner.diagnosis import Collapse, Conflict, Diagnosis, ForcedMerge, Session, Stage
from owltally_reasoner.diagnosis.blame.versions import Version
from owltally_reasoner.profile import Violation

from owltally.codes import CODES
from owltally.findings import failures, problems
from owltally.findings.knowledge import Knowledge
from owltally.findings.model import Finding, Fix, Report, Seconds, Verdict
from owltally.findings.names import NAME_CODES, name_findings
from owltally.findings.names.vocabulary import Vocabulary
from owltally.workspace.settings import Settings

if TYPE_CHECKING:
    from owltally_reasoner.diagnosis.blame.ranking import Blame
    from owltally_reasoner.inference.hierarchy import Prepared

    from owltally.pipeline.mending import Repairable, Streams

Fault = TypeVar("Fault", Conflict, Collapse, ForcedMerge)

# In steps, of which a second has about 40,000. Looking behind the culprits may take as many as the
# check did, and so may the fixes of each problem, within these bounds.
LEAST_STEPS_FOR_BLAME = 20_000
LEAST_STEPS_FOR_FIXES, AMPLE_STEPS_FOR_FIXES = 300_000, 1_200_000
# Words are cheap and worth having, so they may run this long past the limit.
SECONDS_FOR_WORDS, SECONDS_FOR_NAMES = 2.0, 3.0
# What each of the later stages looks for, and the codes of what it finds.
_SOUGHT = {
    Stage.ROOTS: ("the axioms responsible", ("derived-unsatisfiable-class",)),
    Stage.DETAILS: ("the details of the conflicts", ()),
    Stage.FURTHER: ("further conflicts", ()),
    Stage.PROPERTIES: (
        "empty properties",
        ("unsatisfiable-property", "derived-unsatisfiable-property"),
    ),
    Stage.COLLAPSES: ("equivalent classes", ("unintended-equivalence",)),
    Stage.DONE: ("forced merges", ("forced-merge",)),
}


class Run:
    def __init__(
        self,
        knowledge: Knowledge,
        session: Session,
        budget: Budget,
        settings: Settings,
        parsed_in: float,
        earlier: Callable[[int], Sequence[Version]] = lambda flaws: (),
    ) -> None:
        self.knowledge = knowledge
        self.diagnosis = Diagnosis(Stage.CONSISTENCY, None)
        self.failed = False  # the session may be damaged
        self._vocabulary = Vocabulary(knowledge.closure.units)
        self._is_reported = False
        # Given what the check has worked out, as soon as consistency is settled.
        self.on_prepared: Callable[[Prepared | None], None] | None = None
        self._session = session
        self._budget = budget
        self._reasoning = budget.with_new_stats()  # words and fixes are not counted
        self._limit, self._since, self._earlier = settings.timeout, settings.since, earlier
        self._seconds = {"parse": parsed_in, "reason": 0.0, "explain": 0.0}
        self._header = failures.header_of(knowledge.main)
        self._mishaps: dict[str, Finding] = {}
        self._findings: dict[Repairable, Finding | None] = {}
        self._blamed: tuple[object, dict[Conflict, Finding]] = None, {}
        self._derived: tuple[object, list[Finding]] = None, []
        self._fixes: dict[Repairable, list[Fix]] = {}

    def reason(self) -> Iterator[Stage]:
        """Yields whenever more is known, from the verdict on. Raises `Cancelled`."""
        knowledge = self.knowledge
        stream = self._session.diagnose(
            knowledge.axioms, self._reasoning, classes=knowledge.classes
        )
        while True:
            diagnosis = None
            with self._step("reason" if self.diagnosis.stage < Stage.CLASSES else "explain"):
                diagnosis = next(stream, None)
            if diagnosis is None:
                break
            self.diagnosis = diagnosis
            if self.on_prepared:
                self.on_prepared(self._session.prepared())
            if diagnosis.stage >= Stage.CLASSES:
                yield diagnosis.stage
        self._note_ending()
        if self.diagnosis.conflicts and not self.failed:
            with self._step("explain", "assigning blame"):
                steps = max(LEAST_STEPS_FOR_BLAME, self._reasoning.stats.steps)
                self._blame.look_behind(self.diagnosis, self._budget.slice(steps=steps))
            self._blamed = None, {}

    def version(self) -> Version | None:
        """For a later check to compare with. None if this one did not come as far as a verdict."""
        diagnosis = self.diagnosis
        if diagnosis.stage < Stage.CLASSES or diagnosis.undecided:
            return None
        # The names of a version that was never reported on are not worth checking now.
        flaws = self._flaws if self._is_reported else sys.maxsize
        return Version.of(self.knowledge.axioms, flaws, diagnosis)

    @property
    def _flaws(self) -> int:
        known = self.knowledge
        of_text = sum(len(unit.problems) for unit in known.closure.units)
        return of_text + len(known.violations) + len(self._of_names)

    @cached_property
    def _blame(self) -> Blame:
        from owltally_reasoner.diagnosis.blame.ranking import Blame

        known = self.knowledge
        spelt = known.sources.names.display
        earlier = self._earlier(self._flaws) if self.diagnosis.conflicts else ()
        return Blame(known.axioms, self._session.modules, spelt, known.fitness, earlier)

    def repair(self, most: int | None, budget: Budget) -> Iterator[None]:
        """Finds the best fix for each conflict, then the others. Yields after each one found."""
        diagnosis = self.diagnosis
        if self.failed or not (diagnosis.has_faults or self._forbidden):
            return
        from owltally.pipeline.mending import Mending

        rounds: Iterator[Streams] = iter(())
        with self._step("explain", "looking for fixes"):
            mending = Mending(self.knowledge, self._session, diagnosis, self._blame)
            rounds = mending.rounds(self._conflicts(), self._forbidden, most, budget)
        streams: Streams | None = {}
        while streams is not None:
            yield from self._in_turns(streams)
            streams = None
            with self._step("explain", "looking for fixes"):
                streams = next(rounds, None)
        is_spent = not (budget.remaining() and budget.remaining_steps())
        mended = {it.problem for each, it in self._conflicts().items() if each in self._fixes}
        if is_spent and any(it.problem not in mended for it in self._conflicts().values()):
            why = "it had taken its share of the work" if budget.remaining() else None
            self._mishaps["fixes"] = failures.incomplete(self._header, "fixes", why)
            yield

    def _in_turns(self, streams: Streams) -> Iterator[None]:
        while streams:
            for fault, stream in list(streams.items()):
                fix = None
                with self._step("explain", "looking for fixes"):
                    fix = next(stream, None)
                if fix is None:
                    del streams[fault]
                else:
                    self._fixes.setdefault(fault, []).append(fix)
                    yield

    def budget_for_fixes(self) -> Budget:
        spent = self._reasoning.stats.steps + len(self.knowledge.axioms)
        for_each = min(spent * len(self.diagnosis.conflicts), AMPLE_STEPS_FOR_FIXES)
        return self._budget.slice(steps=max(LEAST_STEPS_FOR_FIXES, 3 * spent, for_each))

    def report(self, leading: tuple[Finding, ...] = ()) -> Report:
        findings = list(leading)
        with self._step(None, "reporting"):
            findings += self._without_reasoning()
        with self._step(None, "reporting"):
            findings += self._from_reasoning()
        self._is_reported = True
        findings += self._mishaps.values()
        ignored = self.knowledge.settings.ignore
        findings = [each for each in findings if each.code not in ignored]
        findings.sort(key=lambda each: each.place.span.start)
        unfinished = frozenset(code for each in self._unfinished for code in _SOUGHT[each][1])
        if "names" in self._mishaps:
            unfinished = unfinished.union(NAME_CODES)
        if "internal-error" in (each.code for each in findings):
            unfinished = frozenset(CODES)
        return replace(self.verdict(), findings=tuple(findings), unfinished=unfinished - ignored)

    def verdict(self) -> Report:
        """A report without findings: it costs next to nothing."""
        diagnosis, gap = self.diagnosis, self.knowledge.gap
        if diagnosis.consistent is False:
            verdict = Verdict.INCONSISTENT
        elif gap is Effect.INVALID:
            verdict = Verdict.INVALID
        elif gap is Effect.UNKNOWN or diagnosis.undecided or diagnosis.stage < Stage.CLASSES:
            verdict = Verdict.UNKNOWN
        else:
            verdict = Verdict.CONSISTENT
        empty = tuple(each.iri for each in diagnosis.empty_classes)
        seconds, stats = Seconds(**self._seconds), replace(self._reasoning.stats)
        file, root = self.knowledge.main.file, self.knowledge.parts.root
        report = Report(file, verdict, empty, seconds=seconds, stats=stats)
        return replace(
            report, root=None if file == root else root, left_out=self.knowledge.left_out
        )

    @property
    def _has_conflict(self) -> bool:
        return self.diagnosis.consistent is False or bool(self.diagnosis.empty_classes)

    @contextmanager
    def _step(self, account: str | None, doing: str = "reasoning") -> Iterator[None]:
        """Times a step. A bug in it becomes a finding, and what was proved before it stands."""
        start = time.perf_counter()
        try:
            with until_undecided():
                yield
        except Cancelled:
            raise
        except Exception as error:
            self.failed = self.failed or doing == "reasoning"
            self._mishaps[doing] = failures.internal_error(self._header, error, doing)
        finally:
            if account:
                self._seconds[account] += time.perf_counter() - start

    def _note_ending(self) -> None:
        diagnosis, reason = self.diagnosis, self.diagnosis.undecided
        if self.failed:
            return
        if reason and not diagnosis.timed_out:
            with self._step("explain", "explaining"):
                cited = tuple(map(self.knowledge.cite, diagnosis.obstacle))
                parts = self.knowledge.parts
                places = [each.place for each in cited] or [self._header]
                place = max(places, key=lambda each: parts.suspicion(each.file))
                self._mishaps["ending"] = parts.placed(failures.undecided(place, reason, cited))
        elif reason or diagnosis.stage < Stage.CLASSES:
            self._mishaps["ending"] = failures.out_of_time(self._header, self._limit, "reasoning")
        else:
            tasks: dict[str | None, list[str]] = {}
            for stage, why in self._unfinished.items():
                is_only_stage = stage is Stage.DONE and diagnosis.consistent is False
                task = _SOUGHT[Stage.FURTHER if is_only_stage else stage][0]
                tasks.setdefault(why, []).append(task)
            for why, alike in tasks.items():
                task = " and ".join(filter(None, (", ".join(alike[:-1]), alike[-1])))
                self._mishaps[task] = failures.incomplete(self._header, task, why)

    @property
    def _unfinished(self) -> dict[Stage, str | None]:
        """The later stages that did not come to their end, and why not; None stands for time."""
        diagnosis = self.diagnosis
        if diagnosis.unfinished and not self.failed:
            return {each.stage: each.reason for each in diagnosis.unfinished}
        stages = [stage for stage in _SOUGHT if stage > diagnosis.stage]
        if diagnosis.consistent is False:
            return dict.fromkeys(
                each for each in stages if each < Stage.FURTHER or each is Stage.DONE
            )
        return dict.fromkeys(each for each in stages if self._has_conflict or each > Stage.FURTHER)

    @property
    def _forbidden(self) -> list[Violation]:
        ignored, violations = self.knowledge.settings.ignore, self.knowledge.violations
        return [it for it in violations if it.effect == "invalid" and it.code not in ignored]

    @cached_property
    def _violations(self) -> list[tuple[Violation, Finding]]:
        return list(problems.violation_findings(self.knowledge, self._vocabulary))

    @cached_property
    def _of_names(self) -> list[Finding]:
        """They come after the reasoning, which may have used up the time."""
        knowledge, found = self.knowledge, []
        budget = Budget(max(self._budget.remaining(), SECONDS_FOR_NAMES), self._budget.cancelled)
        self._mishaps["names"] = failures.incomplete(self._header, "slips in names")
        with self._step(None, "checking names"):
            for finding in name_findings(knowledge, self._vocabulary, budget):
                found.append(knowledge.parts.placed(finding))
            del self._mishaps["names"]
        if "checking names" in self._mishaps:  # a failure, and no lack of time
            del self._mishaps["names"]
        return found

    def _without_reasoning(self) -> list[Finding]:
        violations = [self._with_fixes(*each) for each in self._violations]
        return [*problems.import_findings(self.knowledge), *violations, *self._of_names]

    def _with_fixes(self, fault: Repairable, finding: Finding) -> Finding:
        return replace(finding, fixes=(*finding.fixes, *self._fixes.get(fault, ())))

    def _from_reasoning(self) -> list[Finding]:
        diagnosis, knowledge = self.diagnosis, self.knowledge
        if not diagnosis.has_faults:
            return []
        from owltally.findings import conflicts

        blamed = self._conflicts()
        found = [self._with_fixes(*each) for each in blamed.items()]
        for merge in diagnosis.merges:
            if hint := self._worded(merge, lambda one: conflicts.merge_finding(one, knowledge)):
                found.append(self._with_fixes(merge, hint))
        for collapse in diagnosis.collapses:
            word = partial(conflicts.collapse_finding, knowledge=knowledge, budget=self._budget)
            if warning := self._worded(collapse, word):
                found.append(self._with_fixes(collapse, warning))
        roots = {each.subject: it.origin or it.place for each, it in reversed(blamed.items())}
        if self._derived[0] != (grounds := (roots, diagnosis.derived)):
            with self._step("explain", "explaining"):
                derived = conflicts.derived_findings(diagnosis, roots, knowledge)
                self._derived = grounds, list(derived)
        return found + self._derived[1]

    def _conflicts(self) -> dict[Conflict, Finding]:
        from owltally.findings import blaming, conflicts

        diagnosis, knowledge = self.diagnosis, self.knowledge
        if diagnosis.conflicts and self._blamed[0] is not diagnosis:
            seconds = max(self._budget.remaining(), SECONDS_FOR_WORDS)
            budget = Budget(seconds, self._budget.cancelled)
            found = [
                self._worded(each, lambda one: conflicts.conflict_finding(one, knowledge, budget))
                or conflicts.bare_conflict_finding(each, knowledge)
                for each in diagnosis.conflicts
            ]
            blamed = dict(zip(diagnosis.conflicts, found, strict=True))
            with self._step("explain", "assigning blame"):
                blamed = blaming.blamed(found, diagnosis, self._blame, knowledge, self._since)
            self._blamed = diagnosis, blamed
        return self._blamed[1]

    def _worded(self, fault: Fault, word: Callable[[Fault], Finding | None]) -> Finding | None:
        if fault not in self._findings:
            self._findings[fault] = None
            with self._step("explain", "explaining"):
                self._findings[fault] = word(fault)
        return self._findings[fault]
