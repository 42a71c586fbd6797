"""Earlier versions of an ontology, and what has changed since the last one without a conflict."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.results import Diagnosis, Stage, Subject
from owltally_reasoner.owl import Axiom, Path, Term

MOST_VERSIONS = 12


class Version(NamedTuple):
    axioms: Sequence[Axiom]
    flaws: int  # syntax errors and the like: a version with more than today's was half typed
    faults: frozenset[Subject]  # what was empty
    conflicts: Counter[Subject] | None  # None: not all of them were found

    @staticmethod
    def of(axioms: Sequence[Axiom], flaws: int, diagnosis: Diagnosis) -> Version:
        subjects = Counter(each.subject for each in diagnosis.conflicts)
        faults = frozenset([*subjects, *diagnosis.empty_classes, *diagnosis.empty_properties])
        return Version(
            axioms, flaws, faults, subjects if diagnosis.stage >= Stage.FURTHER else None
        )

    def lacks(self, subject: Subject, count: int) -> bool:
        """Whether it had no conflict of this subject, or fewer than `count`."""
        if subject not in self.faults:
            return None not in self.faults  # an inconsistency hides the rest
        return self.conflicts is not None and self.conflicts[subject] < count


class History:
    """Of a run of versions that are alike in their faults, only the last is kept."""

    def __init__(self) -> None:
        self._versions: list[Version] = []

    def record(self, version: Version) -> None:
        versions = self._versions
        if not version.faults and all(version.flaws <= each.flaws for each in versions):
            versions.clear()
        elif versions and versions[-1][1:] == version[1:]:
            versions.pop()
        elif len(versions) == MOST_VERSIONS:
            del versions[1]
        versions.append(version)

    def before(self, flaws: int) -> list[Version]:
        """Those worth going back to from a version with so many flaws, the latest first."""
        whole = [each for each in self._versions[1:] if each.flaws <= flaws]
        return [*reversed(whole), *self._versions[:1]]


class Difference:
    """What became of the axioms of an earlier version."""

    def __init__(self, earlier: Sequence[Axiom], now: Sequence[Axiom]) -> None:
        # A reader keeps the axioms that an edit leaves alone, so few need to be looked into.
        old, new = set(map(id, earlier)), set(map(id, now))
        self._gone = {owl.structural_key(a): a for a in earlier if id(a) not in new}
        self._came = {owl.structural_key(a) for a in now if id(a) not in old}
        self._predecessors: dict[Axiom, Axiom | None] = {}

    def is_new(self, axiom: Axiom) -> bool:
        key = owl.structural_key(axiom)
        return key in self._came and key not in self._gone

    @cached_property
    def _lost(self) -> list[tuple[Axiom, set[Hashable]]]:
        return [(a, _features(a)) for key, a in self._gone.items() if key not in self._came]

    def predecessor(self, axiom: Axiom) -> Axiom | None:
        """The lost axiom that this one is most like, if any is like it."""
        if axiom not in self._predecessors:
            self._predecessors[axiom] = self._most_like(axiom)
        return self._predecessors[axiom]

    def _most_like(self, axiom: Axiom) -> Axiom | None:
        ours, subject = _features(axiom), owl.parts(axiom)[0]

        def likeness(other: Axiom, theirs: set[Hashable]) -> float:
            shared = len(ours & theirs) / len(ours | theirs)
            return shared + 0.25 * (type(other) is type(axiom) and owl.parts(other)[0] == subject)

        best = max(self._lost, key=lambda each: likeness(*each), default=None)
        return best[0] if best and likeness(*best) >= 0.5 else None


def changed_part(old: Term, new: Term) -> Path:
    """The path in `new` of the least part that holds all the difference."""
    path: list[int] = []
    while type(old) is type(new) and getattr(old, "count", 0) == getattr(new, "count", 0):
        before, after = owl.parts(old), owl.parts(new)
        fresh = [index for index, part in enumerate(after) if part not in before]
        if len(fresh) != 1:
            break
        path.append(fresh[0])
        lost = [part for part in before if part not in after]
        if len(lost) != 1:
            break
        old, new = lost[0], after[fresh[0]]
    return tuple(path)


def _features(axiom: Axiom) -> set[Hashable]:
    leaves = (term for _, term in owl.walk(axiom) if not owl.parts(term))
    return {type(axiom).__name__, *leaves}
