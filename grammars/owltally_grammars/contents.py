"""All that a file says, apart from its syntax: what is needed to write it in another one.

A check needs little of this, so it is read from the text only on request.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from owltally_reasoner.owl import Axiom, Entity, Literal

from owltally_grammars.document import Annotation


class Remark(NamedTuple):
    """An annotation of the ontology, of an axiom or of a remark. A `str` value is an IRI, or an
    anonymous individual such as `_:b1`."""

    property: str
    value: Literal | str
    remarks: tuple[Remark, ...] = ()


@dataclass(frozen=True, slots=True)
class Declaration:
    entity: Entity


@dataclass(frozen=True, slots=True)
class AnnotationAxiom:
    """What an annotation property is below, or has as its domain or range."""

    property: str
    relation: str  # the IRI of rdfs:subPropertyOf, rdfs:domain or rdfs:range
    target: str


Said: TypeAlias = Axiom | Declaration | Annotation | AnnotationAxiom


class Item(NamedTuple):
    said: Said
    remarks: tuple[Remark, ...] = ()


@dataclass(frozen=True, slots=True)
class Contents:
    items: Sequence[Item] = ()  # in the order of the text
    ontology_iri: str | None = None
    version_iri: str | None = None
    imports: Sequence[str] = ()
    remarks: Sequence[Remark] = ()  # on the ontology
    prefixes: Mapping[str, str] = field(default_factory=dict)
