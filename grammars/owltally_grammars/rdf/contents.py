"""All that an RDF file says, with the annotations of its axioms and of its annotations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import count

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import OWL

from owltally_grammars.contents import AnnotationAxiom, Contents, Declaration, Item, Remark, Said
from owltally_grammars.document import Annotation, Document, Effect
from owltally_grammars.notation import Inexpressible
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.clusters import joined
from owltally_grammars.rdf.entities import ANONYMOUS, labelled
from owltally_grammars.rdf.graph import CODE, Triple
from owltally_grammars.rdf.mapping import Mapped, Mapper
from owltally_grammars.rdf.reading import Reading
from owltally_grammars.rdf.triples import UNLABELLED, Term, is_blank


def contents_of(document: Document) -> Contents:
    for problem in document.problems:
        if problem.effect is Effect.INVALID or (problem.code == CODE and problem.leaves_out):
            line = document.text.count("\n", 0, problem.span.start) + 1
            raise Inexpressible(f"line {line} cannot be said in OWL 2: {problem.message}")
    reading = document.context
    assert isinstance(reading, Reading)
    gathering = _Gathering(document.ontology_iri)
    mapper, numbered = Mapper(reading.kinds, Budget()), 0
    for cluster in reading.clusters:
        terms = joined([reading.source.detail(index).terms for index in reading.indices(cluster)])
        mapped = mapper.map(terms, numbered)
        numbered += mapped.unlabelled
        gathering.add(mapped, {node: each.iri for node, each in mapper.terms.unlabelled.items()})
    imports = [each.iri for each in document.imports]
    iris = document.ontology_iri, document.version_iri
    return Contents(list(gathering.items()), *iris, imports, gathering.header(), document.prefixes)


class _Gathering:
    """The nodes of all clusters, under names that are the same throughout the file."""

    def __init__(self, ontology: str | None) -> None:
        self._ontology = ontology
        self._numbers = count(1)
        self._said: dict[Hashable, Said] = {}
        self._nodes: dict[Hashable, list[str]] = defaultdict(list)  # that annotate what is said
        self._stated: dict[str, dict[tuple[str, Term], None]] = defaultdict(dict)  # by such a node
        self._remarking: dict[tuple[Term, ...], list[str]] = defaultdict(list)

    def add(self, mapped: Mapped, names: dict[str, str]) -> None:
        graph = mapped.graph

        def name(term: str) -> str:
            if not term.startswith(UNLABELLED):
                return labelled(term) if is_blank(term) else term
            if term not in names:
                names[term] = f"{ANONYMOUS}-{next(self._numbers)}"
            return names[term]

        def say(said: Said, key: Hashable, triple: Triple) -> None:
            self._said.setdefault(key, said)
            typing = graph.triples[triple.number]
            if typing.predicate == v.TYPE and typing.object in v.AXIOM_NODES:
                self._nodes[key].append(name(typing.subject))

        for subject, predicate, value, _ in mapped.header:
            if self._ontology is None and (predicate, value) == (v.TYPE, v.ONTOLOGY):
                self._ontology = name(subject)
        noted = [each for each in mapped.header if each.predicate in v.OTHER_VERSIONS]
        for entity, triple in zip(mapped.declared, mapped.declaring, strict=True):
            self._said.setdefault(Declaration(entity), Declaration(entity))
            if triple.object in v.DECLARATIONS:  # and not a characteristic, whose remarks they are
                say(Declaration(entity), Declaration(entity), triple)
        for axiom, triple in zip(mapped.axioms, mapped.stating, strict=True):
            say(axiom, owl.structural_key(axiom), triple)
        for triple in (*noted, *mapped.rest):
            subject, predicate, value, _ = triple
            if is_blank(value) and not v.PARTS.isdisjoint(graph.about(value)):
                word = v.short(predicate)
                raise Inexpressible(f"{word} has a list or an expression as its value")
            is_remark = not v.AXIOM_NODES.isdisjoint(graph.types(subject))
            subject, value = name(subject), name(value) if isinstance(value, str) else value
            if predicate in v.AXIOM_PREDICATES:
                axiom_of_notes = AnnotationAxiom(subject, predicate, str(value))
                say(axiom_of_notes, axiom_of_notes, triple)
            elif is_remark or subject == self._ontology:
                self._stated[subject][predicate, value] = None
                if triple in graph.restated:
                    node = name(graph.triples[triple.number].subject)
                    self._remarking[subject, predicate, value].append(node)
            elif predicate != v.TYPE:
                note = Annotation(subject, predicate, value)
                say(note, note, triple)

    def items(self) -> Iterator[Item]:
        for key, said in self._said.items():
            variants = dict.fromkeys(map(self._remarks, self._nodes.get(key, ())))
            yield from (Item(said, remarks) for remarks in variants or [()])

    def header(self) -> tuple[Remark, ...]:
        return self._remarks(self._ontology or OWL)

    def _remarks(self, node: str, above: tuple[str, ...] = ()) -> tuple[Remark, ...]:
        if node in above or len(above) > 20:
            raise Inexpressible("annotations annotate each other without end")
        return tuple(
            Remark(property, value, inner)
            for property, value in self._stated.get(node, ())
            for inner in [
                self._remarks(each, (*above, node))
                for each in self._remarking.get((node, property, value), ())
            ]
            or [()]
        )
