"""Accounts for every triple: as an axiom, as something without logic, or as a problem."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from contextlib import suppress

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import OWL

from owltally_grammars.document import (
    Annotation,
    Document,
    Effect,
    Import,
    Problem,
    Span,
    SpanTree,
    Statement,
    Suggestion,
    TextEdit,
)
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.axioms import Axioms
from owltally_grammars.rdf.graph import CODE, Graph, Term, Triple, Unmapped, is_blank
from owltally_grammars.rdf.kinds import Kinds
from owltally_grammars.rdf.vocabulary import short
from owltally_grammars.text.hints import rule_set_aside
from owltally_grammars.text.spelling import nearest
from owltally_grammars.vocabulary import local_name

_WITHOUT_LOGIC = {*v.ANNOTATION_PROPERTIES, *v.DECLARATIONS, *v.SILENT_TYPES, OWL + "versionIRI"}
# What other syntaxes and early drafts call these.
_CONFUSED = {
    "DataProperty": OWL + "DatatypeProperty",
    "Individual": OWL + "NamedIndividual",
    "equivalentTo": OWL + "equivalentClass",
    "sameClassAs": OWL + "equivalentClass",
    "sameIndividualAs": OWL + "sameAs",
}


def fill(document: Document, graph: Graph, known: Iterable[owl.Entity], budget: Budget) -> None:
    """Gives `document` all that the graph says, beside the problems that it has already."""
    _Mapping(document, graph, known, budget).run()


class _Mapping:
    def __init__(
        self, document: Document, graph: Graph, known: Iterable[owl.Entity], budget: Budget
    ) -> None:
        self._document = document
        self._graph = graph
        self._budget = budget
        self._problems = list(document.problems)
        self._statements: list[Statement] = []
        self._annotations: list[Annotation] = []
        self._declared: dict[owl.Entity, None] = {}
        self._imports: list[Import] = []
        self._ontologies: list[str] = []
        self._undeclared: set[str] = set()
        self._metadata: set[str] = set()  # nodes whose values are all annotations
        self._restated: set[Triple] = set()
        self._keys: set[Hashable] | None = None
        self._set_aside_special_nodes()
        self._kinds = Kinds(graph, known, budget)
        self._axioms = Axioms(graph, self._kinds, budget)

    def run(self) -> None:
        for triple in self._graph.triples:
            self._budget.check()
            if not triple.is_used and not self._graph.is_part(triple):
                triple.is_used = True
                self._account_for(triple)
        self._report_leftovers()
        self._problems += self._graph.warnings
        document = self._document
        document.statements = sorted(self._statements, key=lambda statement: statement.offset)
        document.problems = sorted(dict.fromkeys(self._problems), key=lambda problem: problem.span)
        document.annotations = self._annotations
        document.declared = list(self._declared)
        document.imports = self._imports
        self._name_ontology()

    def _set_aside_special_nodes(self) -> None:
        """Rules, the ontology's own node, and the nodes that annotate an axiom."""
        graph = self._graph
        for triple in [each for each in graph.triples if each.predicate == v.TYPE]:
            node, type = triple.subject, triple.object
            if isinstance(type, str) and type.startswith(v.SWRL):
                if type == v.SWRL + "Imp":
                    self._problems.append(rule_set_aside(triple.span))
                described = [each for group in graph.about(node).values() for each in group]
                if type in (v.SWRL + "Variable", v.SWRL + "Builtin"):
                    described = [triple]
                self._discard(described)
            elif type == OWL + "Ontology":
                triple.is_used = True
                self._ontologies.append(node)
                if not is_blank(node) and len(graph.about(node)[v.TYPE]) > 1:
                    continue  # its IRI names something else as well
                self._metadata.add(node)
            elif type in v.REIFICATIONS:
                triple.is_used = True
                self._metadata.add(node)
                self._reification(triple)
            elif type in v.GROUPS or type == v.NEGATIVE_ASSERTION:
                self._metadata.add(node)

    def _reification(self, typing: Triple) -> None:
        """Some tools leave out the triple that is annotated, or repeat its blank nodes."""
        try:
            source, predicate, target = (
                self._graph.take(typing.subject, part, f"An {short(typing.object)}")
                for part in v.REIFIED
            )
        except Unmapped as fault:
            self._report(f"{fault} It is left out.", typing.span, Effect.NONE)
            about = self._graph.about(typing.subject)
            self._discard([triple for part in v.REIFIED for triple in about.get(part, ())])
            return
        if isinstance(source, str) and isinstance(predicate, str):
            restated = Triple(source, predicate, target, typing.span)
            if self._graph.add(restated):
                self._restated.add(restated)

    def _account_for(self, triple: Triple) -> None:
        subject, predicate, value = triple.subject, triple.predicate, triple.object
        if predicate == v.TYPE:
            self._typing(triple)
        elif predicate in v.AXIOM_PREDICATES or predicate in v.DEFINERS:
            self._state(triple)
        elif predicate == OWL + "imports":
            iri = value if isinstance(value, str) else value.lexical
            self._imports.append(Import(iri, triple.span))
        elif self._is_assertion(triple):
            self._state(triple)
        elif predicate in v.REIFIED:
            self._report(f"{short(predicate)} needs a subject of type owl:Axiom.", triple.span)
        elif predicate.startswith(v.SWRL):
            self._problems.append(rule_set_aside(triple.span))
            self._discard([triple])
        elif predicate.startswith(v.RESERVED) and predicate not in v.PREDICATES:
            self._unknown_word(triple, predicate, v.PREDICATES)
        else:
            self._annotations.append(Annotation(subject, predicate, value))
            self._discard([triple])
            self._warn_if_undeclared(triple)

    def _is_assertion(self, triple: Triple) -> bool:
        kinds, predicate = self._kinds, triple.predicate
        if triple.subject in self._metadata:
            return False
        fitting = owl.ObjectProperty if isinstance(triple.object, str) else owl.DataProperty
        if kinds.has(predicate, fitting):
            return True
        return kinds.is_property(predicate) and not kinds.has(predicate, owl.AnnotationProperty)

    def _typing(self, triple: Triple) -> None:
        type = triple.object
        if type in v.DECLARATIONS:
            if not is_blank(triple.subject):
                self._declared[v.DECLARATIONS[str(type)](triple.subject)] = None
        elif isinstance(type, str) and type.startswith(v.RESERVED) and type not in v.TYPES:
            self._unknown_word(triple, type, v.TYPES)
        elif type not in v.SILENT_TYPES:
            self._state(triple)

    def _state(self, triple: Triple) -> None:
        try:
            axiom = self._axioms.stated_by(triple)
        except Unmapped as fault:
            self._problems.append(Problem(fault.code, str(fault), triple.span, fault.effect))
            self._discard([triple], triple.subject)
            return
        if axiom is None or (triple in self._restated and self._is_stated(axiom)):
            return
        start, end = triple.span
        self._statements.append(Statement(axiom, start, SpanTree(0, end - start)))

    def _is_stated(self, axiom: owl.Axiom) -> bool:
        """Restated triples come last, so the first call sees all that the others state."""
        if self._keys is None:
            self._keys = {owl.structural_key(each.axiom) for each in self._statements}
        return owl.structural_key(axiom) in self._keys

    def _discard(self, triples: list[Triple], *nodes: Term) -> None:
        """Marks triples, with all that spells out their objects, as needing no further word."""
        for triple in triples:
            triple.is_used = True
        self._graph.discard([*nodes, *(triple.object for triple in triples)])

    def _warn_if_undeclared(self, triple: Triple) -> None:
        property = triple.predicate
        if property in self._undeclared or self._kinds.is_property(property):
            return
        self._undeclared.add(property)
        if not property.startswith((*v.METADATA_NAMESPACES, OWL)):
            message = (
                f"{short(property)} is not declared as an object or a data property and no axiom "
                "describes it, so its triples are read as annotations."
            )
            self._problems.append(Problem("undeclared-name", message, triple.span, Effect.NONE))

    def _unknown_word(self, triple: Triple, iri: str, words: frozenset[str]) -> None:
        self._discard([triple])
        if v.PLAIN_RDF.fullmatch(iri):
            message = f"{short(iri)} has no meaning in OWL 2, so this triple is left out."
            self._report(message, triple.span, Effect.NONE)
            return
        by_name = {local_name(word): word for word in sorted(words, reverse=True)} | _CONFUSED
        meant = by_name.get(nearest(local_name(iri), by_name) or "")
        message = f"{short(iri)} is not a word of OWL 2 here, so this triple maps to no axiom."
        if meant is None:
            is_remark = not isinstance(triple.object, str)
            self._report(message, triple.span, Effect.NONE if is_remark else Effect.INVALID)
            return
        written = re.compile(rf"(?<![\w#]){re.escape(short(iri))}(?![\w-])")
        edits = tuple(
            TextEdit(Span(*match.span()), short(meant))
            for match in written.finditer(self._document.text, *triple.span)
        )
        # A start tag cannot be respelt without its end tag.
        source = self._document.text[slice(*triple.span)]
        is_safe = edits and (len(edits) > 1 or not re.fullmatch(r"<[^<>]*[^/]>", source))
        fixes = (Suggestion(f"Change to '{short(meant)}'", edits),) if is_safe else ()
        effect = Effect.NONE if meant in _WITHOUT_LOGIC else Effect.INVALID
        message += f" Did you mean {short(meant)}?"
        self._problems.append(Problem(CODE, message, triple.span, effect, fixes))

    def _report_leftovers(self) -> None:
        """One problem for each outermost node whose description no axiom has used."""
        leftovers = [triple for triple in self._graph.triples if not triple.is_used]
        inner = {triple.object for triple in leftovers if is_blank(triple.object)}
        values = {triple.object for triple in self._graph.triples} if leftovers else set()
        for triple in sorted(leftovers, key=lambda triple: triple.subject in inner):
            if triple.is_used:
                continue
            self._budget.check()
            node = triple.subject
            is_scrap = node not in values and self._is_only_expression(node)
            if is_scrap or (self._is_well_formed(node) and triple.is_used):
                message = "No axiom uses this expression or list, so it says nothing."
                self._report(message, triple.span, Effect.NONE)
            else:
                message = f"This {short(triple.predicate)} triple is no part of any axiom."
                self._report(message, triple.span)
            self._discard([triple], node)

    def _is_only_expression(self, node: str) -> bool:
        """Even a broken one: OWL API saves such scraps of what it could not read."""
        about = self._graph.about(node)
        types = {triple.object for triple in about.get(v.TYPE, ())}
        predicates = {*v.DEFINERS, *v.QUALIFIERS, v.ON_PROPERTY, v.TYPE}
        return is_blank(node) and types <= v.DECLARATIONS.keys() and about.keys() <= predicates

    def _is_well_formed(self, node: str) -> bool:
        terms, about = self._axioms.terms, self._graph.about(node)
        terms.begin_axiom()
        with suppress(Unmapped):
            if v.FIRST in about:
                self._graph.take_list(node)
            elif v.INVERSE_OF in about:
                terms.role(node)
            else:
                terms.expression(node, self._kinds.is_data(node))
            return True
        return False

    def _name_ontology(self) -> None:
        """Old files also give the type owl:Ontology to their imports and earlier versions."""
        others = {each.iri for each in self._imports}
        others.update(
            str(each.value) for each in self._annotations if each.property.startswith(OWL)
        )
        own = min(self._ontologies, key=others.__contains__, default=None)
        if own is not None and not is_blank(own):
            version = self._graph.peek(own, OWL + "versionIRI")
            self._document.ontology_iri = own
            self._document.version_iri = version if isinstance(version, str) else None

    def _report(self, message: str, span: Span, effect: Effect = Effect.INVALID) -> None:
        self._problems.append(Problem(CODE, message, span, effect))
