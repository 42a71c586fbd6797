"""SWRL rules. They are DL-safe: a variable stands for a named individual or a data value."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from owltally_reasoner.owl.expressions import Expression, Individual, Literal, Property

SWRL = "http://www.w3.org/2003/11/swrl#"
SWRLB = "http://www.w3.org/2003/11/swrlb#"


@dataclass(frozen=True, slots=True)
class Variable:
    """It is no entity: its name means nothing outside its rule."""

    iri: str


Argument: TypeAlias = Variable | Individual | Literal


@dataclass(frozen=True, slots=True)
class ClassAtom:
    type: Expression
    argument: Argument


@dataclass(frozen=True, slots=True)
class DataRangeAtom:
    range: Expression
    argument: Argument


@dataclass(frozen=True, slots=True)
class PropertyAtom:
    property: Property
    subject: Argument
    value: Argument


@dataclass(frozen=True, slots=True)
class SameAtom:
    first: Argument
    second: Argument


@dataclass(frozen=True, slots=True)
class DifferentAtom:
    first: Argument
    second: Argument


@dataclass(frozen=True, slots=True)
class BuiltInAtom:
    iri: str
    arguments: tuple[Argument, ...]


Atom: TypeAlias = ClassAtom | DataRangeAtom | PropertyAtom | SameAtom | DifferentAtom | BuiltInAtom


@dataclass(frozen=True, slots=True)
class Rule:
    """Where all of the body holds, so does all of the head. An empty head never holds."""

    body: tuple[Atom, ...]
    head: tuple[Atom, ...]


def arguments_of(atom: Atom) -> tuple[Argument, ...]:
    match atom:
        case ClassAtom(_, argument) | DataRangeAtom(_, argument):
            return (argument,)
        case (
            PropertyAtom(_, first, second) | SameAtom(first, second) | DifferentAtom(first, second)
        ):
            return first, second
        case BuiltInAtom(_, arguments):
            return arguments
