"""The way in: the checked fixes for a conflict, best first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from owltally_grammars.editing import Uneditable
from owltally_reasoner import owl
from owltally_reasoner.budget import (
    Budget,
    Cancelled,
    OutOfSteps,
    OutOfTime,
    Undecided,
    until_undecided,
)
from owltally_reasoner.diagnosis import (
    Collapse,
    Conflict,
    Diagnosis,
    ForcedMerge,
    Session,
    Stage,
    diagnose,
    refutes,
)
from owltally_reasoner.diagnosis.blame.ranking import Blame
from owltally_reasoner.inference.queries import Queries
from owltally_reasoner.modules.premises import axioms_of
from owltally_reasoner.owl import Axiom, Class
from owltally_reasoner.profile import Violation

from owltally.explain.plain import plain
from owltally.explain.sources import Sources
from owltally.explain.text import number, plural, say
from owltally.explain.wording import Wording
from owltally.findings.model import Fix
from owltally.repair import collapses
from owltally.repair.additions import addition, only_renumbers, told
from owltally.repair.candidates import guesses, removal, searches, worth_trying
from owltally.repair.changes import Change, Remove, rewritten
from owltally.repair.editing import Editor
from owltally.repair.suspects import Search, Suspects
from owltally.repair.trial import Trial
from owltally.repair.violations import into_dl
from owltally.repair.weakening import with_restatements

MOST_FIXES = 8
MOST_FOR_THE_CULPRIT, MOST_FOR_ANOTHER = 3, 2
MOST_GUESSES = 2
MOST_COMMENTED_OUT = 3
MOST_ROUNDS = 5
MOST_SET_ASIDE = 24
# Among so many inconsistencies, taking a fact out is not worth finding all the others again.
MANY_CONFLICTS = 20
# Steps. A candidate that is hard to check waits for the others, and then gets four times as many.
LEAST_PATIENCE, PATIENCE_PER_AXIOM = 60_000, 40

_AS_AN_ERROR = "To have this reported as an error, declare "


class _Checked(NamedTuple):
    fix: Fix
    remaining: int  # conflicts
    variants: Sequence[Conflict] = ()  # of the same conflict, which the change brings to light
    is_last_resort: bool = False
    adds: bool = False  # an entailment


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
        self._caveat = "" if is_whole else " in what could be checked"
        self._sources = sources
        self._axioms = axioms
        self._session = session
        self._before = diagnosis
        self._blame = blame
        self._outcomes: dict[Change, tuple[Change, Fix, Diagnosis] | None] = {}
        self._classes = classes
        self._words = Wording(sources)
        self._editor = Editor(sources)

    @cached_property
    def _trial(self) -> Trial:
        return Trial(self._sources, self._axioms, self._session, self._classes)

    @cached_property
    def _culprits(self) -> dict[Conflict, Axiom]:
        conflicts = self._before.conflicts
        return dict(zip(conflicts, self._blame.culprits(conflicts), strict=True))

    @cached_property
    def _conflicts_through(self) -> Counter[Axiom]:
        return Counter(axiom for each in self._before.conflicts for axiom in each.axioms)

    def fixes(self, conflict: Conflict, budget: Budget | None = None) -> Iterator[Fix]:
        """In the order of blame, as far as they leave no more conflicts than the loss of the
        culprit should; then by how many they leave; then those that add an entailment.

        A fix that uncovers a like conflict is a last resort. Ends early when the budget does.
        """
        culprit = self._culprits[conflict]
        expected = len(self._before.conflicts) - self._conflicts_through[culprit]
        # Where only some conflicts are known, their number is no measure.
        is_counted = not _is_capped(self._before)
        offered: set[str] = set()
        later: dict[str, _Checked] = {}
        with until_undecided():
            for checked in self._by_blame(conflict, culprit, budget or Budget()):
                title = checked.fix.title
                if (
                    checked.is_last_resort
                    or checked.adds
                    or (is_counted and checked.remaining > expected)
                ):
                    later[title] = checked
                elif title not in offered:
                    offered.add(title)
                    yield checked.fix
                usable = sum(not each.is_last_resort and not each.adds for each in later.values())
                if len(offered) + usable >= MOST_FIXES or len(later) >= MOST_SET_ASIDE:
                    break
        rest = [each for each in later.values() if not each.is_last_resort]
        if not offered and not rest:
            rest = list(later.values())
        rest.sort(key=lambda each: (each.adds, each.remaining))
        yield from (each.fix for each in rest[: MOST_FIXES - len(offered)])

    def _by_blame(self, conflict: Conflict, culprit: Axiom, budget: Budget) -> Iterator[_Checked]:
        """To take an axiom out is its best fix only if it has no other."""
        patience = LEAST_PATIENCE + PATIENCE_PER_AXIOM * (len(self._axioms) + len(conflict.axioms))
        postponed: list[tuple[Search, Suspects]] = []
        unlikely: list[tuple[Search, Suspects]] = []

        def attempts(found: Iterable[Search], suspects: Suspects) -> Iterator[_Checked]:
            for search in found:
                try:
                    if checked := self._attempt(search, suspects, budget.slice(steps=patience)):
                        yield checked
                except OutOfTime:
                    budget.check()
                    postponed.append((search, suspects))

        for axiom in worth_trying(self._blame.ranked(conflict, culprit), self._sources):
            if self._editor.can_edit:
                self._trial.unedited(budget)  # no one candidate should pay for this
            suspects = Suspects(conflict, axiom, self._blame, self._words, budget)
            unlikely += ((search, suspects) for search in guesses(suspects))
            good, least = 0, len(self._before.conflicts) - self._conflicts_through[axiom]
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
                if last := self._attempt(search, suspects, budget.slice(steps=4 * patience)):
                    yield last

    def _attempt(self, search: Search, suspects: Suspects, budget: Budget) -> _Checked | None:
        """A number moves further if the change shows that more axioms press on it."""
        whole, suspects.budget = suspects.budget, budget
        checked, tried = None, None
        try:
            for _ in range(MOST_ROUNDS):
                change = search()
                if change is None or change == tried:
                    break
                tried, further = change, self._checked(change, suspects)
                checked = further or checked
                if further is None or not further.variants:
                    break
                originals = _originals(change)
                found = [originals.get(a, a) for each in further.variants for a in each.axioms]
                suspects.context = list(dict.fromkeys([*suspects.context, *found]))
        except (OutOfTime, Cancelled):
            raise
        except Undecided:
            return None
        finally:
            suspects.context, suspects.budget = list(suspects.conflict.axioms), whole
        return checked

    def _checked(self, change: Change, suspects: Suspects) -> _Checked | None:
        conflict, budget = suspects.conflict, suspects.budget
        change = with_restatements(change, suspects)
        own = change.applied_to(conflict.axioms)
        if refutes(own, conflict.subject, budget):
            return None
        is_compound = conflict.subject is None and _emptiness(own, budget) is not None
        if is_compound:
            if _only_takes_a_member(change) or not (longer := self._sparing(change, suspects)):
                return None
            change, own = longer, longer.applied_to(conflict.axioms)
        untouched = len(self._before.conflicts) - self._conflicts_through[suspects.axiom]
        if _removes_one_fact(change) and untouched >= MANY_CONFLICTS:
            # That can bring no harm, and leaves the conflicts that the fact is not in.
            edited = self._edited(change, budget)
            return edited and _Checked(_titled(edited[1], _remaining(untouched, True)), untouched)
        added = None if change.is_meant else addition(change, conflict, self._before, budget)
        if added is not None:
            change = replace(
                change, title=say(change.title, ", so that ", told(added, self._words))
            )
        tried = self._tried(change, budget)
        if tried is None:
            return None
        change, fix, after = tried
        if self._brings_harm(change, after, budget):
            return None
        known = {(each.subject, frozenset(each.axioms)) for each in self._before.conflicts}
        touched = set(own)
        variants = [
            each
            for each in after.conflicts
            if conflict.subject in (None, each.subject)
            and (each.subject, frozenset(each.axioms)) not in known
            and 2 * len(touched.intersection(each.axioms)) >= min(len(each.axioms), len(touched))
        ]
        remaining = len(after.conflicts)
        adds = added is not None and not only_renumbers(change, added, self._before)
        fix = _titled(fix, _remaining(remaining, _is_capped(after)) + self._caveat)
        return _Checked(fix, remaining, variants, is_compound or bool(variants), adds)

    def _sparing(self, change: Change, suspects: Suspects) -> Change | None:
        """The change, and as many axioms commented out as leave none of the classes empty."""
        axioms, words = suspects.conflict.axioms, self._words
        editable = list(
            worth_trying(self._blame.ranked(suspects.conflict, suspects.axiom), self._sources)
        )
        removed: list[Axiom] = []
        while left := _emptiness(change.applied_to(axioms), suspects.budget):
            touched = {rewrite.axiom for rewrite in change.rewrites}
            options = [each for each in editable if each in left.axioms and each not in touched]
            if not options or len(removed) == MOST_COMMENTED_OUT:
                return None
            removed.append(options[0])
            change = replace(change, rewrites=(*change.rewrites, Remove(options[0])))
        also = say(", and comment out ", words.names(removed), words.lines(removed))
        return replace(change, title=say(change.title, also))

    def _tried(self, change: Change, budget: Budget) -> tuple[Change, Fix, Diagnosis] | None:
        """The conflicts of one problem have fixes in common, which are tried once."""
        if change not in self._outcomes:
            edited = self._edited(change, budget)
            after = edited and self._trial.outcome(edited[0], budget)
            self._outcomes[change] = (*edited, after) if edited and after else None
        return self._outcomes[change]

    def _edited(self, change: Change, budget: Budget) -> tuple[Change, Fix] | None:
        main = self._sources.main
        try:
            change = self._editor.completed(change)
            edits = self._editor.edits(change)
        except Uneditable:
            return None
        fix = Fix(plain(change.title), main.file, edits)
        if edits and not self._trial.reads_as_meant(change, fix, budget):
            return None
        return change, fix

    def _brings_harm(self, change: Change, after: Diagnosis, budget: Budget) -> bool:
        """Whether something is empty now that was not, or the new wording is in a new conflict."""
        before = self._before
        if before.consistent:
            if not after.consistent or not set(after.empty_classes) <= set(before.empty_classes):
                return True
            is_known = before.stage >= Stage.PROPERTIES
            if is_known and not set(after.empty_properties) <= set(before.empty_properties):
                return True
        originals = _originals(change)
        return any(
            not refutes([originals.get(a, a) for a in each.axioms], each.subject, budget)
            for each in after.conflicts
            if not originals.keys().isdisjoint(each.axioms)
        )

    def violation_fixes(self, violation: Violation, budget: Budget | None = None) -> Iterator[Fix]:
        """Brings an axiom that was set aside into OWL 2 DL, or comments it out."""
        budget, before = budget or Budget(), self._before
        with until_undecided():
            for change in into_dl(violation, self._words) if violation.effect == "invalid" else ():
                if (tried := self._tried(change, budget)) is not None:
                    _, fix, after = tried
                    is_new = len(after.conflicts) > len(before.conflicts)
                    yield _titled(fix, "this shows a conflict" if is_new else "no new conflict")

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
                if (tried := self._tried(change, budget)) is not None:
                    _, fix, after = tried
                    yield _titled(fix, "changes no verdict") if after.consistent else fix

    def collapse_fixes(self, collapse: Collapse, budget: Budget | None = None) -> Iterator[Fix]:
        """Changes after which the classes are not all equivalent; then to say that they are."""
        budget, offered = budget or Budget(), 0
        equivalence = owl.EquivalentClasses(collapse.explained)
        module = axioms_of(self._session.modules.module(collapse.explained))
        with until_undecided():
            for change in collapses.partings(collapse, self._words):
                if Queries(change.applied_to(module), budget).entails(equivalence):
                    continue
                tried = self._tried(change, budget)
                if tried and not self._brings_harm(tried[0], tried[2], budget):
                    yield tried[1]
                    if (offered := offered + 1) == MOST_FOR_THE_CULPRIT:
                        break
            if edited := self._edited(collapses.as_meant(collapse, self._words), budget):
                yield edited[1]


def _originals(change: Change) -> dict[Axiom | None, Axiom]:
    return {rewritten(each): each.axiom for each in change.rewrites if not isinstance(each, Remove)}


def _emptiness(axioms: Sequence[Axiom], budget: Budget) -> Conflict | None:
    """Why a class is left empty, as when the one member of an impossible class is taken away."""
    *_, last = diagnose(axioms, budget, until=Stage.ROOTS)
    if last.stage < Stage.ROOTS or last.undecided is not None:
        budget.check()
        raise OutOfTime("the repair could not be checked in time")
    return next(iter(last.conflicts), None)


def _only_takes_a_member(change: Change) -> bool:
    facts = (owl.ClassAssertion, owl.PropertyAssertion)
    return all(isinstance(rewrite.axiom, facts) for rewrite in change.rewrites)


def _is_a_definition(axiom: Axiom) -> bool:
    return isinstance(axiom, owl.EquivalentClasses) and any(map(owl.parts, axiom.operands))


def _removes_one_fact(change: Change) -> bool:
    is_removal = [type(rewrite) for rewrite in change.rewrites] == [Remove]
    return is_removal and _only_takes_a_member(change)


def _is_capped(diagnosis: Diagnosis) -> bool:
    """Whether the search for further conflicts stopped short."""
    stage = Stage.FURTHER if diagnosis.consistent else Stage.DONE
    return any(each.stage is stage for each in diagnosis.unfinished)


def _remaining(conflicts: int, are_more: bool) -> str:
    if not conflicts:
        return "no conflict remains"
    remain = plural(conflicts, "conflict remains", "conflicts remain")
    return f"{'at least ' * are_more}{number(conflicts)} other {remain}"


def _titled(fix: Fix, effect: str) -> Fix:
    return Fix(f"{fix.title}: {effect}", fix.file, fix.edits)
