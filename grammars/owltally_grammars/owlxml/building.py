"""From an element of OWL/XML to its axiom. Elements are the structural constructors."""

from __future__ import annotations

from contextlib import suppress

from owltally_reasoner import owl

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
    Import,
    Mention,
    Span,
    SpanTree,
    Suggestion,
    TextEdit,
)
from owltally_grammars.owlxml.context import Context, base_in
from owltally_grammars.text import iri_slips, limits
from owltally_grammars.text.hints import quoted, rule_set_aside, undeclared_prefix
from owltally_grammars.text.pieces import Misread, Piece, replacement
from owltally_grammars.text.spelling import nearest
from owltally_grammars.vocabulary import STANDARD_PREFIXES
from owltally_grammars.xml.attributes import attribute_value
from owltally_grammars.xml.elements import Element

_REFERENCES = ("IRI", "AbbreviatedIRI", "AnonymousIndividual")
_ELEMENTS = (*KEYWORDS, *_REFERENCES, "Literal", "FacetRestriction")
_CHAIN_PLACE = ("SubObjectPropertyOf", 0, "ObjectPropertyChain")


class Builder:
    """Adds to a piece what the elements of its `text` say."""

    def __init__(self, text: str, piece: Piece, context: Context) -> None:
        self._text = text
        self._context = context
        self._bases = [context.base]
        self.piece = piece

    def add(self, element: Element) -> None:
        name = element.local_name
        self._bases[1:] = [base_in(element, self._bases[0])]
        self._note_names(Element("", {}, children=[element]) if name == "Annotation" else element)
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
        operands = operands_of(element)
        if len(operands) != 1:
            raise Misread("Declaration takes one entity.", *element.tag_span)
        if operands[0].local_name not in ENTITIES:
            raise self._misplaced(operands[0], "an entity")
        self.entity(operands[0], declares=True)

    def _annotation_axiom(self, element: Element) -> None:
        name, operands = element.local_name, operands_of(element)
        size = 3 if name == "AnnotationAssertion" else 2
        if len(operands) != size or operands[0].local_name != "AnnotationProperty":
            raise Misread(f"{name} takes {ANNOTATION_AXIOMS[name]}.", *element.tag_span)
        property = self.entity(operands[0])
        if name == "AnnotationAssertion":
            subject, value = self._reference(operands[1]), self.value(operands[2])
            self.piece.annotations.append(Annotation(subject, property.iri, value))
        elif name != "SubAnnotationPropertyOf":
            self._reference(operands[1])
        elif operands[1].local_name == "AnnotationProperty":
            self.entity(operands[1])
        else:
            raise self._misplaced(operands[1], "an annotation property")

    def value(self, element: Element) -> owl.Literal | str:
        """That of an annotation."""
        is_literal = element.local_name == "Literal"
        return self._literal(element) if is_literal else self._reference(element)

    def _note_names(self, element: Element) -> None:
        """Those in annotations of axioms. A check passes over these, but a rename must not."""
        for annotation in [each for each in element.children if each.local_name == "Annotation"]:
            for inner in annotation.descendants():
                with suppress(Misread):
                    if inner.local_name == "AnnotationProperty":
                        self.entity(inner)
                    elif inner.local_name in _REFERENCES:
                        self._reference(inner)

    def _compound(self, element: Element) -> tuple[owl.Axiom, SpanTree]:
        name = element.local_name
        constructor = CONSTRUCTORS[name]
        operands = operands_of(element)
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
        self._bases.append(base_in(element, self._bases[-1]))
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
            return self.entity(element), leaf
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
            facet = owl.Facet(self._checked(element, "facet")[0], value)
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

    def entity(self, element: Element, declares: bool = False) -> owl.Entity:
        if element.children:
            raise Misread(f"<{element.name}> cannot hold other elements.", *element.tag_span)
        iri, span = self._iri(element)
        entity = ENTITIES[element.local_name](iri)
        self.piece.mentions.append(Mention(entity, span, declares))
        return entity

    def _iri(self, element: Element) -> tuple[str, Span]:
        if "abbreviatedIRI" in element.attributes:
            span = element.span_of("abbreviatedIRI", self._text)
            return self._expand(element.attributes["abbreviatedIRI"], span), span
        return self._checked(element, "IRI")

    def _checked(self, element: Element, attribute: str) -> tuple[str, Span]:
        """The IRI in an attribute, with a warning if that looks like a slip."""
        written, span = self._attribute(element, attribute), element.span_of(attribute, self._text)
        if meant := iri_slips.meant_by_prefix(written, self._context.prefixes):
            start = element.attribute_span(attribute, self._text).start
            if attribute == "IRI":
                fix = replacement("Change to 'abbreviatedIRI'", start, start, "abbreviated")
            else:
                fix = replacement(f"Change to '{meant}'", *span, attribute_value(meant))
            place = f"The attribute '{attribute}'"
            self.piece.problems.append(iri_slips.prefixed_name(written, span, place, fix))
        elif problem := iri_slips.spaced(written, span, self._text):
            self.piece.problems.append(problem)
        return self._full(written), span

    def _reference(self, element: Element) -> str:
        name = element.local_name
        if name not in _REFERENCES:
            raise self._misplaced(element, "an IRI")
        if name == "AnonymousIndividual":
            return "_:" + self._attribute(element, "nodeID").removeprefix("_:")
        written = element.text.strip()
        span = element.content_span(self._text)
        iri = self._full(written) if name == "IRI" else self._expand(written, span)
        self.piece.references.append((iri, span))
        return iri

    def _literal(self, element: Element) -> owl.Literal:
        if element.children:
            raise Misread("A literal holds only text. Write '<' as '&lt;'.", *element.tag_span)
        if language := element.attributes.get("xml:lang"):
            return owl.Literal(element.text, owl.RDF + "PlainLiteral", language)
        if "datatypeIRI" not in element.attributes:
            return owl.Literal(element.text)
        datatype, span = self._checked(element, "datatypeIRI")
        # Here the text of a plain literal does not end in '@' and a tag.
        if datatype == owl.RDF + "PlainLiteral":
            return owl.Literal(element.text)
        self.piece.mentions.append(Mention(owl.Datatype(datatype), span, False))
        return owl.Literal(element.text, datatype)

    def _full(self, iri: str) -> str:
        return self._context.full(self._bases[-1], iri)

    def _expand(self, abbreviated: str, span: Span) -> str:
        prefix, colon, local = abbreviated.partition(":")
        if not colon:
            prefix, local = "", prefix
        namespace = self._context.prefixes.get(prefix, STANDARD_PREFIXES.get(prefix))
        if namespace is None:
            problem = undeclared_prefix(prefix, span, self._context.prefixes, None)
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
        ends = [span.end for span in element.name_spans(self._text)]
        edits = tuple(TextEdit(Span(end - len(name), end), meant) for end in ends)
        is_spelt_here = self._text.startswith(element.name, element.start + 1)
        fixes = [Suggestion(f"Change to '{meant}'", edits)] * is_spelt_here
        return Misread(f"{message} Did you mean '{meant}'?", *element.tag_span, *fixes)


def operands_of(element: Element) -> list[Element]:
    if stray := element.text.strip():
        raise Misread(f"<{element.name}> cannot hold the text {quoted(stray)}.", *element.tag_span)
    return [child for child in element.children if child.local_name != "Annotation"]
