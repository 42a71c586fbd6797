"""From nodes to names, values and properties. A node is given as a triple and a slot in it."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from typing import Any, TypeVar

from owltally_reasoner import owl

from owltally_grammars.document import Effect
from owltally_grammars.rdf import kinds as k
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.graph import (
    Fault,
    Graph,
    Site,
    Triple,
    Unmapped,
    unmapped,
)
from owltally_grammars.rdf.triples import OBJECT, UNLABELLED, Term, is_blank
from owltally_grammars.rdf.vocabulary import short

T = TypeVar("T")
ANONYMOUS = "_:anon"


class Entities:
    """Serves one graph after another, so that they share their entities."""

    def __init__(self, kinds: k.Kinds, traces: bool) -> None:
        self.kinds = kinds
        # By the identity of a term, which is then never shared: where it is written.
        self.sites: dict[int, tuple[object, Site]] | None = {} if traces else None
        self._classes: dict[Term, owl.Class] = {}
        self._individuals: dict[Term, owl.Individual] = {}
        self._properties: dict[Term, owl.ObjectProperty | owl.DataProperty] = {}
        self._others: set[owl.Entity] = set()
        self.begin(Graph(()), 0)

    def begin(self, graph: Graph, numbered: int) -> None:
        """`numbered` anonymous individuals without a label come before this graph."""
        self.graph = graph
        self.unlabelled: dict[str, owl.Individual] = {}
        self._numbered = numbered

    def met(self) -> Iterator[owl.Entity]:
        """At least the named entities of all the axioms so far."""
        for cache in (self._classes, self._individuals, self._properties):
            yield from cache.values()
        yield from self._others

    def is_data(self, term: Term | None) -> bool:
        return k.is_data(term, self.graph, self.kinds)

    def noted(self, term: T, triple: Triple, slot: int = OBJECT) -> T:
        if self.sites is not None and id(term) not in self.sites:
            term = copy(term)
            self.sites[id(term)] = term, self.graph.written(Site(triple, slot))
        return term

    def named_class(self, triple: Triple, slot: int = OBJECT) -> owl.Class:
        term: Any = triple[slot]
        found = self._classes.get(term)
        if found is None:
            if not isinstance(term, str) or is_blank(term):
                raise unmapped(f"A class name is needed where {short(term)} stands.", triple, slot)
            if not self.kinds.get(term, 0) & k.CLASS and self.is_data(term):
                message = f"{short(term)} is a datatype, but a class is needed here."
                raise unmapped(message, triple, slot)
            found = self._classes[term] = owl.THING if term == v.RESOURCE else owl.Class(term)
        return found if self.sites is None else self.noted(found, triple, slot)

    def datatype(self, triple: Triple, slot: int = OBJECT) -> owl.Datatype:
        term: Any = triple[slot]
        if not isinstance(term, str) or is_blank(term):
            raise unmapped(f"A datatype is needed where {short(term)} stands.", triple, slot)
        if self.kinds.get(term, 0) & k.CLASS and not self.is_data(term):
            message = f"{short(term)} is a class, but a data property needs a datatype."
            raise unmapped(message, triple, slot)
        found = owl.ANY_LITERAL if term == v.RESOURCE else owl.Datatype(term)
        self._others.add(found)
        return self.noted(found, triple, slot)

    def individual(self, triple: Triple, slot: int = OBJECT) -> owl.Individual:
        term: Any = triple[slot]
        found = self._individuals.get(term)
        if found is None:
            if not isinstance(term, str):
                message = f"An individual is needed where {short(term)} stands."
                raise unmapped(message, triple, slot)
            if is_blank(term):
                found = self._anonymous_individual(term, Site(triple, slot))
            else:
                found = self._individuals[term] = owl.Individual(term)
        return found if self.sites is None else self.noted(found, triple, slot)

    def _anonymous_individual(self, node: str, site: Site) -> owl.Individual:
        about = self.graph.about(node)
        if v.FIRST in about and site.triple.predicate not in v.PREDICATES:
            property = site.triple.predicate
            message = (
                f"OWL 2 DL has no lists as values. A list that {short(property)} is used with "
                "counts as one anonymous individual, and its members are not checked."
            )
            self.graph.warn(message, site, once=f"list {property}")
            self.graph.discard(node)
        elif not v.PARTS.isdisjoint(about):
            what = "a list" if v.FIRST in about else "an expression"
            raise Unmapped(Fault(f"An individual is needed where {what} stands.", site))
        if not node.startswith(UNLABELLED):
            return owl.Individual(labelled(node))
        if node not in self.unlabelled:
            number = self._numbered + len(self.unlabelled) + 1
            self.unlabelled[node] = owl.Individual(f"{ANONYMOUS}{number}")
        return self.unlabelled[node]

    def literal(self, triple: Triple) -> owl.Literal:
        if isinstance(triple.object, str):
            raise unmapped(f"A literal is needed where {short(triple.object)} stands.", triple)
        return self.noted(triple.object, triple)

    def value(self, triple: Triple, property: owl.Property) -> owl.Individual | owl.Literal:
        value = triple.object
        if isinstance(property, owl.DataProperty):
            if not isinstance(value, str):
                return value if self.sites is None else self.noted(value, triple)
            raise self._misfit(triple, property.iri, "a data property", "must be a literal")
        if isinstance(property, owl.ObjectProperty) and not isinstance(value, str):
            raise self._misfit(triple, property.iri, "an object property", "cannot be a literal")
        return self.individual(triple)

    def _misfit(self, triple: Triple, property: str, kind: str, rule: str) -> Unmapped:
        bits, site = self.kinds.get(property, 0), Site(triple, OBJECT)
        if not bits & k.LOOSE:
            message = f"{short(property)} is {kind}, so its value {rule}."
            is_list = v.FIRST in self.graph.about(triple.object) and triple.predicate == property
            if is_list:
                message += " OWL 2 DL has no lists as values, and such triples are left out."
                return Unmapped(Fault(message, site, Effect.NONE, once=f"list {property}"))
            return Unmapped(Fault(message, site))
        ground = "its other uses make it" if bits & k.GUESSED else "another file makes it"
        message = f"{short(property)} is not declared, and {ground} {kind}, whose value {rule}."
        if triple.predicate != property:
            return Unmapped(Fault(message, site))
        message += " Triples like this one are left out."
        return Unmapped(Fault(message, site, Effect.NONE, once=f"misfit {property}"))

    def property(
        self, triple: Triple, slot: int = OBJECT, prefers_data: bool = False
    ) -> owl.Property:
        """`prefers_data` settles it for an IRI that is declared as both kinds."""
        term: Any = triple[slot]
        found = self._properties.get(term) or self._property(term, Site(triple, slot), prefers_data)
        return found if self.sites is None else self.noted(found, triple, slot)

    def _property(self, term: Term, site: Site, prefers_data: bool) -> owl.Property:
        if not isinstance(term, str):
            raise Unmapped(Fault(f"A property is needed where {short(term)} stands.", site))
        if is_blank(term):
            inverted = self.graph.about(term).get(v.INVERSE_OF)
            if not inverted or is_blank(inverted[0].object):
                message = "A blank node used as a property needs owl:inverseOf and a name."
                raise Unmapped(Fault(message, site), term)
            for triple in filter(self.graph.is_part, inverted):
                self.graph.used[triple.number] = True
            return owl.inverse_of(self.role(inverted[0]))
        bits = self.kinds.get(term, 0)
        if bits & k.PROPERTY == k.ANNOTATION:
            how = "is read as" if bits & k.LOOSE else "is"
            message = f"{short(term)} {how} an annotation property, which logic cannot use."
            raise Unmapped(Fault(message, site))
        if bits & k.DATA and bits & k.OBJECT:
            punned = owl.DataProperty(term) if prefers_data else owl.ObjectProperty(term)
            self._others.add(punned)
            return punned
        self._properties[term] = (owl.DataProperty if bits & k.DATA else owl.ObjectProperty)(term)
        return self._properties[term]

    def role(self, triple: Triple, slot: int = OBJECT) -> owl.Role:
        property = self.property(triple, slot)
        if isinstance(property, owl.DataProperty):
            message = (
                f"{short(property.iri)} is a data property, but this needs an object property."
            )
            raise unmapped(message, triple, slot)
        return property


def labelled(node: str) -> str:
    """The name of an anonymous individual with a label. It differs from all that are made up."""
    return node + "_" * node.startswith(ANONYMOUS)
