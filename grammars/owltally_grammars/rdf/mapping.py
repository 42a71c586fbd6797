"""Accounts for every triple of a cluster: as an axiom, as something without logic or as a fault."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget

from owltally_grammars.document import Effect
from owltally_grammars.rdf import kinds as k
from owltally_grammars.rdf import mistakes
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.axioms import stated_by
from owltally_grammars.rdf.expressions import Expressions
from owltally_grammars.rdf.graph import Fault, Graph, Site, Triple, Unmapped
from owltally_grammars.rdf.triples import OBJECT, PREDICATE, SUBJECT, Term, is_blank
from owltally_grammars.rdf.vocabulary import short
from owltally_grammars.vocabulary import WELL_KNOWN_PREFIXES

UNDECLARED = "undeclared-name"
_HEADER = v.OTHER_VERSIONS | {v.IMPORTS, v.VERSION_IRI}
_SKOS = WELL_KNOWN_PREFIXES["skos"]
# Unlike its labels and notes, these are what the axioms of SKOS are about.
_SKOS_RELATIONS = frozenset(
    _SKOS + name
    for name in (
        *("broader", "narrower", "related", "broaderTransitive", "narrowerTransitive"),
        *("member", "memberList", "hasTopConcept", "topConceptOf", "inScheme"),
    )
)
_CHECK_EVERY = 1023  # triples; a mask


@dataclass(slots=True)
class Mapped:
    graph: Graph
    axioms: list[owl.Axiom] = field(default_factory=list)
    stating: list[Triple] = field(default_factory=list)  # the main triple of each axiom
    declared: list[owl.Entity] = field(default_factory=list)
    declaring: list[Triple] = field(default_factory=list)
    rest: list[Triple] = field(default_factory=list)  # annotations, and axioms about them
    header: list[Triple] = field(default_factory=list)  # on the ontology's name and its imports
    unlabelled: int = 0  # how many anonymous individuals were given a number


class Mapper:
    def __init__(self, kinds: k.Kinds, budget: Budget, traces: bool = False) -> None:
        self._kinds = kinds
        self._budget = budget
        self.terms = Expressions(kinds, budget, traces)

    def map(self, terms: Sequence[Term], numbered: int = 0) -> Mapped:
        self._graph = graph = Graph(terms)
        self._mapped = mapped = Mapped(graph)
        self.terms.begin(graph, numbered)
        used = graph.used
        for triple in graph.triples:
            _, predicate, _, number = triple
            if not number & _CHECK_EVERY:
                self._budget.check(0)
            may_be_part = predicate in v.PARTS or predicate == v.INVERSE_OF
            if not used[number] and not (may_be_part and graph.is_part(triple)):
                used[number] = True
                self._account_for(triple)
        mapped.unlabelled = len(self.terms.unlabelled)
        if 0 in used:
            mistakes.report_leftovers(self.terms)
        return mapped

    def _account_for(self, triple: Triple) -> None:
        subject, predicate, value, _ = triple
        if predicate == v.TYPE:
            self._typing(triple)
        elif predicate in v.AXIOM_PREDICATES or predicate in v.DEFINERS:
            self._state(triple)
        elif predicate in _HEADER:
            self._mapped.header.append(triple)
        elif k.is_fact(subject, predicate, value, self._kinds) and not self._is_axiom_node(subject):
            self._state(triple)
        else:
            self._mapped.rest.append(triple)
            if is_blank(value):
                self._graph.discard(value)
            if not self._kinds.get(predicate, 0) & k.PROPERTY:
                self._undeclared(triple)

    def _is_axiom_node(self, node: str) -> bool:
        if node[:2] != "_:" and not self._kinds.get(node, 0) & k.STRUCTURE:
            return False
        types = self._graph.types(node)
        return v.ONTOLOGY in types or not v.AXIOM_NODES.isdisjoint(types)

    def _typing(self, triple: Triple) -> None:
        subject, _, type, _ = triple
        if type in v.DECLARATIONS:
            if subject[:2] != "_:":
                self._declare(v.DECLARATIONS[str(type)](subject), triple)
        elif type not in v.TYPES:
            if isinstance(type, str) and type.startswith(v.RESERVED):
                self._graph.faults.append(mistakes.unknown_word(triple, OBJECT))
            elif isinstance(type, str) and type.startswith(v.SHACL) and type not in self._kinds:
                self._note_shapes(Site(triple, OBJECT))
            else:
                self._state(triple)
        elif type == v.ONTOLOGY:
            self._mapped.header.append(triple)
        elif type in v.REIFICATIONS:
            self._reification(triple)
        elif type not in v.SILENT_TYPES:
            bits = self._kinds.get(subject, 0)
            if bits & k.IMPLIED and bits & k.OBJECT and type in v.TRAITS:
                self._declare(owl.ObjectProperty(subject), triple)
            self._state(triple)

    def _declare(self, entity: owl.Entity, triple: Triple) -> None:
        self._mapped.declared.append(self.terms.noted(entity, triple, SUBJECT))
        self._mapped.declaring.append(triple)

    def _reification(self, typing: Triple) -> None:
        """Some tools leave out the triple that is annotated, or repeat its blank nodes."""
        graph, owner = self._graph, f"An {short(typing.object)}"
        try:
            parts = [graph.take(typing.subject, part, owner, None) for part in v.REIFIED]
        except Unmapped as error:
            graph.warn(f"{error.fault.message} It is left out.", error.fault.site or Site(typing))
            graph.discard(typing.subject)
            return
        source, predicate, target = (part.object for part in parts)
        if isinstance(source, str) and isinstance(predicate, str):
            restated = Triple(source, predicate, target, typing.number)
            graph.restated[restated] = parts
            if target not in v.REIFICATIONS and not graph.is_part(restated):
                self._account_for(restated)

    def _state(self, triple: Triple) -> None:
        try:
            axiom = stated_by(triple, self.terms)
        except Unmapped as error:
            fault, graph = error.fault, self._graph
            if not mistakes.has_misspelt_part(error.node or triple.subject, graph):
                if graph.restated and triple in graph.restated:
                    fault = replace(fault, is_echo=True)
                graph.faults.append(fault if fault.site else replace(fault, site=Site(triple)))
            graph.discard(triple.subject, triple.object)
            return
        if axiom is not None:
            self._mapped.axioms.append(axiom)
            self._mapped.stating.append(triple)
        else:
            self._mapped.rest.append(triple)

    def _undeclared(self, triple: Triple) -> None:
        """For a triple that is read as an annotation because nothing says what its predicate is."""
        subject, predicate, _, _ = triple
        if predicate.startswith(v.RESERVED):
            self._graph.faults.append(mistakes.unknown_word(triple, PREDICATE))
        elif predicate.startswith(v.SHACL):
            self._note_shapes(Site(triple, PREDICATE))
        elif predicate in _SKOS_RELATIONS or not (
            predicate.startswith(v.METADATA_NAMESPACES)
            or self._kinds.get(subject, 0) & k.ONTOLOGY
            or self._is_axiom_node(subject)
        ):
            # The message depends on the other undeclared properties of the file.
            site = Site(triple, PREDICATE)
            self._graph.faults.append(Fault("", site, Effect.NONE, UNDECLARED, predicate))

    def _note_shapes(self, site: Site) -> None:
        message = "SHACL shapes are not checked: only the OWL in this file is."
        self._graph.warn(message, site, once=v.SHACL)
