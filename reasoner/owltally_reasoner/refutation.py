"""What the reasoner hands back when something cannot be: the axioms, and the arithmetic."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from owltally_reasoner.owl import Axiom, Expression, Individual, Property


class Counted(Enum):
    """What one line of a tally counts."""

    RESTRICTION = "restriction"  # the `property` values in `filler` of `owner`
    INDIVIDUAL = "individual"  # `individual` is one element: it needs a place, or it is one
    NEIGHBOUR = "neighbour"  # the unnamed element that the subject was reached from
    SELF = "self"  # the subject, as a value of its own property
    VALUES = "values"  # the data values in the range `filler`
    MEMBERS = "members"  # the members of `filler` in the whole ontology
    KEYS = "keys"  # the combinations of values by which a key tells named `filler`s apart
    ROOM = "room"  # the most that `owner`, or else `filler`, can take in whole numbers
    PAIRS = "pairs"  # the ends of the links of a symmetric `property`, which come in twos
    CASE = "case"  # a bound assumed for the members of `filler` in a split on whole numbers


class Pool(NamedTuple):
    """Why there are few members: each takes some links, and their targets accept only so many."""

    each: int
    total: int


@dataclass(frozen=True, slots=True)
class TallyLine:
    """One bound of a tally. It adds `weight * count` to its side."""

    counted: Counted
    count: int
    weight: int = 1
    property: Property | None = None
    filler: Expression | None = None  # for NEIGHBOUR, the classes that it is known to be in
    owner: Individual | None = None  # None: the tally's subject
    individual: Individual | None = None
    axioms: tuple[Axiom, ...] = ()  # why the bound holds
    factors: tuple[tuple[Property, int], ...] = ()  # for KEYS, the choices for each property
    pool: Pool | None = None  # for MEMBERS


@dataclass(frozen=True, slots=True)
class Tally:
    """A counting proof: every element that meets a need uses up at least as much of what is
    available, and yet more is needed than is available.

    When fractions would do and only whole numbers fail, `cases` has one such proof for each side
    of the split, and `needed` and `available` list the bounds that take part in any of them.
    """

    needed: tuple[TallyLine, ...]
    available: tuple[TallyLine, ...]
    subject: Individual | Expression | None = None  # whose values are counted; None: a global count
    apart: tuple[Axiom, ...] = ()  # why the needs cannot share an element
    confined: tuple[Axiom, ...] = ()  # why they can only be met from what is available
    cases: tuple[Tally, ...] = ()

    @property
    def total_needed(self) -> int:
        return sum(line.weight * line.count for line in self.needed)

    @property
    def total_available(self) -> int:
        return sum(line.weight * line.count for line in self.available)


@dataclass(frozen=True, slots=True)
class Refutation:
    """Axioms that suffice for a contradiction, not always a minimal set, and the counting
    arguments that its proof used, the last one first."""

    axioms: tuple[Axiom, ...]
    tallies: tuple[Tally, ...] = ()
