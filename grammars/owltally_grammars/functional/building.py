"""From the parse tree of one item to its axiom, mentions and annotations."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from owltally_reasoner import owl

from owltally_grammars.constructors import (
    ENTITIES,
    Built,
    construct,
)
from owltally_grammars.document import Annotation, Effect, Import, Mention, Problem, Span, SpanTree
from owltally_grammars.functional.scanning import string_value
from owltally_grammars.text import limits
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import Piece, replacement

_SEPARATOR = re.compile(r"(?<!\\),(?=[\w.-]*:|\Z)")
_NAME_ESCAPE = re.compile(r"\\(.)")
# By the grammar's rule for a name in that place.
_KINDS: dict[str, Callable[[str], owl.Entity]] = {
    "class_name": owl.Class,
    "datatype": owl.Datatype,
    "object_property": owl.ObjectProperty,
    "data_property": owl.DataProperty,
    "annotation_property": owl.AnnotationProperty,
    "individual": owl.Individual,
}


@dataclass(slots=True)
class FunctionalPiece(Piece):
    """Also holds what can only be judged with the whole document in view."""

    brackets: list[tuple[str, Span]] = field(default_factory=list)  # `Ontology(` and its `)`
    ontology_iris: list[str] = field(default_factory=list)
    undeclared: list[tuple[str, Span]] = field(default_factory=list)  # uses of unknown prefixes
    is_unsettled: bool = False  # an edit anywhere after it may close its string or comment

    @property
    def is_notable(self) -> bool:
        notes = self.problems or self.imports or self.brackets or self.undeclared
        return bool(notes) or self.is_unsettled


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
            self._entity(ENTITIES[keyword.text], name, declares=True)
        elif label == "annotation":
            self._build(item)
        elif label == "annotation_axiom":
            operands = [self._build(each)[0] for each in self._operands(item)]
            if children[0].text == "AnnotationAssertion":
                property, subject, value = operands
                self._piece.annotations.append(Annotation(subject, property.iri, value))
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
        operands = []
        for operand in node.children[2:-1]:
            if operand.kind == "annotation":
                self._build(operand)
            else:
                operands.append(operand)
        return operands

    def _compound(self, node: Node) -> tuple[owl.Axiom, SpanTree]:
        name, operands = node.children[0].text, self._operands(node)
        if name == "HasKey":
            subject, objects, data = operands
            operands = [subject, *objects.children[1:-1], *data.children[1:-1]]
        built = [self._build(operand) for operand in operands]
        return construct(name, built, Span(node.start, node.end), self._piece.problems)

    def _build(self, node: Node) -> Built:
        kind, parts, place = node.kind, node.children, SpanTree(node.start, node.end)
        if kind in _KINDS:
            return self._entity(_KINDS[kind], parts[0]), place
        if not parts:  # a name whose place does not tell its kind
            iri = self.iri(node)
            self._piece.references.append((iri, Span(node.start, node.end)))
            return iri, None
        if kind == "bare_iri":
            return self.iri(parts[0]), None
        if kind == "literal":
            return self._literal(*parts), place
        if kind == "facet":
            value, tree = self._build(parts[1])
            return owl.Facet(self.iri(parts[0]), value), place._replace(children=(tree,))
        if kind == "count":
            count = limits.cardinality(parts[0].text)
            if count is None:
                self._piece.problems.append(limits.too_many(Span(node.start, node.end)))
                self._is_whole = False
            return count, None
        if kind == "annotation":
            return [self._build(operand) for operand in self._operands(node)], None
        return self._compound(node)

    def _entity(
        self, kind: Callable[[str], owl.Entity], token: Node, declares: bool = False
    ) -> owl.Entity:
        entity = kind(self.iri(token))
        self._piece.mentions.append(Mention(entity, Span(token.start, token.end), declares))
        return entity

    def _literal(self, string: Node, suffix: Node | None = None) -> owl.Literal:
        lexical = string_value(string.text)
        if suffix is None:
            return owl.Literal(lexical)
        if suffix.kind == "LANGUAGE":
            return owl.Literal(lexical, owl.RDF + "PlainLiteral", suffix.text[1:])
        return owl.Literal(lexical, self._build(suffix)[0].iri)


def _comma(offset: int, before_name: bool) -> Problem:
    """Read as a part of the name, as OWL API would, it would silently make another entity."""
    fix = replacement("Remove the comma", offset, offset + 1, " " * before_name)
    message = "Operands are separated by spaces, not commas."
    return Problem("syntax", message, Span(offset, offset + 1), Effect.INVALID, (fix,))
