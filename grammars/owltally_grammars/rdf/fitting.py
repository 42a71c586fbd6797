"""The kinds of name that fit after each predicate of OWL, for completion."""

from __future__ import annotations

from owltally_reasoner import owl
from owltally_reasoner.owl import OWL, RDFS

from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.text.assistance import Kinds

CLASSES: Kinds = (owl.Class,)
LOGICAL: Kinds = (owl.ObjectProperty, owl.DataProperty)
PROPERTIES: Kinds = (*LOGICAL, owl.AnnotationProperty)
ANY: Kinds = (owl.Class, *PROPERTIES, owl.Individual, owl.Datatype)


def in_owl(names: str) -> list[str]:
    return [OWL + name for name in names.split()]


OBJECTS: dict[str, Kinds] = {
    **dict.fromkeys((v.TYPE, v.SUBCLASS_OF, RDFS + "domain"), CLASSES),
    **dict.fromkeys(in_owl("disjointWith disjointUnionOf complementOf onClass"), CLASSES),
    **dict.fromkeys(in_owl("equivalentClass unionOf intersectionOf"), (owl.Class, owl.Datatype)),
    **dict.fromkeys(in_owl("onDatatype onDataRange datatypeComplementOf"), (owl.Datatype,)),
    **dict.fromkeys(in_owl("onProperty hasKey assertionProperty"), LOGICAL),
    **dict.fromkeys(in_owl("inverseOf propertyChainAxiom"), (owl.ObjectProperty,)),
    **dict.fromkeys(in_owl("sameAs differentFrom oneOf distinctMembers"), (owl.Individual,)),
    **dict.fromkeys(in_owl("sourceIndividual targetIndividual"), (owl.Individual,)),
    **dict.fromkeys((*v.CARDINALITIES, *v.QUALIFIED_CARDINALITIES, *v.FACETS), ()),
    **dict.fromkeys((OWL + "hasSelf", OWL + "deprecated", RDFS + "label", RDFS + "comment"), ()),
}
