"""Reads OWL/XML, whose elements are the constructors of the structural specification."""

from __future__ import annotations

from collections.abc import Iterable

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget

from owltally_grammars.constructors import (
    ANNOTATION_AXIOMS,
    AXIOMS,
    CONSTRUCTORS,
    ENTITIES,
    KEYWORDS,
    NAMED,
    RULES,
    Built,
    Sort,
    construct,
)
from owltally_grammars.document import (
    Annotation,
    Document,
    Import,
    Mention,
    Span,
    SpanTree,
    Suggestion,
    Syntax,
    TextEdit,
)
from owltally_grammars.text import limits
from owltally_grammars.text.hints import quoted, rule_set_aside, undeclared_prefix
from owltally_grammars.text.iris import base_of, joined, resolve
from owltally_grammars.text.pieces import Misread, Piece, assemble
from owltally_grammars.text.spelling import nearest
from owltally_grammars.vocabulary import STANDARD_PREFIXES
from owltally_grammars.xml.elements import Element, parse_xml

_REFERENCES = ("IRI", "AbbreviatedIRI", "AnonymousIndividual")
_ELEMENTS = (*KEYWORDS, *_REFERENCES, "Literal", "FacetRestriction")
_CHAIN_PLACE = ("SubObjectPropertyOf", 0, "ObjectPropertyChain")


class OwlXmlReader:
    def read(
        self,
        text: str,
        *,
        name: str = "",
        known: Iterable[owl.Entity] = (),
        budget: Budget | None = None,
    ) -> Document:
        budget = budget or Budget()
        root, problems = parse_xml(text, budget)
        if root is None:
            return Document(text, Syntax.OWL_XML, problems=problems)
        builder = _Builder(text, root, base_of(name))
        for element in root.children:
            budget.check()
            builder.add(element)
        builder.piece.problems += problems
        document = assemble(text, Syntax.OWL_XML, [(0, builder.piece)])
        document.prefixes = builder.prefixes
        document.ontology_iri = root.attributes.get("ontologyIRI")
        document.version_iri = root.attributes.get("versionIRI")
        return document


class _Builder:
    def __init__(self, text: str, root: Element, base: str) -> None:
        self._text = text
        self._address = base
        self._bases = [_base_in(root, base)]
        self.piece = Piece()
        self.prefixes = {
            element.attributes.get("name", ""): self._full(element.attributes["IRI"])
            for element in root.children
            if element.local_name == "Prefix" and "IRI" in element.attributes
        }
        if root.local_name != "Ontology":
            message = "The root element of OWL/XML is <Ontology>."
            self.piece.problems.append(Misread(message, *root.tag_span).problem)

    def add(self, element: Element) -> None:
        name = element.local_name
        self._bases[1:] = [_base_in(element, self._bases[0])]
        try:
            if name == "Prefix":
                self._attribute(element, "IRI")
            elif name == "Import":
                self.piece.imports.append(Import(element.text.strip(), element.span))
            elif name in RULES:
                self.piece.problems.append(rule_set_aside(element.span))
            elif name == "Declaration":
                self._declaration(element)
            elif name in ANNOTATION_AXIOMS:
                self._annotation_axiom(element)
            elif name in AXIOMS:
                self.piece.axioms.append(self._compound(element))
            elif name != "Annotation":
                raise self._misplaced(element, Sort.AXIOM.value)
        except Misread as misread:
            self.piece.problems.append(misread.problem)

    def _declaration(self, element: Element) -> None:
        operands = _operands(element)
        if len(operands) != 1:
            raise Misread("Declaration takes one entity.", *element.tag_span)
        if operands[0].local_name not in ENTITIES:
            raise self._misplaced(operands[0], "an entity")
        self._entity(operands[0], declares=True)

    def _annotation_axiom(self, element: Element) -> None:
        name, operands = element.local_name, _operands(element)
        size = 3 if name == "AnnotationAssertion" else 2
        if len(operands) != size or operands[0].local_name != "AnnotationProperty":
            raise Misread(f"{name} takes {ANNOTATION_AXIOMS[name]}.", *element.tag_span)
        property = self._entity(operands[0])
        if name == "AnnotationAssertion":
            subject, last = self._reference(operands[1]), operands[2]
            value = self._literal(last) if last.local_name == "Literal" else self._reference(last)
            self.piece.annotations.append(Annotation(subject, property.iri, value))

    def _compound(self, element: Element) -> tuple[owl.Axiom, SpanTree]:
        name = element.local_name
        constructor = CONSTRUCTORS[name]
        operands = _operands(element)
        built: list[Built] = []
        if Sort.COUNT in constructor.fixed:
            built.append((self._count(element), None))
        if Sort.IRI in constructor.fixed:
            built.append((self._iri(element)[0], None))
        least = len(constructor.fixed) - (constructor.default is not None)
        least += constructor.rest not in (None, Sort.KEY, Sort.ATOM)
        size = len(built) + len(operands)
        if size < least or (size and constructor.sort_at(size - 1) is None):
            raise Misread(f"{name} takes {constructor.describe()}.", *element.tag_span)
        for operand in operands:
            sort = constructor.sort_at(len(built))
            if (name, len(built), operand.local_name) == _CHAIN_PLACE:
                sort = Sort.CHAIN
            assert sort is not None
            built.append(self._build(operand, sort))
        return construct(name, built, element.span, self.piece.problems)

    def _build(self, element: Element, sort: Sort) -> Built:
        if len(self._bases) > limits.MAX_NESTING + 2:
            problem = limits.too_deep(element.tag_span)
            raise Misread(problem.message, *problem.span, code=problem.code)
        self._bases.append(_base_in(element, self._bases[-1]))
        built = self._term(element, sort)
        self._bases.pop()
        return built

    def _term(self, element: Element, sort: Sort) -> Built:
        name, leaf = element.local_name, SpanTree(*element.span)
        if sort is Sort.KEY:
            sort = Sort.DATA_PROPERTY if name == "DataProperty" else Sort.ROLE
        elif sort is Sort.INDIVIDUAL_ARGUMENT:
            sort = Sort.VARIABLE if name == "Variable" else Sort.INDIVIDUAL
        elif sort is Sort.DATA_ARGUMENT:
            sort = Sort.VARIABLE if name == "Variable" else Sort.LITERAL
        if name == NAMED.get(sort):
            return self._entity(element), leaf
        if name in CONSTRUCTORS and CONSTRUCTORS[name].result is sort:
            return self._compound(element)
        if (name, sort) == ("AnonymousIndividual", Sort.INDIVIDUAL):
            return owl.Individual(self._reference(element)), leaf
        if (name, sort) == ("Literal", Sort.LITERAL):
            return self._literal(element), leaf
        if (name, sort) == ("FacetRestriction", Sort.FACET):
            if len(element.children) != 1:
                raise Misread("FacetRestriction takes one literal.", *element.tag_span)
            value, tree = self._build(element.children[0], Sort.LITERAL)
            facet = owl.Facet(self._full(self._attribute(element, "facet")), value)
            return facet, SpanTree(*element.span, (tree,))
        raise self._misplaced(element, sort.value)

    def _count(self, element: Element) -> int:
        digits = self._attribute(element, "cardinality").strip().removeprefix("+")
        span = element.span_of("cardinality", self._text)
        if not (digits.isascii() and digits.isdigit()):
            raise Misread("A cardinality is a whole number, 0 or more.", *span)
        count = limits.cardinality(digits)
        if count is None:
            raise Misread(limits.too_many(span).message, *span, code=limits.CODE)
        return count

    def _entity(self, element: Element, declares: bool = False) -> owl.Entity:
        if element.children:
            raise Misread(f"<{element.name}> cannot hold other elements.", *element.tag_span)
        iri, span = self._iri(element)
        entity = ENTITIES[element.local_name](iri)
        self.piece.mentions.append(Mention(entity, span, declares))
        return entity

    def _iri(self, element: Element) -> tuple[str, Span]:
        if "abbreviatedIRI" in element.attributes:
            span = element.span_of("abbreviatedIRI", self._text)
            iri = self._expand(element.attributes["abbreviatedIRI"], span)
        else:
            span = element.span_of("IRI", self._text)
            iri = self._full(self._attribute(element, "IRI"))
        return iri, span

    def _reference(self, element: Element) -> str:
        name = element.local_name
        if name not in _REFERENCES:
            raise self._misplaced(element, "an IRI")
        if name == "AnonymousIndividual":
            return "_:" + self._attribute(element, "nodeID").removeprefix("_:")
        written = element.text.strip()
        span = Span(element.tag_end, max(element.tag_end, element.end - len(element.name) - 3))
        iri = self._full(written) if name == "IRI" else self._expand(written, span)
        self.piece.references.append((iri, span))
        return iri

    def _literal(self, element: Element) -> owl.Literal:
        if element.children:
            raise Misread("A literal holds only text. Write '<' as '&lt;'.", *element.tag_span)
        if language := element.attributes.get("xml:lang"):
            return owl.Literal(element.text, owl.RDF + "PlainLiteral", language)
        datatype = self._full(element.attributes.get("datatypeIRI", owl.XSD + "string"))
        # Here the text of a plain literal does not end in '@' and a tag.
        if datatype == owl.RDF + "PlainLiteral":
            return owl.Literal(element.text)
        return owl.Literal(element.text, datatype)

    def _full(self, iri: str) -> str:
        base = self._bases[-1]
        return resolve(base, iri) if base == self._address else joined(base, iri)

    def _expand(self, abbreviated: str, span: Span) -> str:
        prefix, colon, local = abbreviated.partition(":")
        if not colon:
            prefix, local = "", prefix
        namespace = self.prefixes.get(prefix, STANDARD_PREFIXES.get(prefix))
        if namespace is None:
            problem = undeclared_prefix(prefix, span, self.prefixes, None)
            raise Misread(problem.message, *span, *problem.suggestions, code=problem.code)
        return namespace + local

    def _attribute(self, element: Element, name: str) -> str:
        if name not in element.attributes:
            raise Misread(f"<{element.name}> needs the attribute '{name}'.", *element.tag_span)
        return element.attributes[name]

    def _misplaced(self, element: Element, expected: str) -> Misread:
        name = element.local_name
        if name in _ELEMENTS:
            return Misread(f"Expected {expected} here, but found <{name}>.", *element.tag_span)
        message = f"{quoted(name)} is not an element of OWL/XML."
        meant = nearest(name, _ELEMENTS)
        if meant is None:
            return Misread(message, *element.tag_span)
        tags = {element.start, self._text.rfind("<", element.start, element.end)}
        ends = [self._text.find(element.name, tag) + len(element.name) for tag in sorted(tags)]
        edits = tuple(TextEdit(Span(end - len(name), end), meant) for end in ends)
        fixes = [Suggestion(f"Change to '{meant}'", edits)] if min(tags) >= 0 else []
        return Misread(f"{message} Did you mean '{meant}'?", *element.tag_span, *fixes)


def _base_in(element: Element, outer: str) -> str:
    stated = element.attributes.get("xml:base")
    return resolve(outer, stated) if stated else outer


def _operands(element: Element) -> list[Element]:
    if stray := element.text.strip():
        raise Misread(f"<{element.name}> cannot hold the text {quoted(stray)}.", *element.tag_span)
    return [child for child in element.children if child.local_name != "Annotation"]
