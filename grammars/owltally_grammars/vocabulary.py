"""The prefixes and names that need no declaration."""

from __future__ import annotations

from functools import lru_cache

from owltally_reasoner.owl import (
    OWL,
    RDF,
    RDFS,
    XSD,
    AnnotationProperty,
    Class,
    DataProperty,
    Datatype,
    Entity,
    Individual,
    Literal,
    ObjectProperty,
)

STANDARD_PREFIXES = {
    "owl": OWL,
    "rdf": RDF,
    "rdfs": RDFS,
    "xsd": XSD,
    "xml": "http://www.w3.org/XML/1998/namespace",
}
WELL_KNOWN_PREFIXES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "dct": "http://purl.org/dc/terms/",
    "dcterms": "http://purl.org/dc/terms/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "obo": "http://purl.obolibrary.org/obo/",
    "oboInOwl": "http://www.geneontology.org/formats/oboInOwl#",
    "prov": "http://www.w3.org/ns/prov#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "swrl": "http://www.w3.org/2003/11/swrl#",
    "swrlb": "http://www.w3.org/2003/11/swrlb#",
}
# The namespace of simple names in a file that has neither a default prefix nor an ontology IRI.
UNNAMED = "urn:unnamed:ontology#"
LABEL = RDFS + "label"
DEFINITION = WELL_KNOWN_PREFIXES["obo"] + "IAO_0000115"
DEPRECATED = OWL + "deprecated"
REPLACED_BY = WELL_KNOWN_PREFIXES["obo"] + "IAO_0100001"
TRUE = Literal("true", XSD + "boolean")
_RESERVED = tuple(STANDARD_PREFIXES.values())
NOUNS: dict[type[Entity], str] = {
    Class: "a class",
    ObjectProperty: "an object property",
    DataProperty: "a data property",
    AnnotationProperty: "an annotation property",
    Datatype: "a datatype",
    Individual: "an individual",
}

_BUILT_IN: tuple[tuple[type[Entity], str, str], ...] = (
    (Class, OWL, "Thing Nothing"),
    (ObjectProperty, OWL, "topObjectProperty bottomObjectProperty"),
    (DataProperty, OWL, "topDataProperty bottomDataProperty"),
    (AnnotationProperty, RDFS, "label comment seeAlso isDefinedBy"),
    (
        AnnotationProperty,
        OWL,
        "deprecated versionInfo priorVersion backwardCompatibleWith incompatibleWith",
    ),
    (Datatype, OWL, "real rational"),
    (Datatype, RDF, "PlainLiteral XMLLiteral langString"),
    (Datatype, RDFS, "Literal"),
    (
        Datatype,
        XSD,
        "decimal integer nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger "
        "long int short byte unsignedLong unsignedInt unsignedShort unsignedByte double float "
        "string normalizedString token language Name NCName NMTOKEN boolean hexBinary "
        "base64Binary anyURI dateTime dateTimeStamp",
    ),
)
# By local name; no two share one.
BUILT_IN: dict[str, Entity] = {
    name: kind(namespace + name) for kind, namespace, names in _BUILT_IN for name in names.split()
}


def is_built_in(iri: str) -> bool:
    return iri.startswith(_RESERVED)


@lru_cache(maxsize=1 << 17)  # completion asks for that of every entity
def local_name(iri: str) -> str:
    """What follows the last `#`, `/` or `:`; the whole IRI if nothing does."""
    return iri[max(iri.rfind("#"), iri.rfind("/"), iri.rfind(":")) + 1 :] or iri
