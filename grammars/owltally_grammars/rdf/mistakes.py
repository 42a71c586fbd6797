"""Says what is wrong with the triples that no axiom accounts for."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache

from owltally_reasoner.owl import OWL
from owltally_reasoner.owl.swrl import SWRL

from owltally_grammars.document import Effect
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.expressions import Expressions
from owltally_grammars.rdf.graph import Fault, Graph, Site, Triple, Unmapped
from owltally_grammars.rdf.triples import OBJECT, PREDICATE, SUBJECT, Term, is_blank
from owltally_grammars.rdf.vocabulary import short
from owltally_grammars.text.spelling import nearest
from owltally_grammars.vocabulary import local_name

_WITHOUT_LOGIC = {*v.ANNOTATION_PROPERTIES, *v.DECLARATIONS, *v.SILENT_TYPES, v.VERSION_IRI}
# What other syntaxes and early drafts call these.
_CONFUSED = {
    "DataProperty": OWL + "DatatypeProperty",
    "Individual": OWL + "NamedIndividual",
    "equivalentTo": OWL + "equivalentClass",
    "sameClassAs": OWL + "equivalentClass",
    "sameIndividualAs": OWL + "sameAs",
    "exactCardinality": OWL + "cardinality",
    "exactQualifiedCardinality": OWL + "qualifiedCardinality",
}
_OWNERS = {
    **dict.fromkeys(v.REIFIED, "owl:Axiom"),
    OWL + "members": "owl:AllDisjointClasses, owl:AllDisjointProperties or owl:AllDifferent",
    OWL + "distinctMembers": "owl:AllDifferent",
    OWL + "sourceIndividual": "owl:NegativePropertyAssertion",
    SWRL + "body": "swrl:Imp",
    SWRL + "head": "swrl:Imp",
}


@lru_cache(maxsize=1024)
def _meant(iri: str, slot: int) -> str:
    words = v.PREDICATES if slot == PREDICATE else v.TYPES
    by_name = {local_name(word): word for word in sorted(words, reverse=True)}
    by_name |= {name: word for name, word in _CONFUSED.items() if word in words}
    return by_name.get(nearest(local_name(iri), by_name) or "", "")


def unknown_word(triple: Triple, slot: int) -> Fault:
    """For a predicate or a type from the reserved vocabulary that OWL 2 does not have there."""
    iri, site = str(triple[slot]), Site(triple, slot)
    if v.PLAIN_RDF.fullmatch(iri):
        word = "rdf:_1, rdf:_2 …" if local_name(iri)[0] == "_" else short(iri)
        message = f"{word} has no meaning in OWL 2, so the triples with it are left out."
        return Fault(message, site, Effect.NONE, once=word)
    message = f"{short(iri)} is not a word of OWL 2 here, so this triple maps to no axiom."
    if meant := _meant(iri, slot):
        message += f" Did you mean {short(meant)}?"
    is_harmless = meant in _WITHOUT_LOGIC if meant else not isinstance(triple.object, str)
    return Fault(message, site, Effect.NONE if is_harmless else Effect.INVALID, meant=meant)


def has_misspelt_part(node: Term | None, graph: Graph) -> bool:
    """If so, that is the mistake to report, and not what the node therefore lacks."""
    return any(
        predicate.startswith(v.RESERVED)
        and predicate not in v.PREDICATES
        and _meant(predicate, PREDICATE) in v.PARTS
        for predicate in graph.about(node)
    )


def report_leftovers(terms: Expressions) -> None:
    """One fault for each outermost node whose description no axiom has used."""
    graph = terms.graph
    leftovers = [triple for triple in graph.triples if not graph.used[triple.number]]
    inner = {triple.object for triple in leftovers if is_blank(triple.object)}
    values = {triple.object for triple in graph.triples if is_blank(triple.object)}
    for triple in sorted(leftovers, key=lambda triple: triple.subject in inner):
        if graph.used[triple.number]:
            continue
        node, word = triple.subject, short(triple.predicate)
        is_scrap = node not in values and _is_only_expression(node, graph)
        if is_scrap or (_is_well_formed(triple, terms) and graph.used[triple.number]):
            message = "No axiom uses this expression or list, so it says nothing."
            graph.faults.append(Fault(message, Site(triple), Effect.NONE, is_idle=True))
        elif not _has_misspelt_type(node, graph):
            message = f"This {word} triple is no part of any axiom."
            if triple.predicate in _OWNERS:
                message = f"{word} needs a subject of type {_OWNERS[triple.predicate]}."
            graph.faults.append(Fault(message, Site(triple)))
        graph.used[triple.number] = True
        graph.discard(node, triple.object)


def _has_misspelt_type(node: str, graph: Graph) -> bool:
    unknown = [each for each in graph.types(node) - v.TYPES if isinstance(each, str)]
    return any(
        each.startswith(v.RESERVED) and _meant(each, OBJECT) in v.AXIOM_NODES for each in unknown
    )


def _is_only_expression(node: str, graph: Graph) -> bool:
    """Even a broken one: OWL API saves such scraps of what it could not read."""
    predicates = {*v.DEFINERS, *v.QUALIFIERS, v.ON_PROPERTY}
    return (
        is_blank(node)
        and graph.types(node) <= v.DECLARATIONS.keys()
        and graph.about(node).keys() & (v.PARTS | v.AXIOM_PREDICATES) <= predicates
    )


def _is_well_formed(triple: Triple, terms: Expressions) -> bool:
    about = terms.graph.about(triple.subject)
    with suppress(Unmapped):
        if v.FIRST in about:
            for member in terms.graph.take_list(triple, SUBJECT):
                terms.graph.discard(member.object)
        elif v.INVERSE_OF in about:
            terms.role(triple, SUBJECT)
        else:
            terms.expression(triple, SUBJECT, terms.is_data(triple.subject))
        return True
    return False
