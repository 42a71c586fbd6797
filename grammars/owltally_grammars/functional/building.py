"""From the parse tree of one item to its axiom, mentions and annotations."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from owltally_reasoner import owl

from owltally_grammars.document import Annotation, Effect, Import, Mention, Problem, Span, SpanTree
from owltally_grammars.functional.constructors import (
    CONSTRUCTORS,
    ENTITIES,
    NAMED,
    Built,
    Sort,
    construct,
)
from owltally_grammars.text import limits
from owltally_grammars.text.hints import unix_line_ends
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import replacement
from owltally_grammars.text.splicing import IndexedPiece

_ESCAPE = re.compile(r'\\(["\\])')
_SEPARATOR = re.compile(r"(?<!\\),(?=[\w.-]*:|\Z)")
_NAME_ESCAPE = re.compile(r"\\(.)")


@dataclass(slots=True)
class FunctionalPiece(IndexedPiece):
    """Also holds what can only be judged with the whole document in view."""

    brackets: list[tuple[str, Span]] = field(default_factory=list)  # `Ontology(` and its `)`
    ontology_iris: list[str] = field(default_factory=list)
    undeclared: list[tuple[str, Span]] = field(default_factory=list)  # uses of unknown prefixes
    is_unsettled: bool = False  # an edit anywhere after it may close its string or comment


class Builder:
    def __init__(
        self, piece: FunctionalPiece, prefixes: Mapping[str, str], default_namespace: str
    ) -> None:
        self._piece = piece
        self._prefixes = prefixes
        self._default_namespace = default_namespace
        self._is_whole = True

    def add(self, item: Node) -> None:
        """Notes all of an item's mistakes, and keeps its axiom only if there is none."""
        self._is_whole = True
        label, start, end, children = item.kind, item.start, item.end, item.children
        if label == "import_declaration":
            iri = self.iri(children[2])
            if self._is_whole:
                self._piece.imports.append(Import(iri, Span(start, end)))
        elif label == "declaration":
            keyword, _, name, _ = self._operands(item)[0].children
            self._entity(keyword.text, name, declares=True)
        elif label == "annotation":
            self._annotation(item)
        elif label == "annotation_axiom":
            self._annotation_axiom(children[0].text, self._operands(item))
        elif label != "prefix_declaration":
            axiom, tree = self._compound(item)
            if self._is_whole:
                self._piece.axioms.append((axiom, tree))

    def iri(self, token: Node) -> str:
        kind, start, end = token.kind, token.start, token.end
        written: str = token.text
        if kind == "FULL_IRI":
            return written[1:-1]
        if kind == "NODE_ID":
            return written
        prefix, _, local = written.partition(":")
        if "," in local and (comma := _SEPARATOR.search(written)):
            self._is_whole = False
            self._piece.problems.append(_comma(start + comma.start(), comma.end() < len(written)))
        namespace = self._prefixes.get(prefix)
        if namespace is None:
            self._piece.undeclared.append((prefix, Span(start, end)))
            if prefix:
                self._is_whole = False
                return written
            namespace = self._default_namespace
        return namespace + (_NAME_ESCAPE.sub(r"\1", local) if "\\" in local else local)

    def _operands(self, node: Node) -> Sequence[Node]:
        """What is between the brackets, once the annotations are dealt with."""
        operands = node.children[2:-1]
        annotated = 0
        while operands[annotated].kind == "annotation":
            self._annotation(operands[annotated])
            annotated += 1
        return operands[annotated:]

    def _compound(self, node: Node) -> tuple[owl.Axiom, SpanTree]:
        name = node.children[0].text
        operands = self._operands(node)
        if name == "HasKey":
            subject, objects, data = operands
            built = [
                self._build(subject, Sort.CLASS),
                *(self._build(key, Sort.ROLE) for key in objects.children[1:-1]),
                *(self._build(key, Sort.DATA_PROPERTY) for key in data.children[1:-1]),
            ]
        else:
            sort_at = CONSTRUCTORS[name].sort_at
            built = [self._build(operand, sort_at(index)) for index, operand in enumerate(operands)]
        return construct(name, built, Span(node.start, node.end), self._piece.problems)

    def _build(self, node: Node, sort: Sort | None) -> Built:
        label, start, end, content = node.kind, node.start, node.end, node.text
        if label in ("NAME", "FULL_IRI", "NODE_ID"):
            assert sort is not None
            return self._entity(NAMED[sort], node), SpanTree(start, end)
        if label == "literal":
            return self._literal(node.children), SpanTree(start, end)
        if label == "facet":
            name, literal = node.children
            value, tree = self._build(literal, Sort.LITERAL)
            return owl.Facet(self.iri(name), value), SpanTree(start, end, (tree,))
        if label == "COUNT":
            count = limits.cardinality(content)
            if count is None:
                self._refuse(limits.too_many(Span(start, end)))
            return count, None
        return self._compound(node)

    def _refuse(self, problem: Problem) -> None:
        self._piece.problems.append(problem)
        self._is_whole = False

    def _entity(self, kind: str, token: Node, declares: bool = False) -> owl.Entity:
        entity = ENTITIES[kind](self.iri(token))
        self._piece.mentions.append(Mention(entity, Span(token.start, token.end), declares))
        return entity

    def _literal(self, tokens: Sequence[Node]) -> owl.Literal:
        lexical = unix_line_ends(tokens[0].text[1:-1])
        if "\\" in lexical:
            lexical = _ESCAPE.sub(r"\1", lexical)
        if len(tokens) == 1:
            return owl.Literal(lexical)
        if tokens[1].kind == "LANGUAGE":
            return owl.Literal(lexical, owl.RDF + "PlainLiteral", tokens[1].text[1:])
        return owl.Literal(lexical, self._entity("Datatype", tokens[1]).iri)

    def _annotation(self, node: Node) -> None:
        property, value = self._operands(node)
        self._entity("AnnotationProperty", property)
        self._value(value)

    def _annotation_axiom(self, name: str, operands: Sequence[Node]) -> None:
        property = self._entity("AnnotationProperty", operands[0])
        if name == "SubAnnotationPropertyOf":
            self._entity("AnnotationProperty", operands[1])
            return
        subject = self._reference(operands[1])
        if name == "AnnotationAssertion":
            annotation = Annotation(subject, property.iri, self._value(operands[2]))
            self._piece.annotations.append(annotation)

    def _value(self, node: Node) -> owl.Literal | str:
        return self._literal(node.children) if node.kind == "literal" else self._reference(node)

    def _reference(self, token: Node) -> str:
        iri = self.iri(token)
        self._piece.references.append((iri, Span(token.start, token.end)))
        return iri


def _comma(offset: int, before_name: bool) -> Problem:
    """Read as a part of the name, as OWL API would, it would silently make another entity."""
    fix = replacement("Remove the comma", offset, offset + 1, " " * before_name)
    message = "Operands are separated by spaces, not commas."
    return Problem("syntax", message, Span(offset, offset + 1), Effect.INVALID, (fix,))
