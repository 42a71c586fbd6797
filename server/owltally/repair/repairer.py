"""The way in: the checked fixes for a conflict, best first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from typing import NamedTuple

from owltally_grammars.editing import Uneditable
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Cancelled, OutOfTime, Undecided, until_undecided
from owltally_reasoner.diagnosis import (
    Conflict,
    Diagnosis,
    ForcedMerge,
    Session,
    Stage,
    diagnose,
    refutes,
)
from owltally_reasoner.owl import Axiom, Class
from owltally_reasoner.profile import Violation

from owltally.explain.plain import plain
from owltally.explain.sources import Sources
from owltally.explain.text import number, plural, say
from owltally.explain.wording import Wording
from owltally.findings.model import Fix
from owltally.repair import meanings, numbers, weakening
from owltally.repair.changes import Change, Remove, rewritten
from owltally.repair.editing import Editor
from owltally.repair.suspects import Search, Suspects, given
from owltally.repair.trial import Trial
from owltally.repair.violations import into_dl

MOST_FIXES = 8
MOST_COMMENTED_OUT = 3
MOST_ROUNDS = 5
MOST_SET_ASIDE = 24
# Seconds. A candidate that is hard to check waits for the others, and then gets longer.
LEAST_PATIENCE, PATIENCE_PER_PART = 1.5, 0.001

_AS_AN_ERROR = "To have this reported as an error, declare "


class _Kind(NamedTuple):
    searches: Iterable[Search]
    most: int  # to offer


class _Checked(NamedTuple):
    fix: Fix
    variants: list[Conflict]  # of the same conflict, which the change brings to light
    is_last_resort: bool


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
        classes: Iterable[Class] = (),
        is_whole: bool = True,
    ) -> None:
        self._caveat = "" if is_whole else " in what could be checked"
        self._sources = sources
        self._axioms = axioms
        self._session = session
        self._before = diagnosis
        self._classes = classes
        self._words = Wording(sources)
        self._editor = Editor(sources)

    @cached_property
    def _trial(self) -> Trial:
        return Trial(self._sources, self._axioms, self._session, self._classes)

    def fixes(self, conflict: Conflict, budget: Budget | None = None) -> Iterator[Fix]:
        """Ends early when time is up. A fix that uncovers a like conflict is a last resort."""
        budget = budget or Budget()
        suspects = Suspects(conflict, self._words, budget)
        titles: set[str] = set()
        partial: dict[str, Fix] = {}
        kinds: Iterable[_Kind] = _candidates(suspects)
        patience = LEAST_PATIENCE + (len(self._axioms) + len(suspects.parts)) * PATIENCE_PER_PART
        with until_undecided():
            if suspects.parts and self._editor.can_edit:
                self._trial.unedited(budget)  # no one candidate should pay for this
            for attempt in count(1):
                postponed = []
                for searches, most in kinds:
                    most = min(len(titles) + most, MOST_FIXES)
                    for search in searches if len(titles) < most else ():
                        budget.check()
                        try:
                            checked = self._attempt(search, suspects, budget.slice(patience))
                        except OutOfTime:
                            postponed.append(_Kind([search], 1))
                            checked = None
                        if checked is not None and checked.is_last_resort:
                            partial[checked.fix.title] = checked.fix
                        elif checked is not None and checked.fix.title not in titles:
                            titles.add(checked.fix.title)
                            yield checked.fix
                        if len(titles) >= most or len(partial) + len(postponed) >= MOST_SET_ASIDE:
                            break
                if not postponed or (titles and attempt > 1):
                    break
                kinds, patience = postponed, 4 * patience
        if not titles:
            yield from list(partial.values())[:MOST_FIXES]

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
        own = change.applied_to(conflict.axioms)
        if refutes(own, conflict.subject, budget):
            return None
        is_compound = conflict.subject is None and _emptiness(own, budget) is not None
        if is_compound:
            if _only_takes_a_member(change) or not (longer := self._sparing(change, suspects)):
                return None
            change, own = longer, longer.applied_to(conflict.axioms)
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
        effect = _remaining(len(after.conflicts)) + self._caveat
        return _Checked(_titled(fix, effect), variants, is_compound or bool(variants))

    def _sparing(self, change: Change, suspects: Suspects) -> Change | None:
        """The change, and as many axioms commented out as leave none of the classes empty."""
        axioms, words = suspects.conflict.axioms, self._words
        editable = [part.axiom for part in suspects.parts if not part.path]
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
        main = self._sources.main
        try:
            change = self._editor.completed(change)
            edits = self._editor.edits(change)
        except Uneditable:
            return None
        fix = Fix(plain(change.title), main.file, edits)
        if edits and not self._trial.reads_as_meant(change, fix, budget):
            return None
        after = self._trial.outcome(change, budget)
        if after is None:
            return None
        return change, fix, after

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


def _candidates(suspects: Suspects) -> Iterator[_Kind]:
    """Kinds of repair, those that keep most of the meaning first."""
    yield _Kind(map(given, weakening.joined_domains(suspects)), 2)
    yield _Kind(map(given, meanings.joined_onlys(suspects)), 1)
    yield _Kind(map(given, meanings.joined_definitions(suspects)), 1)
    yield _Kind(map(given, meanings.split_values(suspects)), 1)
    yield _Kind(map(given, meanings.only_with_some(suspects)), 2)
    yield _Kind(map(given, meanings.respelt_values(suspects)), 1)
    yield _Kind(numbers.raised(suspects), 2)
    yield _Kind(numbers.enumerations(suspects), 2)
    yield _Kind(numbers.lowered(suspects), 3)
    yield _Kind(numbers.facets(suspects), 2)
    yield _Kind(map(given, meanings.retyped_ranges(suspects)), 1)
    yield _Kind(map(given, weakening.and_to_or(suspects)), 1)
    yield _Kind(map(given, weakening.widened(suspects)), 2)
    yield _Kind(map(given, weakening.characteristics_dropped(suspects)), 2)
    yield _Kind(map(given, weakening.names_taken_out(suspects)), 2)
    yield _Kind(map(given, weakening.conjuncts_dropped(suspects)), 3)
    yield _Kind(map(given, weakening.commented_out(suspects)), MOST_COMMENTED_OUT)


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


def _remaining(conflicts: int) -> str:
    if not conflicts:
        return "no conflict remains"
    remain = plural(conflicts, "conflict remains", "conflicts remain")
    return f"{number(conflicts)} other {remain}"


def _titled(fix: Fix, effect: str) -> Fix:
    return Fix(f"{fix.title}: {effect}", fix.file, fix.edits)
