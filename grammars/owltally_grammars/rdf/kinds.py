"""What each IRI is: by its declarations, or else by how the graph uses it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import OWL, RDFS, XSD

from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.graph import Graph, Term, Triple, is_blank
from owltally_grammars.text import limits
from owltally_grammars.vocabulary import BUILT_IN

_PROPERTY_KINDS = (owl.ObjectProperty, owl.DataProperty, owl.AnnotationProperty)
_BUILT_IN = (*BUILT_IN.values(), *map(owl.Datatype, v.DATATYPES))


class Kinds:
    def __init__(self, graph: Graph, known: Iterable[owl.Entity], budget: Budget) -> None:
        self._graph = graph
        self._kinds: dict[Term, set[object]] = {}
        for entity in (*_BUILT_IN, *known):
            self._kinds.setdefault(entity.iri, set()).add(type(entity))
        for triple in graph.triples:
            if triple.predicate == v.TYPE and triple.object in v.DECLARATIONS:
                kind = v.DECLARATIONS[str(triple.object)]
                self._kinds.setdefault(triple.subject, set()).add(kind)
        self._guess_properties(budget)

    def has(self, term: Term, kind: type) -> bool:
        return kind in self._kinds.get(term, ())

    def is_property(self, term: Term) -> bool:
        return any(self.has(term, kind) for kind in _PROPERTY_KINDS)

    def is_only_annotation(self, term: Term) -> bool:
        return self.has(term, owl.AnnotationProperty) and not (
            self.has(term, owl.ObjectProperty) or self.has(term, owl.DataProperty)
        )

    def is_data(self, term: Term | None) -> bool:
        """Whether a value or a filler is about data."""
        for _ in range(limits.MAX_NESTING):
            if not isinstance(term, str):
                return term is not None
            if self.has(term, owl.Datatype) or term.startswith(XSD):
                return True
            about = self._graph.about(term)
            if OWL + "onDatatype" in about or OWL + "datatypeComplementOf" in about:
                return True
            if not is_blank(term):
                return False
            lists = (about.get(OWL + name) for name in ("oneOf", "unionOf", "intersectionOf"))
            listing = next(filter(None, lists), None)
            term = self._graph.peek(listing[0].object, v.FIRST) if listing else None
        return False

    def _guess_properties(self, budget: Budget) -> None:
        """An undeclared property that some axiom is about has the kind of those it is linked to.

        Failing that, its ranges and fillers decide, and then the values that it is used with.
        """
        links: dict[Term, list[Term]] = defaultdict(list)
        evidence: dict[Term, type | None] = {}
        for triple in self._graph.triples:
            budget.check()
            for first, second in pairwise(self._linked(triple)):
                links[first].append(second)
                links[second].append(first)
            for property, kind in self._evidence(triple):
                evidence[property] = evidence.get(property) or kind
        undeclared = [each for each in (*evidence, *links) if not self.is_property(each)]
        if not undeclared:
            return
        for kind in _PROPERTY_KINDS:
            self._spread([each for each in links if self.has(each, kind)], kind, links)
        usage = {triple.predicate: self._kind_for(triple.object) for triple in self._graph.triples}
        for shown in (evidence, usage, dict.fromkeys(undeclared, owl.ObjectProperty)):
            for property in undeclared:
                guess = shown.get(str(property))
                if guess is not None and not self.is_property(property):
                    if shown is not evidence and str(property).startswith(v.METADATA_NAMESPACES):
                        guess = owl.AnnotationProperty
                    self._kinds.setdefault(property, set()).add(guess)
                    self._spread([property], guess, links)

    def _spread(self, waiting: list[Term], kind: type, links: dict[Term, list[Term]]) -> None:
        while waiting:
            for other in links.get(waiting.pop(), ()):
                if not self.is_property(other):
                    self._kinds.setdefault(other, set()).add(kind)
                    waiting.append(other)

    def _kind_for(self, value: Term) -> type:
        return owl.DataProperty if self.is_data(value) else owl.ObjectProperty

    def _linked(self, triple: Triple) -> Iterable[Term]:
        if triple.predicate in v.PROPERTY_LINKS:
            return triple.subject, triple.object
        if triple.predicate == v.TYPE and triple.object == OWL + "AllDisjointProperties":
            return self._graph.peek_list(self._graph.peek(triple.subject, OWL + "members"))
        return ()

    def _evidence(self, triple: Triple) -> Iterator[tuple[Term, type | None]]:
        """The properties that a triple is about, each with its kind if that shows."""
        graph, subject, predicate, value = (
            self._graph,
            triple.subject,
            triple.predicate,
            triple.object,
        )
        if predicate == v.TYPE:
            if value in v.TRAITS:
                yield subject, None if value == OWL + "FunctionalProperty" else owl.ObjectProperty
        elif predicate == v.ON_PROPERTY:
            yield value, self._restricted_kind(subject)
        elif predicate == RDFS + "range":
            yield subject, None if value == RDFS + "Resource" else self._kind_for(value)
        elif predicate == RDFS + "domain":
            yield subject, None
        elif predicate == v.INVERSE_OF:
            yield from ((subject, owl.ObjectProperty), (value, owl.ObjectProperty))
        elif predicate == OWL + "propertyChainAxiom":
            yield from ((each, owl.ObjectProperty) for each in (subject, *graph.peek_list(value)))
        elif predicate == OWL + "hasKey":
            yield from ((each, None) for each in graph.peek_list(value))
        elif predicate == OWL + "assertionProperty":
            is_data = OWL + "targetValue" in graph.about(subject)
            yield value, owl.DataProperty if is_data else owl.ObjectProperty

    def _restricted_kind(self, restriction: str) -> type | None:
        about = self._graph.about(restriction)
        if OWL + "onDataRange" in about:
            return owl.DataProperty
        if OWL + "hasSelf" in about:
            return owl.ObjectProperty
        for predicate in (*v.QUANTIFIERS, OWL + "hasValue", OWL + "onClass"):
            if predicate in about:
                return self._kind_for(about[predicate][0].object)
        return None
