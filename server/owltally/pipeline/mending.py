"""Which faults get their fixes first, and in which files."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import TypeAlias, TypeVar

from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis import Collapse, Conflict, Diagnosis, ForcedMerge, Session
from owltally_reasoner.diagnosis.blame.ranking import Blame
from owltally_reasoner.owl import Axiom
from owltally_reasoner.profile import Violation

from owltally.findings.knowledge import Knowledge
from owltally.findings.model import Finding, Fix
from owltally.repair.repairer import Repairer

Repairable: TypeAlias = Conflict | Collapse | ForcedMerge | Violation
Streams: TypeAlias = dict[Repairable, Iterator[Fix]]
Cause = TypeVar("Cause", Conflict, Collapse, ForcedMerge, Violation)

# For all the conflicts together that are not the first of their problem; and, beside an error, for
# all the lesser faults.
STEPS_FOR_THE_REST = 60_000
MOST_MENDED_COLLAPSES = 20


class Mending:
    def __init__(
        self, knowledge: Knowledge, session: Session, diagnosis: Diagnosis, blame: Blame
    ) -> None:
        self._knowledge = knowledge
        self._session, self._diagnosis, self._blame = session, diagnosis, blame
        self._repairers: dict[str, Repairer] = {}

    def rounds(
        self,
        conflicts: Mapping[Conflict, Finding],
        forbidden: Sequence[Violation],
        most: int | None,
        budget: Budget,
    ) -> Iterator[Streams]:
        """The errors, of which a problem is one; the lesser faults; the other conflicts."""
        leads: dict[object, Conflict] = {}
        for conflict, finding in conflicts.items():
            leads.setdefault(finding.problem or conflict, conflict)
        first = set(leads.values())

        def of_conflicts(are_first: bool, budget: Budget) -> Streams:
            return {
                each: self._stream(each, each.axioms, Repairer.fixes, most, budget, finding)
                for each, finding in conflicts.items()
                if (each in first) == are_first
            }

        streams = of_conflicts(True, budget)
        for fault in forbidden:
            axioms = tuple(each.axiom for each in fault.places)
            streams[fault] = self._stream(fault, axioms, Repairer.violation_fixes, most, budget)
        yield streams
        streams = {}
        # Beside an error, each trial finds all the conflicts again, and the user waits for a hint.
        has_error = any(each.is_conflict for each in conflicts.values())
        lesser = budget.slice(steps=STEPS_FOR_THE_REST) if has_error else budget
        for merge in self._diagnosis.merges:
            axioms = merge.bound, *merge.axioms
            streams[merge] = self._stream(merge, axioms, Repairer.merge_fixes, most, lesser)
        is_sought = "unintended-equivalence" not in self._knowledge.settings.ignore
        for each in self._diagnosis.collapses[:MOST_MENDED_COLLAPSES] if is_sought else ():
            streams[each] = self._stream(each, each.axioms, Repairer.collapse_fixes, most, lesser)
        yield streams
        if most != 1:  # the best fix of the others would be that of the first
            yield of_conflicts(False, budget.slice(steps=STEPS_FOR_THE_REST))

    def _stream(
        self,
        fault: Cause,
        axioms: Iterable[Axiom],
        find: Callable[[Repairer, Cause, Budget], Iterator[Fix]],
        most: int | None,
        budget: Budget,
        finding: Finding | None = None,
    ) -> Iterator[Fix]:
        found = (find(self._repairer(file), fault, budget) for file in self._files(axioms, finding))
        return islice(chain.from_iterable(found), most)

    def _files(self, axioms: Iterable[Axiom], finding: Finding | None) -> list[str]:
        """Those to mend, from the one that the finding stands in."""
        known = self._knowledge
        if not known.settings.mends_modules:
            return [known.main.file]
        written = [place.file for each in axioms for place in known.written(each)]
        first = [(finding.origin or finding.place).file] if finding else []
        own = known.parts.own
        return [file for file in dict.fromkeys(first + written) if file in own and file in written]

    def _repairer(self, file: str) -> Repairer:
        known = self._knowledge
        if file not in self._repairers:
            self._repairers[file] = Repairer(
                known.sources if file == known.main.file else known.sources_from(file),
                known.axioms,
                self._session,
                self._diagnosis,
                self._blame,
                known.classes,
                known.is_whole,
            )
        return self._repairers[file]
