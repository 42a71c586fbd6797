"""RDF/XML as blocks of triples, one for each top-level node."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import OWL, RDF, RDFS

from owltally_grammars.document import Problem, Span, Suggestion, TextEdit
from owltally_grammars.rdf.triples import Block, Detail, Place, Term
from owltally_grammars.rdfxml.nodes import TYPE, Form, Origin, Triples, name_span, span_of
from owltally_grammars.rdfxml.scope import Scope
from owltally_grammars.rdfxml.skimming import Skimmer, qualified_names
from owltally_grammars.text import iri_slips
from owltally_grammars.text.pieces import moved
from owltally_grammars.vocabulary import STANDARD_PREFIXES, WELL_KNOWN_PREFIXES
from owltally_grammars.xml.children import Child, Children
from owltally_grammars.xml.parsing import Envelope

_BUILT_IN = frozenset(RDFS + name for name in ("label", "comment", "seeAlso", "isDefinedBy"))


class _Reading(NamedTuple):
    block: Block
    problems: Sequence[Problem] = ()


@dataclass(frozen=True)
class XmlSource:
    starts: Sequence[int]
    blocks: Sequence[Block]
    problems: Sequence[Problem]
    prefixes: Mapping[str, str]
    skimmed: frozenset[str]
    envelope: Envelope
    scope: Scope  # inside the root
    texts: Sequence[Child[_Reading]]
    _skimmers: dict[frozenset[str], tuple[list[str], Skimmer]] = field(default_factory=dict)

    def triples(self, index: int) -> Triples:
        """All of one block, with its elements."""
        written = self.texts[index].written
        triples = Triples(written, self.envelope.entities.values)
        for node in self.envelope.parse(written, Budget()).elements:
            triples.read(node, self.scope)
        return triples

    def unskimmed(self, index: int, wanted: frozenset[str]) -> Sequence[Term]:
        written, terms = self.texts[index].written, self.blocks[index].terms
        if wanted not in self._skimmers:
            entities = self.envelope.entities.values
            names = qualified_names(wanted & self.skimmed, self.scope)
            self._skimmers[wanted] = names, Skimmer(self.skimmed - wanted, self.scope, entities)
        names, skimmer = self._skimmers[wanted]
        is_reification = not terms and "annotatedSource" in written
        if is_reification or not any(map(written.__contains__, names)):
            return terms
        reading = _quickly(written, self.envelope, self.scope, skimmer, Budget())
        return terms if reading is None else reading.block.terms

    def detail(self, index: int) -> Detail:
        triples, text = self.triples(index), self.texts[index].written
        places = [_place(each, text) for each in triples.origins]
        names = [(iri, name_span(written, text)) for iri, written, _ in triples.names]
        return Detail(triples.terms, places, sorted(names, key=lambda each: each[1]))


def _place(origin: Origin, text: str) -> Place:
    subject, (element, attribute, _), value, _, form = origin
    if attribute:
        whole = element.attribute_span(attribute, text)
        name = Span(whole.start, whole.start + len(attribute))
        return Place(span_of(subject, text), name, element.span_of(attribute, text), whole)
    if form is Form.TYPING:
        name = element.name_span
        return Place(span_of(subject, text), name, name, element.tag_span)
    if value is not None:
        content = span_of(value, text)
    elif element.children:
        content = Span(element.children[0].start, element.children[-1].end)
    else:
        content = element.content_span(text) if element.text else element.span
    return Place(span_of(subject, text), element.name_span, content, element.span)


class Sources:
    """Reads successive versions of a text, and only the nodes that changed."""

    def __init__(self) -> None:
        self._children = Children[_Reading](lambda root: root.local_name == "RDF")
        self._skimmed: frozenset[str] = frozenset()

    def read(self, text: str, base: str, kept: frozenset[str], budget: Budget) -> XmlSource:
        """The predicates in `kept` are not skimmed."""
        children = self._children
        children.update(text, budget, base)
        envelope, parts = children.envelope, children.parts
        scope = Scope(base, {})
        if envelope.root is not None:
            scope = scope.inside(envelope.root)
        skimmed = self._annotation_properties(scope, budget) - kept
        if lost := self._skimmed - skimmed:
            names = [*qualified_names(lost, scope), *lost]
            for part in parts:
                if any(map(part.written.__contains__, names)):
                    part.reading = None
        self._skimmed = skimmed
        if fresh := [part for part in parts if part.reading is None]:
            skimmer = Skimmer(skimmed, scope, envelope.entities.values)
            for part in fresh:
                self._read(part, scope, budget, skimmer)
        scope.plain_iris.clear()
        readings = [part.reading for part in parts if part.reading]
        problems = [
            _with_declaration(moved(problem, start), text, envelope)
            for start, reading in zip(children.starts, readings, strict=True)
            for problem in reading.problems
        ]
        problems = iri_slips.grouped([*children.problems, *problems], text)
        prefixes = scope.namespaces or (self._only_node_prefixes(budget) if parts else {})
        blocks = [reading.block for reading in readings]
        return XmlSource(
            children.starts, blocks, problems, prefixes, skimmed, envelope, scope, parts
        )

    def _only_node_prefixes(self, budget: Budget) -> dict[str, str]:
        nodes = self._children.parse(self._children.parts[0], budget).elements
        return nodes[0].namespaces() if nodes else {}

    def _annotation_properties(self, scope: Scope, budget: Budget) -> frozenset[str]:
        found = set(_BUILT_IN)
        start = f"<{scope.prefix_of(OWL)}:AnnotationProperty"
        for part in [each for each in self._children.parts if each.written.startswith(start)]:
            terms = (part.reading or self._read(part, scope, budget)).block.terms
            if terms[1:3] == (TYPE, OWL + "AnnotationProperty") and isinstance(terms[0], str):
                found.add(terms[0])
        # The mapping gives a meaning to some of these, whatever they are declared to be.
        reserved = (OWL, RDF, RDFS, "http://www.w3.org/2003/11/swrl#", STANDARD_PREFIXES["xsd"])
        return frozenset(iri for iri in found if iri in _BUILT_IN or not iri.startswith(reserved))

    def _read(
        self, part: Child[_Reading], scope: Scope, budget: Budget, skimmer: Skimmer | None = None
    ) -> _Reading:
        """With a skimmer, first quickly. If anything is amiss, again in full, for the places."""
        budget.check()
        envelope, written = self._children.envelope, part.written
        if skimmer is not None and (quick := _quickly(written, envelope, scope, skimmer, budget)):
            part.reading = quick
            return quick
        nodes, _, problem = self._children.parse(part, budget)
        triples = Triples(written, envelope.entities.values)
        for node in nodes:
            triples.read(node, scope)
        problems = [problem] if problem else triples.problems
        part.reading = _Reading(Block(tuple(triples.terms)), tuple(problems))
        return part.reading


def _quickly(
    written: str, envelope: Envelope, scope: Scope, skimmer: Skimmer, budget: Budget
) -> _Reading | None:
    """None if anything is amiss."""
    if _needs_places(written):
        return None
    rest = skimmer.skim(written)
    if not rest:
        return _Reading(Block(()))
    nodes, triples = envelope.parse(rest, budget, placed=False).elements, Triples("", {})
    if len(nodes) != 1 or rest[0] != "<":
        return None
    triples.read(nodes[0], scope)
    return None if triples.problems else _Reading(Block(tuple(triples.terms)))


def _needs_places(written: str) -> bool:
    """The value of an XML literal is cut from the text."""
    if "parseType" not in written:
        return False
    lists = written.count('parseType="Collection"') + written.count('parseType="Resource"')
    return written.count("parseType") > lists


def _with_declaration(problem: Problem, text: str, envelope: Envelope) -> Problem:
    """Offers to declare a well-known prefix on the root."""
    if problem.code != "undeclared-prefix" or envelope.root is None or not envelope.root.attributes:
        return problem
    prefix = text[problem.span.start : problem.span.end - 1]
    namespace = (STANDARD_PREFIXES | WELL_KNOWN_PREFIXES).get(prefix)
    if namespace is None:
        return problem
    declaration, at = f'xmlns:{prefix}="{namespace}"', envelope.root.name_span.end
    fix = Suggestion(f"Add {declaration}", (TextEdit(Span(at, at), f" {declaration}"),))
    return Problem(problem.code, problem.message, problem.span, problem.effect, (fix,))
