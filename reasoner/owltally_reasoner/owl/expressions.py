"""Entities, literals, class expressions and data ranges.

One set of constructors serves objects and data: the property of a restriction says whether its
filler is a class expression or a data range. Operands keep the order in which they were written.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar, TypeAlias

OWL = "http://www.w3.org/2002/07/owl#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"


class Listing:
    """A term with a list. It keeps its hash: a long one is cited once for each of its members."""

    __slots__ = ("_hash",)
    __match_args__: ClassVar[tuple[str, ...]]
    _hash: int

    def __hash__(self) -> int:
        if not hasattr(self, "_hash"):
            values = tuple([getattr(self, name) for name in self.__match_args__])
            object.__setattr__(self, "_hash", hash(values))
        return self._hash


@dataclass(frozen=True, slots=True)
class Class:
    iri: str


@dataclass(frozen=True, slots=True)
class Datatype:
    iri: str


@dataclass(frozen=True, slots=True)
class ObjectProperty:
    iri: str


@dataclass(frozen=True, slots=True)
class DataProperty:
    iri: str


@dataclass(frozen=True, slots=True)
class AnnotationProperty:
    iri: str


@dataclass(frozen=True, slots=True)
class Individual:
    """A named individual, or an anonymous one when `iri` is a node id such as `_:b1`."""

    iri: str

    @property
    def is_anonymous(self) -> bool:
        return self.iri.startswith("_:")


@dataclass(frozen=True, slots=True)
class Literal:
    """A data value as written. One with a language tag has the datatype rdf:PlainLiteral."""

    lexical: str
    datatype: str = XSD + "string"
    language: str = ""


@dataclass(frozen=True, slots=True)
class Inverse:
    property: ObjectProperty


@dataclass(frozen=True, slots=True)
class And(Listing):
    operands: tuple[Expression, ...]
    __hash__ = Listing.__hash__


@dataclass(frozen=True, slots=True)
class Or(Listing):
    operands: tuple[Expression, ...]
    __hash__ = Listing.__hash__


@dataclass(frozen=True, slots=True)
class Not:
    operand: Expression


@dataclass(frozen=True, slots=True)
class OneOf(Listing):
    members: tuple[Individual | Literal, ...]
    __hash__ = Listing.__hash__


@dataclass(frozen=True, slots=True)
class Some:
    property: Property
    filler: Expression


@dataclass(frozen=True, slots=True)
class Only:
    property: Property
    filler: Expression


@dataclass(frozen=True, slots=True)
class Value:
    property: Property
    value: Individual | Literal


@dataclass(frozen=True, slots=True)
class HasSelf:
    property: Role


@dataclass(frozen=True, slots=True)
class Min:
    """As in `Max` and `Exactly`, a filler that was left out is `THING` or `ANY_LITERAL`."""

    count: int
    property: Property
    filler: Expression


@dataclass(frozen=True, slots=True)
class Max:
    count: int
    property: Property
    filler: Expression


@dataclass(frozen=True, slots=True)
class Exactly:
    count: int
    property: Property
    filler: Expression


@dataclass(frozen=True, slots=True)
class Facet:
    """`iri` is the facet's full IRI, such as that of xsd:minInclusive."""

    iri: str
    value: Literal


@dataclass(frozen=True, slots=True)
class Restricted:
    """A datatype narrowed by facets."""

    datatype: Datatype
    facets: tuple[Facet, ...]


Entity: TypeAlias = (
    Class | Datatype | ObjectProperty | DataProperty | AnnotationProperty | Individual
)
Role: TypeAlias = ObjectProperty | Inverse
Property: TypeAlias = ObjectProperty | Inverse | DataProperty
Cardinality: TypeAlias = Min | Max | Exactly
Expression: TypeAlias = (
    Class
    | Datatype
    | And
    | Or
    | Not
    | OneOf
    | Some
    | Only
    | Value
    | HasSelf
    | Min
    | Max
    | Exactly
    | Restricted
)

THING = Class(OWL + "Thing")
NOTHING = Class(OWL + "Nothing")
ANY_LITERAL = Datatype(RDFS + "Literal")
TOP_OBJECT_PROPERTY = ObjectProperty(OWL + "topObjectProperty")
BOTTOM_OBJECT_PROPERTY = ObjectProperty(OWL + "bottomObjectProperty")
TOP_DATA_PROPERTY = DataProperty(OWL + "topDataProperty")
BOTTOM_DATA_PROPERTY = DataProperty(OWL + "bottomDataProperty")
TOPS_AND_BOTTOMS = (
    THING,
    NOTHING,
    TOP_OBJECT_PROPERTY,
    BOTTOM_OBJECT_PROPERTY,
    TOP_DATA_PROPERTY,
    BOTTOM_DATA_PROPERTY,
)


def inverse_of(role: Role) -> Role:
    return role.property if isinstance(role, Inverse) else Inverse(role)
