"""What each IRI is, as a set of bits: by the declarations of the file and its imports."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.owl import OWL, XSD

from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.graph import Graph
from owltally_grammars.rdf.triples import Term, is_blank
from owltally_grammars.text import limits
from owltally_grammars.vocabulary import BUILT_IN

Kinds: TypeAlias = Mapping[Any, int]

CLASS, DATATYPE, INDIVIDUAL, OBJECT, DATA, ANNOTATION = 1, 2, 4, 8, 16, 32
PROPERTY = OBJECT | DATA | ANNOTATION
IMPLIED = 1 << 6  # has a characteristic that only object properties have (the mapping's table 6)
ONTOLOGY = 1 << 7
VARIABLE = 1 << 8
STRUCTURE = 1 << 9  # is spelt out as a blank node would be: a list, a restriction, an owl:Axiom
ANNOTATES = 1 << 10  # its triples in this file are annotations
LOOSE = 1 << 11  # neither the file nor its imports declare its kind of property
GUESSED = 1 << 12  # and no other file does

BITS: dict[Any, int] = {
    owl.Class: CLASS,
    owl.Datatype: DATATYPE,
    owl.ObjectProperty: OBJECT,
    owl.DataProperty: DATA,
    owl.AnnotationProperty: ANNOTATION,
    owl.Individual: INDIVIDUAL,
}
_BY_TYPE: dict[Term, int] = {
    **{type: BITS[kind] for type, kind in v.DECLARATIONS.items()},
    **{type: IMPLIED for type, trait in v.TRAITS.items() if trait is not owl.Trait.FUNCTIONAL},
    **dict.fromkeys(v.AXIOM_NODES | v.ATOMS, STRUCTURE),
    v.ONTOLOGY: ONTOLOGY,
    v.VARIABLE: VARIABLE,
}
_BY_PREDICATE = {
    **dict.fromkeys(v.PARTS - v.DEFINERS | v.CONSTRAINTS, STRUCTURE),
    OWL + "onDatatype": STRUCTURE | DATATYPE,
    OWL + "datatypeComplementOf": DATATYPE,
}
_DATA_LISTS = (OWL + "oneOf", OWL + "unionOf", OWL + "intersectionOf")


def bits_of(entities: Iterable[owl.Entity]) -> dict[str, int]:
    """With the built-in names."""
    found: dict[str, int] = {}
    for entity in (*BUILT_IN.values(), *map(owl.Datatype, v.DATATYPES), *entities):
        found[entity.iri] = found.get(entity.iri, 0) | BITS[type(entity)]
    return found


def entity_of(iri: str, bits: int) -> owl.Entity | None:
    """For a name whose place does not tell its kind."""
    if bits & ANNOTATES:
        return owl.AnnotationProperty(iri)
    return next((kind(iri) for kind, bit in BITS.items() if bits & bit), None)


def declarations(terms: Iterable[Any]) -> Iterator[tuple[str, int]]:
    each = iter(terms)
    for subject, predicate, value in zip(each, each, each, strict=True):
        bits = _BY_TYPE.get(value) if predicate == v.TYPE else _BY_PREDICATE.get(predicate)
        if bits and subject[:2] != "_:":
            yield subject, bits


def combined(own: int, imported: int) -> int:
    """From what the file says and what its imports say."""
    if own & IMPLIED and not (own | imported) & DATA:
        own |= OBJECT
    bits = own | imported
    # As in OWL API, a file's own word that a property annotates holds for its own triples.
    if (own & PROPERTY or bits & PROPERTY) == ANNOTATION:
        bits |= ANNOTATES
    return bits


def is_data(term: Term | None, graph: Graph, kinds: Kinds) -> bool:
    """Whether a value or a filler is about data."""
    for _ in range(limits.MAX_NESTING):
        if not isinstance(term, str):
            return term is not None
        if not is_blank(term):
            return bool(kinds.get(term, 0) & DATATYPE) or term.startswith(XSD)
        about = graph.about(term)
        if OWL + "onDatatype" in about or OWL + "datatypeComplementOf" in about:
            return True
        if any(_BY_TYPE.get(each.object) == DATATYPE for each in about.get(v.TYPE, ())):
            return True
        listing = next(filter(None, map(about.get, _DATA_LISTS)), None)
        term = graph.peek(listing[0].object, v.FIRST) if listing else None
    return False


def is_fact(subject: str, predicate: str, value: Term, kinds: Kinds) -> bool:
    """Whether a triple with no reserved predicate asserts something, or else annotates."""
    bits = kinds.get(predicate, 0)
    if bits & ANNOTATES or not bits & PROPERTY:
        return False
    fits = bits & (OBJECT if type(value) is str else DATA)
    if kinds.get(subject, 0) & (ONTOLOGY | INDIVIDUAL) == ONTOLOGY:
        # A header often names its creator in a way that the property's vocabulary does not allow.
        return bool(fits) and not bits & (GUESSED | ANNOTATION)
    return bool(fits) or not bits & ANNOTATION
