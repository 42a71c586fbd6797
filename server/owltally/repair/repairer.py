"""The way in: the checked fixes for a conflict, best first."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial

from owltally_reasoner import owl
from owltally_reasoner.budget import (
    Budget,
    OutOfSteps,
    OutOfTime,
    until_undecided,
)
from owltally_reasoner.diagnosis import (
    Collapse,
    Conflict,
    Diagnosis,
    ForcedMerge,
    Session,
)
from owltally_reasoner.diagnosis.blame.ranking import Blame
from owltally_reasoner.inference.queries import Queries
from owltally_reasoner.modules.premises import axioms_of
from owltally_reasoner.owl import Axiom, Class
from owltally_reasoner.profile import Violation

from owltally.explain.sources import Sources
from owltally.explain.text import say
from owltally.explain.wording import Wording
from owltally.findings.model import Fix
from owltally.repair import collapses
from owltally.repair.candidates import guesses, removal, searches, worth_trying
from owltally.repair.changes import Change
from owltally.repair.judging import Checked, Judge, is_capped, titled
from owltally.repair.suspects import Search, Suspects
from owltally.repair.trial import Trial
from owltally.repair.violations import into_dl

MOST_FIXES = 8
MOST_FOR_THE_CULPRIT, MOST_FOR_ANOTHER = 3, 2
MOST_GUESSES = 2
MOST_SET_ASIDE = 24
# Steps. A candidate that is hard to check waits for the others, and then gets four times as many.
LEAST_PATIENCE, PATIENCE_PER_AXIOM = 60_000, 40

_AS_AN_ERROR = "To have this reported as an error, declare "


class Repairer:
    """`diagnosis` is what `session` last said of `axioms`. The session is left as it is.

    `is_whole` is False if the author wrote more than `axioms`, as when an import is missing.
    """

    def __init__(
        self,
        sources: Sources,
        axioms: Sequence[Axiom],
        session: Session,
        diagnosis: Diagnosis,
        blame: Blame,
        classes: Iterable[Class] = (),
        is_whole: bool = True,
    ) -> None:
        self._sources, self._session = sources, session
        self._size = len(axioms)
        self._before = diagnosis
        self._blame = blame
        self._words = Wording(sources)
        trial = partial(Trial, sources, axioms, session, classes)
        self._judge = Judge(self._words, trial, diagnosis, is_whole)

    @cached_property
    def _culprits(self) -> dict[Conflict, Axiom]:
        conflicts = self._before.conflicts
        return dict(zip(conflicts, self._blame.culprits(conflicts), strict=True))

    def fixes(self, conflict: Conflict, budget: Budget | None = None) -> Iterator[Fix]:
        """In the order of blame, as far as they leave no more conflicts than the loss of the
        culprit should; then by how many they leave; then those that add an entailment.

        A fix that uncovers a like conflict is a last resort. Ends early when the budget does.
        """
        culprit = self._culprits[conflict]
        expected = self._judge.untouched_by(culprit)
        # Where only some conflicts are known, their number is no measure.
        is_counted = not is_capped(self._before)
        offered: set[Hashable] = set()
        later: dict[Hashable, Checked] = {}
        with until_undecided():
            for checked in self._by_blame(conflict, culprit, budget or Budget()):
                edit = checked.fix.edits or checked.fix.title
                if (
                    checked.is_last_resort
                    or checked.adds
                    or (is_counted and checked.remaining > expected)
                ):
                    later.setdefault(edit, checked)
                elif edit not in offered:
                    offered.add(edit)
                    yield checked.fix
                usable = sum(not each.is_last_resort and not each.adds for each in later.values())
                if len(offered) + usable >= MOST_FIXES or len(later) >= MOST_SET_ASIDE:
                    break
        rest = [it for edit, it in later.items() if not it.is_last_resort and edit not in offered]
        if not offered and not rest:
            rest = list(later.values())
        rest.sort(key=lambda each: (each.adds, each.remaining))
        yield from (each.fix for each in rest[: MOST_FIXES - len(offered)])

    def _by_blame(self, conflict: Conflict, culprit: Axiom, budget: Budget) -> Iterator[Checked]:
        """To take an axiom out is its best fix only if it has no other."""
        patience = LEAST_PATIENCE + PATIENCE_PER_AXIOM * (self._size + len(conflict.axioms))
        postponed: list[tuple[Search, Suspects]] = []
        unlikely: list[tuple[Search, Suspects]] = []

        def attempts(found: Iterable[Search], suspects: Suspects) -> Iterator[Checked]:
            for search in found:
                try:
                    if checked := self._judge.attempt(
                        search, suspects, budget.slice(steps=patience)
                    ):
                        yield checked
                except OutOfTime:
                    budget.check()
                    postponed.append((search, suspects))

        for axiom in worth_trying(self._blame.ranked(conflict, culprit), self._sources):
            self._judge.prepare(budget)
            suspects = Suspects(conflict, axiom, self._blame, self._words, budget)
            unlikely += ((search, suspects) for search in guesses(suspects))
            good, least = 0, self._judge.untouched_by(axiom)
            is_mended = False
            for checked in attempts(searches(suspects), suspects):
                yield checked
                if not checked.is_last_resort and not checked.adds:
                    good, is_mended = good + 1, is_mended or checked.remaining <= least
                if good == (MOST_FOR_THE_CULPRIT if axiom == culprit else MOST_FOR_ANOTHER):
                    break
            # Without its definition a class is a bare name.
            if is_mended or (
                _is_a_definition(axiom) and not self._blame.is_changed(conflict, axiom)
            ):
                postponed.append((removal(suspects), suspects))
            else:
                yield from attempts([removal(suspects)], suspects)
        for search, suspects in [*postponed, *unlikely[:MOST_GUESSES]]:
            with suppress(OutOfSteps):
                if last := self._judge.attempt(search, suspects, budget.slice(steps=4 * patience)):
                    yield last

    def violation_fixes(self, violation: Violation, budget: Budget | None = None) -> Iterator[Fix]:
        """Brings an axiom that was set aside into OWL 2 DL, or comments it out."""
        budget, before = budget or Budget(), self._before
        with until_undecided():
            for change in into_dl(violation, self._words) if violation.effect == "invalid" else ():
                if (tried := self._judge.tried(change, budget)) is not None:
                    _, fix, after = tried
                    is_new = len(after.conflicts) > len(before.conflicts)
                    yield titled(fix, "this shows a conflict" if is_new else "no new conflict")

    def merge_fixes(self, merge: ForcedMerge, budget: Budget | None = None) -> Iterator[Fix]:
        """Says outright what the author meant. Declaring the names different shows the error."""
        budget, names = budget or Budget(), self._words.names(merge.individuals)
        different = owl.DifferentIndividuals(merge.individuals)
        changes = [Change(say(_AS_AN_ERROR, names, " different"), added=(different,))]
        if len(merge.individuals) == 2:
            same = owl.SameIndividual(merge.individuals)
            changes.append(Change(say("Declare ", names, " the same"), added=(same,)))
        with until_undecided():
            for change in changes:
                if (tried := self._judge.tried(change, budget)) is not None:
                    _, fix, after = tried
                    yield titled(fix, "changes no verdict") if after.consistent else fix

    def collapse_fixes(self, collapse: Collapse, budget: Budget | None = None) -> Iterator[Fix]:
        """Changes after which the classes are not all equivalent; then to say that they are."""
        budget, offered = budget or Budget(), 0
        equivalence = owl.EquivalentClasses(collapse.explained)
        module = axioms_of(self._session.modules.module(collapse.explained))
        with until_undecided():
            for change in collapses.partings(collapse, self._words):
                if Queries(change.applied_to(module), budget).entails(equivalence):
                    continue
                tried = self._judge.tried(change, budget)
                if tried and not self._judge.brings_harm(tried[0], tried[2], budget):
                    yield tried[1]
                    if (offered := offered + 1) == MOST_FOR_THE_CULPRIT:
                        break
            if edited := self._judge.edited(collapses.as_meant(collapse, self._words), budget):
                yield edited[1]


def _is_a_definition(axiom: Axiom) -> bool:
    return isinstance(axiom, owl.EquivalentClasses) and any(map(owl.parts, axiom.operands))
