"""The logical axioms of OWL 2. Declarations and annotations never reach the reasoner."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import TypeAlias

from owltally_reasoner.owl.expressions import (
    Class,
    Datatype,
    Expression,
    Individual,
    Inverse,
    Listing,
    Literal,
    Property,
    Role,
)
from owltally_reasoner.owl.swrl import Rule


class Trait(Enum):
    """A property characteristic; the value is its Manchester keyword."""

    FUNCTIONAL = "Functional"
    INVERSE_FUNCTIONAL = "InverseFunctional"
    REFLEXIVE = "Reflexive"
    IRREFLEXIVE = "Irreflexive"
    SYMMETRIC = "Symmetric"
    ASYMMETRIC = "Asymmetric"
    TRANSITIVE = "Transitive"


@dataclass(frozen=True, slots=True)
class SubClassOf:
    sub: Expression
    sup: Expression


@dataclass(frozen=True, slots=True)
class EquivalentClasses(Listing):
    operands: tuple[Expression, ...]
    __hash__ = Listing.__hash__


@dataclass(frozen=True, slots=True)
class DisjointClasses(Listing):
    operands: tuple[Expression, ...]
    __hash__ = Listing.__hash__


@dataclass(frozen=True, slots=True)
class DisjointUnion(Listing):
    whole: Class
    operands: tuple[Expression, ...]
    __hash__ = Listing.__hash__


@dataclass(frozen=True, slots=True)
class SubPropertyOf:
    sub: Property
    sup: Property


@dataclass(frozen=True, slots=True)
class SubPropertyChain:
    chain: tuple[Role, ...]
    sup: Role


@dataclass(frozen=True, slots=True)
class EquivalentProperties:
    operands: tuple[Property, ...]


@dataclass(frozen=True, slots=True)
class DisjointProperties:
    operands: tuple[Property, ...]


@dataclass(frozen=True, slots=True)
class InverseProperties:
    first: Role
    second: Role


@dataclass(frozen=True, slots=True)
class Domain:
    property: Property
    domain: Expression


@dataclass(frozen=True, slots=True)
class Range:
    property: Property
    range: Expression


@dataclass(frozen=True, slots=True)
class Characteristic:
    property: Property
    trait: Trait


@dataclass(frozen=True, slots=True)
class DatatypeDefinition:
    datatype: Datatype
    range: Expression


@dataclass(frozen=True, slots=True)
class HasKey:
    subject: Expression
    properties: tuple[Property, ...]


@dataclass(frozen=True, slots=True)
class ClassAssertion:
    individual: Individual
    type: Expression


@dataclass(frozen=True, slots=True)
class PropertyAssertion:
    subject: Individual
    property: Property
    value: Individual | Literal
    negative: bool = False

    def __hash__(self) -> int:
        """By strings alone, which saves three calls for each fact of large data."""
        name, value = self.property, self.value
        iri = name.property.iri if isinstance(name, Inverse) else name.iri
        held = value.lexical if isinstance(value, Literal) else value.iri
        return hash((self.subject.iri, iri, held))


@dataclass(frozen=True, slots=True)
class SameIndividual(Listing):
    operands: tuple[Individual, ...]
    __hash__ = Listing.__hash__


@dataclass(frozen=True, slots=True)
class DifferentIndividuals(Listing):
    operands: tuple[Individual, ...]
    __hash__ = Listing.__hash__


PropertyAxiom: TypeAlias = (
    SubPropertyOf
    | SubPropertyChain
    | EquivalentProperties
    | DisjointProperties
    | InverseProperties
    | Domain
    | Range
    | Characteristic
)
Axiom: TypeAlias = (
    SubClassOf
    | EquivalentClasses
    | DisjointClasses
    | DisjointUnion
    | PropertyAxiom
    | DatatypeDefinition
    | HasKey
    | ClassAssertion
    | PropertyAssertion
    | SameIndividual
    | DifferentIndividuals
    | Rule
)
