"""Whether a change mends a conflict and does no harm, and what it leaves."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from owltally_grammars.editing import Uneditable
from owltally_reasoner import owl
from owltally_reasoner.budget import (
    Budget,
    Cancelled,
    OutOfTime,
    Undecided,
)
from owltally_reasoner.diagnosis import (
    Conflict,
    Diagnosis,
    Stage,
    diagnose,
    refutes,
)
from owltally_reasoner.owl import Axiom

from owltally.explain.plain import plain
from owltally.explain.text import number, plural, say
from owltally.explain.wording import Wording
from owltally.findings.model import Fix
from owltally.repair.additions import addition, only_renumbers, told
from owltally.repair.candidates import worth_trying
from owltally.repair.changes import Change, Remove, rewritten
from owltally.repair.editing import Editor
from owltally.repair.suspects import Search, Suspects
from owltally.repair.trial import Trial
from owltally.repair.weakening import with_restatements

MOST_COMMENTED_OUT = 3
MOST_ROUNDS = 5
# Among so many inconsistencies, taking a fact out is not worth finding all the others again.
MANY_CONFLICTS = 20


class Checked(NamedTuple):
    fix: Fix
    remaining: int  # conflicts
    variants: Sequence[Conflict] = ()  # of the same conflict, which the change brings to light
    is_last_resort: bool = False
    adds: bool = False  # an entailment


class Judge:
    """`trial` is made on first use, since it copies the session."""

    def __init__(
        self, words: Wording, trial: Callable[[], Trial], before: Diagnosis, is_whole: bool
    ) -> None:
        self._was_open = bool(before.undecided and not before.timed_out) or any(
            each.reason and not each.is_capped for each in before.unfinished
        )
        self._caveat = "" if is_whole and not self._was_open else " in what could be checked"
        self._words, self._sources = words, words.sources
        self._new_trial = trial
        self._before = before
        self._editor = Editor(words.sources)
        self._outcomes: dict[Change, tuple[Change, Fix, Diagnosis] | None] = {}
        self._through = Counter(axiom for each in before.conflicts for axiom in each.axioms)

    @cached_property
    def _trial(self) -> Trial:
        return self._new_trial()

    def prepare(self, budget: Budget) -> None:
        """Reads the unedited text, which no one candidate should pay for."""
        if self._editor.can_edit:
            self._trial.unedited(budget)

    def untouched_by(self, axiom: Axiom) -> int:
        """How many of the known conflicts the axiom is not in."""
        return len(self._before.conflicts) - self._through[axiom]

    def attempt(self, search: Search, suspects: Suspects, budget: Budget) -> Checked | None:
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

    def _checked(self, change: Change, suspects: Suspects) -> Checked | None:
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
        untouched = self.untouched_by(suspects.axiom)
        if _removes_one_fact(change) and untouched >= MANY_CONFLICTS:
            # That can bring no harm, and leaves the conflicts that the fact is not in.
            edited = self.edited(change, budget)
            return edited and Checked(titled(edited[1], _remaining(untouched, True)), untouched)
        added = None if change.is_meant else addition(change, conflict, self._before, budget)
        if added is not None:
            change = replace(
                change, title=say(change.title, ", so that ", told(added, self._words))
            )
        tried = self.tried(change, budget)
        if tried is None:
            return None
        change, fix, after = tried
        if self.brings_harm(change, after, budget):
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
        fix = titled(fix, _remaining(remaining, is_capped(after)) + self._caveat)
        return Checked(fix, remaining, variants, is_compound or bool(variants), adds)

    def _sparing(self, change: Change, suspects: Suspects) -> Change | None:
        """The change, and as many axioms commented out as leave none of the classes empty."""
        axioms, words = suspects.conflict.axioms, self._words
        editable = list(
            worth_trying(suspects.blame.ranked(suspects.conflict, suspects.axiom), self._sources)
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

    def tried(self, change: Change, budget: Budget) -> tuple[Change, Fix, Diagnosis] | None:
        """The conflicts of one problem have fixes in common, which are tried once."""
        if change not in self._outcomes:
            edited = self.edited(change, budget)
            after = edited and self._trial.outcome(edited[0], budget, self._was_open)
            self._outcomes[change] = (*edited, after) if edited and after else None
        return self._outcomes[change]

    def edited(self, change: Change, budget: Budget) -> tuple[Change, Fix] | None:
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

    def brings_harm(self, change: Change, after: Diagnosis, budget: Budget) -> bool:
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


def _removes_one_fact(change: Change) -> bool:
    is_removal = [type(rewrite) for rewrite in change.rewrites] == [Remove]
    return is_removal and _only_takes_a_member(change)


def is_capped(diagnosis: Diagnosis) -> bool:
    """Whether the search for further conflicts stopped short."""
    stage = Stage.FURTHER if diagnosis.consistent else Stage.DONE
    return any(each.stage is stage for each in diagnosis.unfinished)


def _remaining(conflicts: int, are_more: bool) -> str:
    if not conflicts:
        return "no conflict remains"
    remain = plural(conflicts, "conflict remains", "conflicts remain")
    return f"{'at least ' * are_more}{number(conflicts)} other {remain}"


def titled(fix: Fix, effect: str) -> Fix:
    return Fix(f"{fix.title}: {effect}", fix.file, fix.edits)
