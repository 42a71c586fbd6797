"""What a diagnosis reports. All of it is plain, immutable data."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from owltally_reasoner.budget import Undecided
from owltally_reasoner.modules.premises import Subject as Subject
from owltally_reasoner.owl import Axiom, Class, DataProperty, Individual, ObjectProperty, Path
from owltally_reasoner.refutation import Tally


@dataclass(frozen=True, slots=True)
class Conflict:
    """Axioms, in the ontology's order, that together leave `subject` empty.

    Once a conflict is detailed, `narrowed[i]` is `axioms[i]` weakened to what the contradiction
    needs, and `focus[i]` has the paths in `axioms[i]` of the parts that matter: none if all of it
    does. The tallies cite members of `axioms`.
    """

    axioms: tuple[Axiom, ...]
    subject: Subject = None
    minimal: bool = False
    narrowed: tuple[Axiom, ...] = ()
    focus: tuple[tuple[Path, ...], ...] = ()
    tallies: tuple[Tally, ...] = ()

    def __hash__(self) -> int:
        """Of its ends alone: a long conflict is looked up once for each of its axioms."""
        return hash((self.subject, len(self.axioms), self.axioms[:4], self.axioms[-4:]))


@dataclass(frozen=True, slots=True)
class Derived:
    """A class or property that is empty because others are."""

    subject: Class | ObjectProperty | DataProperty
    roots: tuple[Class | ObjectProperty | DataProperty, ...]  # each is the subject of a conflict
    axioms: tuple[Axiom, ...]  # what ties it to the next empty ones on the way; the nearest first


@dataclass(frozen=True, slots=True)
class ForcedMerge:
    """At least two of `individuals` must be the same, and no axiom says so outright."""

    individuals: tuple[Individual, ...]
    bound: Axiom  # the limit, functional property, key or enumeration that forces it
    axioms: tuple[Axiom, ...]  # all that it takes, `bound` included


@dataclass(frozen=True, slots=True)
class Collapse:
    """Classes that have the same members, although no axiom says so outright."""

    classes: tuple[Class, ...]  # sorted, but for owl:Thing, which comes first
    explained: tuple[Class, ...]  # a few of them, of which no two are said to be the same
    axioms: tuple[Axiom, ...]  # a minimal set that makes those equivalent


class Stage(IntEnum):
    """The last step of a diagnosis that is finished. A step may be skipped."""

    CONSISTENCY = 1  # `consistent` is final; an inconsistency comes with a first, rough conflict
    CLASSES = 2  # `empty_classes` and `undecided` are final, and with them the verdict
    ROOTS = 3  # each empty class is derived or has a conflict, minimal if time allowed
    DETAILS = 4  # those conflicts are narrowed and have their tallies
    FURTHER = 5  # conflicts that would remain after a repair of the first ones are there too
    PROPERTIES = 6  # so are the conflicts of empty properties
    COLLAPSES = 7  # and the classes that are equivalent unsaid
    DONE = 8  # and the forced merges


class Capped(Undecided):
    """A search has found as many as it may, and there may be more."""


@dataclass(frozen=True, slots=True)
class Unfinished:
    """One of the last stages, which stopped before it had found all that there is."""

    stage: Stage
    reason: str | None  # None: time ran out
    is_capped: bool = False


@dataclass(frozen=True, slots=True)
class Diagnosis:
    """All that is known so far. Each one in a stream replaces the one before."""

    stage: Stage
    consistent: bool | None  # None: undecided
    undecided: str | None = None  # why consistency or some class could not be decided
    timed_out: bool = False  # whether that reason is the time limit
    obstacle: tuple[Axiom, ...] = ()  # otherwise, axioms that are undecided even by themselves
    empty_classes: tuple[Class, ...] = ()  # proved empty, sorted by IRI, without owl:Nothing
    empty_properties: tuple[ObjectProperty | DataProperty, ...] = ()
    conflicts: tuple[Conflict, ...] = ()
    derived: tuple[Derived, ...] = ()
    collapses: tuple[Collapse, ...] = ()
    merges: tuple[ForcedMerge, ...] = ()
    unfinished: tuple[Unfinished, ...] = ()

    @property
    def has_faults(self) -> bool:
        return bool(self.conflicts or self.collapses or self.merges)
