"""Names that are used as what they cannot be."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_reasoner import owl
from owltally_reasoner.owl import Class, DataProperty, Datatype, Individual, ObjectProperty
from owltally_reasoner.profile.survey import Survey
from owltally_reasoner.profile.violations import Named, Violation, place_of

_RESERVED = (owl.OWL, owl.RDF, owl.RDFS, owl.XSD)
_KINDS: dict[type, str] = {
    Class: "class",
    ObjectProperty: "object property",
    DataProperty: "data property",
    Individual: "individual",
}


def misplaced_parts(survey: Survey) -> Iterator[Violation]:
    for axiom, part in survey.misplaced:
        wording: tuple[str | Named, ...]
        if isinstance(part, DataProperty):
            wording = (part, " is a data property, and only an object property can stand here")
        elif isinstance(part, Datatype | owl.Literal | owl.Restricted):
            wording = ("data values stand where a class or an individual belongs",)
        else:
            wording = ("a class or an individual stands where data values belong",)
        yield Violation("mixed-kinds", "invalid", (place_of(axiom, part),), wording)
    top = owl.TOP_DATA_PROPERTY
    for axiom in survey.top_data:
        if not (isinstance(axiom, owl.SubPropertyOf) and axiom.sup == top):
            wording = ("OWL 2 DL allows ", top, " only as a super-property")
            yield Violation("top-data-property", "invalid", (place_of(axiom, top),), wording)


def name_warnings(survey: Survey) -> Iterator[Violation]:
    wording: tuple[str | Named, ...]
    for kind, words in _KINDS.items():
        for iri, axiom in survey.names[kind].items():
            if iri.startswith(_RESERVED) and (entity := kind(iri)) not in owl.TOPS_AND_BOTTOMS:
                wording = (entity, f" is a reserved name; here it is read as an ordinary {words}")
                yield Violation("reserved-name", "none", (place_of(axiom, entity),), wording)

    datatypes = {term.iri: axiom for axiom, term in survey.data if isinstance(term, Datatype)}
    for kind, other, others, words in (
        (Class, Datatype, datatypes, "a class and a datatype"),
        (ObjectProperty, DataProperty, survey.names[DataProperty], "an object and a data property"),
    ):
        for iri, axiom in others.items():
            if iri in survey.names[kind] and not iri.startswith(_RESERVED):
                places = place_of(survey.names[kind][iri], kind(iri)), place_of(axiom, other(iri))
                wording = (kind(iri), f" is both {words}; the two are read as unrelated")
                yield Violation("illegal-punning", "none", places, wording)

    seen = set()
    for axiom, individual in survey.anonymous:
        if individual not in seen:
            seen.add(individual)
            wording = ("OWL 2 DL allows no anonymous individual here; it is checked all the same",)
            yield Violation("anonymous-individual", "none", (place_of(axiom, individual),), wording)
