"""The axiom that a main triple states, after table 16 of "OWL 2 Mapping to RDF Graphs"."""

from __future__ import annotations

from collections.abc import Sequence

from owltally_reasoner import owl
from owltally_reasoner.owl import OWL

from owltally_grammars.document import Effect
from owltally_grammars.rdf import kinds as k
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.expressions import Expressions
from owltally_grammars.rdf.graph import WHOLE, Fault, Site, Triple, Unmapped, unmapped
from owltally_grammars.rdf.rules import rule_of
from owltally_grammars.rdf.triples import OBJECT, PREDICATE, SUBJECT, Term
from owltally_grammars.rdf.vocabulary import short


def stated_by(triple: Triple, terms: Expressions) -> owl.Axiom | None:
    """None if it is an axiom about annotation properties, or a group of fewer than two."""
    predicate = triple.predicate
    if predicate == v.TYPE:
        return _typing(triple, terms)
    if predicate == v.SUBCLASS_OF:
        return _inclusion(triple, terms)
    if predicate in v.DEFINERS:
        return _definition(triple, terms)
    if predicate in v.AXIOM_PREDICATES:
        return _relation(triple, terms)
    property = terms.property(triple, PREDICATE, type(triple.object) is not str)
    individual = terms.individual(triple, SUBJECT)
    return owl.PropertyAssertion(individual, property, terms.value(triple, property))


def _typing(triple: Triple, terms: Expressions) -> owl.Axiom | None:
    type = triple.object
    if type in v.TRAITS:
        trait = v.TRAITS[str(type)]
        read = terms.property if trait is owl.Trait.FUNCTIONAL else terms.role
        return owl.Characteristic(read(triple, SUBJECT), trait)
    if type not in v.AXIOM_NODES:
        return owl.ClassAssertion(terms.individual(triple, SUBJECT), terms.expression(triple))
    if type in v.GROUPS:
        return _group(triple.subject, type, terms)
    if type == v.RULE:
        return rule_of(triple.subject, terms)
    return _negative_assertion(triple.subject, terms)


def _inclusion(triple: Triple, terms: Expressions) -> owl.Axiom:
    try:
        return owl.SubClassOf(terms.expression(triple, SUBJECT), terms.expression(triple))
    except Unmapped:
        is_class = terms.kinds.get(triple.subject, 0) & (k.CLASS | k.DATATYPE) == k.CLASS
        is_datatype = isinstance(triple.object, str) and terms.is_data(triple.object)
        if triple.object == owl.ANY_LITERAL.iri or (is_datatype and not is_class):
            message = (
                "OWL 2 DL has no subclasses of datatypes, so this triple is left out. A datatype "
                "is defined with owl:equivalentClass."
            )
            raise Unmapped(Fault(message, effect=Effect.NONE)) from None
        raise


def _definition(triple: Triple, terms: Expressions) -> owl.Axiom:
    """As in OWL 1, a name may be described as a blank node would be."""
    is_data = terms.is_data(triple.subject)
    definition = terms.noted(terms.definition(triple, is_data, Site(triple)), triple, WHOLE)
    if not is_data:
        return owl.EquivalentClasses((terms.named_class(triple, SUBJECT), definition))
    message = (
        f"{short(triple.predicate)} stands directly on a named datatype. It is read as its "
        "definition, but other tools need it on a blank node after owl:equivalentClass."
    )
    terms.graph.warn(message, Site(triple, PREDICATE), "nonstandard")
    return owl.DatatypeDefinition(terms.datatype(triple, SUBJECT), definition)


def _relation(triple: Triple, terms: Expressions) -> owl.Axiom | None:
    subject, predicate, value, _ = triple
    name, kinds, members = predicate.partition("#")[2], terms.kinds, terms.graph.take_list
    sides = Site(triple, SUBJECT), Site(triple, OBJECT)
    if name in ("subPropertyOf", "equivalentProperty"):
        bits = kinds.get(subject, 0), kinds.get(value, 0)
        idle = [slot for slot in (0, 1) if bits[slot] & k.PROPERTY == k.ANNOTATION]
        if name == "subPropertyOf" and all(each & k.ANNOTATION for each in bits):
            if idle or bits[0] & bits[1] & k.ANNOTATES:
                return None
        elif idle:
            named = short((subject, value)[idle[0]])
            message = f"{named} is an annotation property, so this triple has no logic."
            raise Unmapped(Fault(message, effect=Effect.NONE))
    if name in ("domain", "range") and kinds.get(subject, 0) & k.ANNOTATES:
        terms.graph.discard(value)
        return None
    match name:
        case "equivalentClass" if terms.is_data(subject) or (
            terms.is_data(value) and not kinds.get(subject, 0) & k.CLASS
        ):
            named_type = terms.datatype(triple, SUBJECT)
            return owl.DatatypeDefinition(named_type, terms.expression(triple, OBJECT, True))
        case "equivalentClass" | "disjointWith":
            kind = owl.DisjointClasses if name == "disjointWith" else owl.EquivalentClasses
            return kind((terms.expression(triple, SUBJECT), terms.expression(triple)))
        case "disjointUnionOf":
            operands = tuple(map(terms.expression, members(triple))) or (owl.NOTHING,)
            return owl.DisjointUnion(terms.named_class(triple, SUBJECT), operands)
        case "hasKey":
            keys = tuple(map(terms.property, members(triple)))
            return owl.HasKey(terms.expression(triple, SUBJECT), keys)
        case "subPropertyOf":
            return owl.SubPropertyOf(*_properties(sides, terms))
        case "equivalentProperty":
            return owl.EquivalentProperties(_properties(sides, terms))
        case "propertyDisjointWith":
            return owl.DisjointProperties(_properties(sides, terms))
        case "propertyChainAxiom":
            chain = tuple(map(terms.role, members(triple)))
            if not chain:
                raise unmapped("A property chain cannot be empty.", triple)
            if len(chain) == 1:
                return owl.SubPropertyOf(chain[0], terms.role(triple, SUBJECT))
            return owl.SubPropertyChain(chain, terms.role(triple, SUBJECT))
        case "inverseOf":
            return owl.InverseProperties(terms.role(triple, SUBJECT), terms.role(triple))
        case "domain":
            return owl.Domain(terms.property(triple, SUBJECT), terms.expression(triple))
        case "range":
            property = terms.property(triple, SUBJECT, terms.is_data(value))
            is_data = isinstance(property, owl.DataProperty)
            return owl.Range(property, terms.expression(triple, OBJECT, is_data))
    make = owl.SameIndividual if name == "sameAs" else owl.DifferentIndividuals
    return make((terms.individual(triple, SUBJECT), terms.individual(triple)))


def _properties(sites: Sequence[Site], terms: Expressions) -> tuple[owl.Property, ...]:
    is_data = all(terms.kinds.get(triple[slot], 0) & k.DATA for triple, slot in sites)
    properties = tuple(terms.property(*site, is_data) for site in sites)
    data = [each for each in properties if isinstance(each, owl.DataProperty)]
    if 0 < len(data) < len(properties):
        message = (
            f"{short(data[0].iri)} is a data property, and cannot be related to an object property."
        )
        raise unmapped(message, *sites[properties.index(data[0])])
    return properties


def _group(node: str, type: Term, terms: Expressions) -> owl.Axiom | None:
    graph = terms.graph
    is_old = OWL + "distinctMembers" in graph.about(node)
    predicate = OWL + ("distinctMembers" if is_old else "members")
    members = graph.take_list(graph.take(node, predicate, f"An {short(type)}", None))
    axiom: owl.Axiom
    if type == OWL + "AllDifferent":
        axiom = owl.DifferentIndividuals(tuple(map(terms.individual, members)))
    elif type == OWL + "AllDisjointClasses":
        axiom = owl.DisjointClasses(tuple(map(terms.expression, members)))
    else:
        axiom = owl.DisjointProperties(_properties([Site(each, OBJECT) for each in members], terms))
    return axiom if len(members) > 1 else None


def _negative_assertion(node: str, terms: Expressions) -> owl.Axiom:
    is_data = OWL + "targetValue" in terms.graph.about(node)
    target = "targetValue" if is_data else "targetIndividual"
    subject, asserted, value = (
        terms.graph.take(node, OWL + name, "An owl:NegativePropertyAssertion", None)
        for name in ("sourceIndividual", "assertionProperty", target)
    )
    property = terms.property(asserted, OBJECT, is_data)
    individual = terms.individual(subject)
    return owl.PropertyAssertion(individual, property, terms.value(value, property), True)
