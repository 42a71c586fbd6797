"""Tries a change on a copy: reads the edited text again, and asks the reasoner what is left."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

from owltally_grammars.document import Document
from owltally_grammars.parser import Parser
from owltally_grammars.vocabulary import LABEL
from owltally_reasoner.budget import Budget, OutOfTime
from owltally_reasoner.diagnosis import Diagnosis, Session, Stage
from owltally_reasoner.owl import And, Axiom, Class, SubClassOf
from owltally_reasoner.profile import screen

from owltally.explain.sources import Sources
from owltally.findings.model import Fix
from owltally.repair.changes import Change, meaning, rewritten

# What a trial costs beside its reasoning, which counts its own steps.
STEPS_A_TRIAL, AXIOMS_A_STEP = 200, 2
# Reading all the annotations of a longer text, which no check needs, would take most of a trial.
_LARGE = 2_000_000


class Trial:
    def __init__(
        self, sources: Sources, axioms: Sequence[Axiom], session: Session, classes: Iterable[Class]
    ) -> None:
        self._main = sources.main
        self._files = sources.all
        self._axioms = axioms
        self._session = session.fork()
        self._classes = tuple(classes)
        self._parser = Parser()
        self._unedited: Document | None = None
        imports = [source.document for source in sources.all[1:]]
        self._known = tuple(entity for each in imports for entity in each.declared)
        self._annotations = tuple(
            note for each in imports for note in each.annotations_with((LABEL,))
        )

    @cached_property
    def _stated(self) -> dict[Axiom, int]:
        """The axioms reasoned with, then those set aside, numbered: a trial hashes few of them."""
        written = (each.axiom for source in self._files for each in source.document.statements)
        reasoned = {id(axiom) for axiom in self._axioms}
        others = [axiom for axiom in written if id(axiom) not in reasoned]
        return {axiom: n for n, axiom in enumerate(dict.fromkeys([*self._axioms, *others]))}

    @cached_property
    def _in_play(self) -> set[int]:
        return {id(axiom) for axiom in self._axioms}

    def _parsed(self, text: str, budget: Budget) -> Document:
        return self._parser.parse(
            text,
            name=self._main.file,
            syntax=self._main.document.syntax,
            known=self._known,
            annotations=self._annotations,
            clues=self._main.document.heard,
            budget=budget,
        )

    def unedited(self, budget: Budget) -> Document:
        """Read by the same parser, what an edit leaves alone is the same object after it."""
        self._unedited = self._unedited or self._parsed(self._main.document.text, budget)
        return self._unedited

    def reads_as_meant(self, change: Change, fix: Fix, budget: Budget) -> bool:
        """Whether the edited text says just what the change should, and has no new problem."""
        old = self.unedited(budget)
        new = self._parsed(fix.applied_to(old.text), budget)
        if Counter(p.code for p in new.problems) - Counter(p.code for p in old.problems):
            return False
        before, after = ({id(s.axiom): s.axiom for s in each.statements} for each in (old, new))
        gone = [axiom for key, axiom in before.items() if key not in after]
        came = [axiom for key, axiom in after.items() if key not in before]
        return (
            all(rewrite.axiom in gone for rewrite in change.rewrites)
            and _claims(change.applied_to(gone)) == _claims(came)
            and (len(old.text) > _LARGE or len(new.annotations) >= len(old.annotations))
        )

    def outcome(self, change: Change, budget: Budget, was_open: bool) -> Diagnosis | None:
        """None if the change takes an axiom out of OWL 2 DL. It may also bring one back in.

        `was_open`: some question had no answer before the change either, and not for want of time.
        """
        budget.check(STEPS_A_TRIAL + len(self._axioms) // AXIOMS_A_STEP)
        stated: list[Axiom | None] = list(self._stated)
        results = [rewritten(rewrite) for rewrite in change.rewrites]
        for rewrite, result in zip(change.rewrites, results, strict=True):
            stated[self._stated[rewrite.axiom]] = result
        edited = screen([*filter(None, stated), *change.added]).axioms
        sound = [axiom for axiom in stated if id(axiom) in self._in_play]
        if not set(map(id, edited)).issuperset(map(id, filter(None, [*sound, *results]))):
            return None
        stream = self._session.diagnose(
            edited, budget, classes=self._classes, until=Stage.PROPERTIES
        )
        *_, last = stream
        cuts = [each.reason for each in last.unfinished if not each.is_capped]
        is_open = last.undecided is not None or bool(cuts)
        is_late = last.timed_out or None in cuts or (last.stage < Stage.PROPERTIES and not cuts)
        if is_late or last.consistent is None or (is_open and not was_open):
            raise OutOfTime("the repair could not be checked in time")
        return last


def _claims(axioms: Iterable[Axiom]) -> set[Hashable]:
    """Two parents say what their intersection does, which OBO has no other way to write."""
    found: set[Hashable] = set()
    waiting = list(axioms)
    for axiom in waiting:
        if isinstance(axiom, SubClassOf) and isinstance(axiom.sup, And):
            waiting += (SubClassOf(axiom.sub, parent) for parent in axiom.sup.operands)
        else:
            found.add(meaning(axiom))
    return found
