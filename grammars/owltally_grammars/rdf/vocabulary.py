"""The IRIs that the mapping from RDF to OWL 2 gives a meaning."""

from __future__ import annotations

import re
from collections.abc import Callable

from owltally_reasoner import owl
from owltally_reasoner.owl import OWL, RDF, RDFS, XSD
from owltally_reasoner.owl.swrl import SWRL

from owltally_grammars.text.hints import quoted
from owltally_grammars.vocabulary import STANDARD_PREFIXES, WELL_KNOWN_PREFIXES, local_name


def _in(namespace: str, names: str) -> frozenset[str]:
    return frozenset(namespace + name for name in names.split())


SHACL = "http://www.w3.org/ns/shacl#"
RESERVED = (OWL, RDF, RDFS, XSD, SWRL)
TYPE, FIRST, REST, NIL = RDF + "type", RDF + "first", RDF + "rest", RDF + "nil"
ON_PROPERTY, INVERSE_OF = OWL + "onProperty", OWL + "inverseOf"
ONTOLOGY, IMPORTS, VERSION_IRI = OWL + "Ontology", OWL + "imports", OWL + "versionIRI"
SUBCLASS_OF, RESOURCE = RDFS + "subClassOf", RDFS + "Resource"

DECLARATIONS: dict[str, Callable[[str], owl.Entity]] = {
    OWL + "Class": owl.Class,
    RDFS + "Class": owl.Class,
    OWL + "DeprecatedClass": owl.Class,
    OWL + "Restriction": owl.Class,
    RDFS + "Datatype": owl.Datatype,
    OWL + "DataRange": owl.Datatype,
    OWL + "ObjectProperty": owl.ObjectProperty,
    OWL + "DatatypeProperty": owl.DataProperty,
    OWL + "AnnotationProperty": owl.AnnotationProperty,
    OWL + "OntologyProperty": owl.AnnotationProperty,
    OWL + "NamedIndividual": owl.Individual,
}
TRAITS = {f"{OWL}{trait.value}Property": trait for trait in owl.Trait}
GROUPS = _in(OWL, "AllDifferent AllDisjointClasses AllDisjointProperties")
NEGATIVE_ASSERTION = OWL + "NegativePropertyAssertion"
REIFICATIONS = _in(OWL, "Axiom Annotation")
RULE, VARIABLE = SWRL + "Imp", SWRL + "Variable"
ATOMS = _in(
    SWRL,
    "ClassAtom DataRangeAtom IndividualPropertyAtom DatavaluedPropertyAtom SameIndividualAtom "
    "DifferentIndividualsAtom BuiltinAtom",
)
# A node of one of these types is an axiom, or stands for one. Its further values annotate that.
AXIOM_NODES = GROUPS | REIFICATIONS | {NEGATIVE_ASSERTION, RULE}
# Types that say nothing beyond what the other triples of their subject say.
SILENT_TYPES = (
    ATOMS
    | _in(RDF, "Property List")
    | _in(SWRL, "Variable Builtin AtomList Atom")
    | {OWL + "DeprecatedProperty", RESOURCE}
)
TYPES = frozenset((*DECLARATIONS, *TRAITS, *AXIOM_NODES, *SILENT_TYPES)) | _in(
    OWL, "Ontology Thing Nothing"
)

QUANTIFIERS: dict[str, type[owl.Some | owl.Only]] = {
    OWL + "someValuesFrom": owl.Some,
    OWL + "allValuesFrom": owl.Only,
}
CARDINALITIES: dict[str, type[owl.Cardinality]] = {
    OWL + "minCardinality": owl.Min,
    OWL + "maxCardinality": owl.Max,
    OWL + "cardinality": owl.Exactly,
}
QUALIFIED_CARDINALITIES: dict[str, type[owl.Cardinality]] = {
    OWL + "minQualifiedCardinality": owl.Min,
    OWL + "maxQualifiedCardinality": owl.Max,
    OWL + "qualifiedCardinality": owl.Exactly,
}
QUALIFIERS = (OWL + "onClass", OWL + "onDataRange")
CONSTRAINTS = frozenset((*QUANTIFIERS, *CARDINALITIES, *QUALIFIED_CARDINALITIES)) | _in(
    OWL, "hasValue hasSelf"
)
# Each of these makes its subject an expression.
DEFINERS = CONSTRAINTS | _in(
    OWL, "intersectionOf unionOf complementOf oneOf datatypeComplementOf onDatatype"
)
FACETS = _in(
    XSD,
    "length minLength maxLength pattern minInclusive minExclusive maxInclusive maxExclusive "
    "totalDigits fractionDigits",
) | {RDF + "langRange"}
REIFIED = (OWL + "annotatedSource", OWL + "annotatedProperty", OWL + "annotatedTarget")
# These only spell out a part of some axiom.
PARTS = (
    DEFINERS
    | FACETS
    | {FIRST, REST, ON_PROPERTY, *QUALIFIERS, *REIFIED}
    | _in(OWL, "onProperties withRestrictions members distinctMembers")
    | _in(OWL, "sourceIndividual assertionProperty targetIndividual targetValue")
    | _in(SWRL, "body head classPredicate propertyPredicate dataRange builtin")
    | _in(SWRL, "argument1 argument2 arguments")
)
# The value of each is a list.
LISTING = _in(
    OWL,
    "intersectionOf unionOf oneOf withRestrictions members distinctMembers disjointUnionOf hasKey "
    "propertyChainAxiom",
) | _in(SWRL, "body head arguments")
PROPERTY_LINKS = _in(OWL, "equivalentProperty propertyDisjointWith") | {RDFS + "subPropertyOf"}
AXIOM_PREDICATES = (
    PROPERTY_LINKS
    | _in(RDFS, "subClassOf domain range")
    | _in(OWL, "equivalentClass disjointWith disjointUnionOf hasKey inverseOf propertyChainAxiom")
    | _in(OWL, "sameAs differentFrom")
)
ANNOTATION_PROPERTIES = _in(RDFS, "label comment seeAlso isDefinedBy") | _in(
    OWL, "deprecated versionInfo priorVersion backwardCompatibleWith incompatibleWith"
)
OTHER_VERSIONS = _in(OWL, "priorVersion backwardCompatibleWith incompatibleWith")
PREDICATES = PARTS | AXIOM_PREDICATES | ANNOTATION_PROPERTIES | {TYPE, IMPORTS, VERSION_IRI}
# RDF's containers and reification, which have no meaning in OWL 2.
PLAIN_RDF = re.compile(
    rf"{RDF}(?:_\d+|value|subject|predicate|object|Bag|Seq|Alt|Statement)"
    rf"|{RDFS}(?:member|Literal|Container|ContainerMembershipProperty)"
)
DATATYPES = _in(RDF, "HTML JSON")  # beside those of OWL 2
# Their properties are so often used without a declaration that a warning would only be noise.
METADATA_NAMESPACES = (
    *(WELL_KNOWN_PREFIXES[prefix] for prefix in ("dc", "dcterms", "oboInOwl", "skos")),
    "http://purl.org/vocab/vann/",
    "http://creativecommons.org/ns#",
    "http://www.w3.org/2003/06/sw-vocab-status/ns#",
    "http://swrl.stanford.edu/ontologies/3.3/swrla.owl#",
)
_PREFIXES = STANDARD_PREFIXES | {"swrl": SWRL}


def short(term: str | owl.Literal) -> str:
    """How a message names a term."""
    if not isinstance(term, str):
        return f"the literal {quoted(term.lexical)}"
    if term.startswith("_:"):
        return "a blank node"
    for prefix, namespace in _PREFIXES.items():
        if term.startswith(namespace):
            return f"{prefix}:{quoted(term[len(namespace) :])[1:-1]}"
    return quoted(local_name(term))
