"""The words of the Manchester syntax, and which sections belong in which frame."""

from __future__ import annotations

from owltally_reasoner.owl import (
    RDF,
    RDFS,
    XSD,
    AnnotationProperty,
    Class,
    DataProperty,
    Datatype,
    DifferentAtom,
    Entity,
    Individual,
    ObjectProperty,
    SameAtom,
    Trait,
)

ENTITY_FRAMES: dict[str, type[Entity]] = {
    "Class:": Class,
    "ObjectProperty:": ObjectProperty,
    "DataProperty:": DataProperty,
    "AnnotationProperty:": AnnotationProperty,
    "Datatype:": Datatype,
    "Individual:": Individual,
}
FRAME_OF = {kind: keyword for keyword, kind in ENTITY_FRAMES.items()}
HEADER_FRAMES = ("Prefix:", "Ontology:", "Import:")
MISC_FRAMES = (
    "EquivalentClasses:",
    "DisjointClasses:",
    "EquivalentProperties:",
    "DisjointProperties:",
    "SameIndividual:",
    "DifferentIndividuals:",
)
AXIOM_FRAMES = (*MISC_FRAMES, "Rule:")  # each is one whole axiom
FRAMES = (*HEADER_FRAMES, *ENTITY_FRAMES, *AXIOM_FRAMES, "ValuePartition:")

_PROPERTY = ("Domain:", "Range:", "SubPropertyOf:", "SuperPropertyOf:")
_LOGICAL_PROPERTY = (*_PROPERTY, "Characteristics:", "EquivalentTo:", "DisjointWith:")
_OWN_SECTIONS = {
    "Class:": (
        "SubClassOf:",
        "EquivalentTo:",
        "DisjointWith:",
        "DisjointUnionOf:",
        "HasKey:",
        "SuperClassOf:",
        "Individuals:",
    ),
    "ObjectProperty:": (*_LOGICAL_PROPERTY, "InverseOf:", "SubPropertyChain:"),
    "DataProperty:": _LOGICAL_PROPERTY,
    "AnnotationProperty:": _PROPERTY,
    "Datatype:": ("EquivalentTo:",),
    "Individual:": ("Types:", "Facts:", "SameAs:", "DifferentFrom:"),
}
# Outside an entity's frame, `Annotations:` is about the ontology.
SECTIONS_OF = {frame: (*_OWN_SECTIONS.get(frame, ()), "Annotations:") for frame in FRAMES}
SECTIONS = tuple(dict.fromkeys(name for names in SECTIONS_OF.values() for name in names))
# OWL API reads these, but they are not in the standard: they are never suggested.
NONSTANDARD = ("SuperClassOf:", "SuperPropertyOf:", "Individuals:", "ValuePartition:")

RESTRICTIONS = ("some", "only", "value", "min", "max", "exactly", "Self")
OPERATORS = (*RESTRICTIONS, "and", "or", "not", "that", "inverse", "onlysome", "o")
CHARACTERISTICS = tuple(trait.value for trait in Trait)
FACETS = {
    "length": XSD + "length",
    "minLength": XSD + "minLength",
    "maxLength": XSD + "maxLength",
    "pattern": XSD + "pattern",
    "langRange": RDF + "langRange",
    "<=": XSD + "maxInclusive",
    "<": XSD + "maxExclusive",
    ">=": XSD + "minInclusive",
    ">": XSD + "minExclusive",
    "langPattern": RDF + "langRange",
    "totalDigits": XSD + "totalDigits",
    "fractionDigits": XSD + "fractionDigits",
}
WORDS = (*OPERATORS, *CHARACTERISTICS, *filter(str.isalpha, FACETS))

# By the section of an annotation property's frame.
ANNOTATION_RELATIONS = {
    f"{name.lower()}:": RDFS + name for name in ("subPropertyOf", "domain", "range")
}

# Rules. OWL API has this namespace for a variable that is written as `?x`.
VARIABLES = "urn:swrl:var#"
COMPARISON_ATOMS: dict[str, type[SameAtom | DifferentAtom]] = {
    **dict.fromkeys(("SameAs", "sameAs", "owl:sameAs"), SameAtom),
    **dict.fromkeys(("DifferentFrom", "differentFrom", "owl:differentFrom"), DifferentAtom),
}
_BUILT_INS = (
    "equal notEqual lessThan lessThanOrEqual greaterThan greaterThanOrEqual add subtract multiply "
    "divide integerDivide mod pow unaryPlus unaryMinus abs ceiling floor round roundHalfToEven sin "
    "cos tan booleanNot stringEqualIgnoreCase stringConcat substring stringLength normalizeSpace "
    "upperCase lowerCase translate contains containsIgnoreCase startsWith endsWith substringBefore "
    "substringAfter matches replace tokenize yearMonthDuration dayTimeDuration dateTime date time "
    "subtractDates subtractTimes resolveURI anyURI addYearMonthDurations addDayTimeDurations "
    "subtractYearMonthDurations subtractDayTimeDurations addDayTimeDurationToDateTime"
)
BUILT_INS = frozenset(_BUILT_INS.split())

# From a token's kind, which is in lower case, to the usual spelling.
SPELLING = {word.lower(): word for word in (*FRAMES, *SECTIONS, *WORDS)}
FRAME_KINDS = frozenset(map(str.lower, FRAMES))
SECTION_KINDS = frozenset(map(str.lower, SECTIONS))
WORD_KINDS = frozenset(map(str.lower, WORDS))
# These are names only where a frame declares them. `value`, `o` and `Some` are names at once.
RESERVED = frozenset(("some", "only", "min", "max", "exactly", "and", "or", "not", "that"))
# A section of these states one axiom for each item.
ITEM_SECTIONS = SECTION_KINDS - {"disjointunionof:", "haskey:"}

FACET_KINDS = {name.lower(): iri for name, iri in FACETS.items()}
