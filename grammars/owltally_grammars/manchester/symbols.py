"""What the frames of a file tell each other.

A frame is read alone, but `p some X` means one thing or another by what other frames say of `p`. So
a reading lists the facts that it gives, and the questions that it asked with the answers it got. It
holds for as long as those answers do.

Facts come in layers, each of which depends on earlier ones only: labels, declarations, and clues to
the kind of an undeclared property. Reading stale frames again therefore ends after a few rounds, in
a state that does not depend on the order of the edits.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from owltally_reasoner.owl import Datatype, Entity

LABELLED = "labelled"
USED_WITH_DATA = "used with data"

# `(kind of entity, IRI)` for a declaration, or `(USED_WITH_DATA, IRI)`: is that so?
# `(LABELLED, label)`: which IRIs have it?
Question: TypeAlias = tuple[type[Entity] | str, str]
Answer: TypeAlias = bool | frozenset[str]
# A question to which the answer is yes, or `(LABELLED, label, IRI)`.
Fact: TypeAlias = Question | tuple[str, str, str]


class Symbols:
    def __init__(self) -> None:
        self.datatypes: set[str] = set()
        self._counts: dict[Fact, int] = {}
        self._labelled: dict[str, list[str]] | None = None  # few files quote labels
        self._changed: set[Question] = set()

    def answer(self, question: Question) -> Answer:
        if question[0] != LABELLED:
            return question in self._counts
        return frozenset(self.labelled().get(question[1], ()))

    def labelled(self) -> Mapping[str, Sequence[str]]:
        if self._labelled is None:
            self._labelled = {}
            for fact in self._counts:
                if len(fact) == 3:
                    self._labelled.setdefault(fact[1], []).append(fact[2])
        return self._labelled

    def add(self, facts: Iterable[Fact]) -> None:
        for fact in facts:
            count = self._counts[fact] = self._counts.get(fact, 0) + 1
            if count > 1:
                continue
            self._changed.add(fact[:2])
            if fact[0] is Datatype:
                self.datatypes.add(fact[1])
            elif len(fact) == 3 and self._labelled is not None:
                self._labelled.setdefault(fact[1], []).append(fact[2])

    def remove(self, facts: Iterable[Fact]) -> None:
        for fact in facts:
            self._counts[fact] -= 1
            if self._counts[fact]:
                continue
            del self._counts[fact]
            self._changed.add(fact[:2])
            if fact[0] is Datatype:
                self.datatypes.remove(fact[1])
            elif len(fact) == 3 and self._labelled is not None:
                self._labelled[fact[1]].remove(fact[2])
                if not self._labelled[fact[1]]:
                    del self._labelled[fact[1]]

    def take_changes(self) -> set[Question]:
        """The questions whose answers may have changed since the last call."""
        changed, self._changed = self._changed, set()
        return changed
