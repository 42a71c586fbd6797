"""The steps of an argument, and the things that it speaks of."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

from owltally_reasoner.owl import (
    Axiom,
    BuiltInAtom,
    DataProperty,
    Expression,
    Individual,
    Literal,
    Property,
)


# Compared by identity, since hashing an axiom takes as long as the axiom is.
@dataclass(frozen=True, eq=False, slots=True)
class Claim:
    written: Axiom
    needed: Axiom  # as much of it as the conflict needs


@dataclass(frozen=True, eq=False, slots=True)
class Unnamed:
    """The member that the argument starts from, or a value that `parent` must have."""

    filler: Expression
    parent: Thing | None = None
    property: Property | None = None
    count: int = 1
    depth: int = 0


Thing: TypeAlias = Individual | Literal | Unnamed


def is_data(thing: Thing) -> bool:
    if isinstance(thing, Unnamed):
        return isinstance(thing.property, DataProperty)
    return isinstance(thing, Literal)


class Member(NamedTuple):
    thing: Thing
    of: Expression


class Edge(NamedTuple):
    thing: Thing
    property: Property
    value: Thing


class Same(NamedTuple):
    thing: Thing
    other: Thing


class Fault(Enum):
    DISJOINT = auto()  # in both of `terms`
    OPPOSITE = auto()  # in the one term, and not in it
    UNWANTED = auto()  # in the one term, a `some`, though it may have no such value
    IMPOSSIBLE = auto()  # in the one term, which nothing can be
    NO_OPTION = auto()  # in the one term, a union, and in none of its operands
    DIFFERENT = auto()  # the same as `other`, and declared different
    NO_VALUE = auto()  # a data value in all of `terms`
    TOO_MANY = auto()  # in both of `terms`, a minimum and a lower maximum
    FORBIDDEN = auto()  # related to `other` as an axiom forbids
    BROKEN_RULE = auto()  # meets the body of a rule whose head is empty, or has the test `failed`
    CASES = auto()  # each of `Step.cases` fails


class Contradiction(NamedTuple):
    fault: Fault
    thing: Thing
    terms: tuple[Expression | Property, ...] = ()
    other: Thing | None = None
    failed: BuiltInAtom | None = None


class Move(Enum):
    PLAIN = auto()  # the conclusion goes without saying
    INFERRED = auto()  # the conclusion is worth saying
    ASSUMED = auto()  # one of several cases


@dataclass(frozen=True, eq=False, slots=True)
class Step:
    conclusion: Member | Edge | Same | Contradiction | None
    premises: tuple[Step, ...] = ()
    claim: Claim | None = None
    move: Move = Move.PLAIN
    cases: tuple[tuple[Step, Step], ...] = ()  # an assumption, and the contradiction that follows
    worked_out: tuple[BuiltInAtom, ...] = ()  # the built-ins of a rule, with their values


def leading_to(last: Step) -> list[Step]:
    """The steps that `last` rests on, each after its premises, and itself at the end."""
    order: dict[Step, None] = {}
    stack = [(last, False)]
    while stack:
        step, is_ready = stack.pop()
        if is_ready:
            order[step] = None
        elif step not in order:
            stack.append((step, True))
            stack.extend((premise, False) for premise in reversed(step.premises))
    return list(order)
